import {
  bandSeries,
  cartesianChart,
  lineSeries,
  type Chart,
  type ChartColours,
} from '../../../core/present/diagnostics/chart'
import type { LinkProfile, ProfileStep } from '../../../core/plan/types'
import { formatLength, formatPercent, formatQuantity } from '../../ui/format'
import type { Tooltip } from '../chart/tooltip'

const NAMES = { ray: 'Direct path', fresnel: 'Fresnel zone', ground: 'Obstacles', spread: '± 1 SD', unknown: 'Unknown' }

/** A row at each end of each step, which draws the steps square. */
const atEnds = <Row>(steps: ProfileStep[], row: (distanceM: number, step: ProfileStep) => Row): Row[] =>
  steps.flatMap((step) => [row(step.fromM, step), row(step.toM, step)])

/** The direct path and its first Fresnel zone over the learned heights. `ends` names `tx` and `rx`. */
export function profileChart(profile: LinkProfile, ends: [string, string], colours: ChartColours): Chart {
  const { ground, ray, pLos, groundRangeM } = profile
  const highestM = Math.max(
    ...ray.map(({ heightM, fresnelRadiusM }) => heightM + fresnelRadiusM),
    ...ground.map(({ heightM, heightSdM }) => (heightM ?? 0) + (heightSdM ?? 0)),
  )
  const topM = 10 * Math.ceil(highestM / 10 + 0.2)
  const rayColour = pLos >= 0.5 ? colours.los : colours.nlos
  const filled = (name: string, heightOf: (step: ProfileStep) => number | null, color: string, opacity: number) =>
    ({
      ...lineSeries(
        name,
        atEnds(ground, (distanceM, step) => [distanceM, heightOf(step)]),
        color,
      ),
      ...{ lineStyle: { width: 0 }, areaStyle: { opacity }, tooltip: { show: false } },
    }) as const
  const spread = atEnds<[number, number | null, number]>(ground, (distanceM, { heightM, heightSdM }) => [
    distanceM,
    heightM === null ? null : Math.max(0, heightM - (heightSdM ?? 0)),
    (heightM ?? 0) + (heightSdM ?? 0),
  ])
  const zone = ray.map<[number, number, number]>(({ distanceM, heightM, fresnelRadiusM }) => [
    distanceM,
    heightM - fresnelRadiusM,
    heightM + fresnelRadiusM,
  ])
  const path = ray.map(({ distanceM, heightM }) => [distanceM, heightM])
  const hasUnknown = ground.some(({ heightM }) => heightM === null)
  const swatches = [NAMES.fresnel, NAMES.ground, NAMES.spread, ...(hasUnknown ? [NAMES.unknown] : [])]
  const opacities = { [NAMES.fresnel]: 0.25, [NAMES.ground]: 0.7, [NAMES.spread]: 0.25, [NAMES.unknown]: 0.6 }

  return cartesianChart(colours, {
    title: 'Link profile',
    summary:
      `From ${ends[0]} to ${ends[1]}, ${formatLength(profile.rangeM)} apart. ` +
      `The probability of line of sight is ${formatPercent(pLos)}, and the gain ${formatQuantity(profile.gainDb, 'dB')}.`,
    x: { label: `Ground distance from ${ends[0]}`, unit: 'm' },
    y: { label: 'Height', unit: 'm' },
    xAxis: { min: 0, max: Math.max(1, groundRangeM), axisLabel: { showMaxLabel: false } },
    yAxis: { min: 0, max: topM, splitNumber: 3, nameGap: 30, axisLabel: { showMaxLabel: false } },
    legend: swatches.map((name) => ({ name, icon: 'rect', itemStyle: { opacity: opacities[name] } })),
    series: [
      filled(NAMES.unknown, ({ heightM }) => (heightM === null ? topM : null), colours.grid, opacities[NAMES.unknown]),
      ...bandSeries(NAMES.spread, spread, colours.muted, opacities[NAMES.spread]),
      filled(NAMES.ground, ({ heightM }) => heightM, colours.muted, opacities[NAMES.ground]),
      ...bandSeries(NAMES.fresnel, zone, rayColour, opacities[NAMES.fresnel]),
      lineSeries(NAMES.ray, path, rayColour),
      {
        type: 'scatter',
        data: [path[0], path[path.length - 1]],
        color: rayColour,
        symbolSize: 9,
        z: 5,
        tooltip: { show: false },
      },
    ],
  })
}

/** What lies on and under the path at one distance. */
export function describeProfileAt({ ground, ray }: LinkProfile, distanceM: number): Tooltip {
  const point = ray.find((each) => each.distanceM >= distanceM) ?? ray[ray.length - 1]
  const { heightM = null, heightSdM = null } = ground.find(({ toM }) => toM >= distanceM) ?? {}
  const obstacle = `${formatQuantity(heightM, '')} ± ${formatQuantity(heightSdM, 'm')}`
  return {
    heading: `At ${formatLength(distanceM)}`,
    rows: [
      { label: NAMES.ray, value: formatQuantity(point.heightM, 'm') },
      { label: 'Obstacle', value: heightM === null ? 'unknown' : obstacle },
      { label: 'Fresnel radius', value: formatQuantity(point.fresnelRadiusM, 'm', 2) },
    ],
  }
}
