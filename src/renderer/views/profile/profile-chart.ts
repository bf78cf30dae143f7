import {
  bandSeries,
  cartesianChart,
  lineSeries,
  type Chart,
  type ChartColours,
} from '../../../core/present/diagnostics/chart'
import { roundStep } from '../../../core/present/diagnostics/bins'
import type { LinkProfile, ProfileStep } from '../../../core/plan/types'
import { formatLength, formatPercent, formatQuantity } from '../../ui/format'
import type { Tooltip } from '../chart/tooltip'

const NAMES = {
  terrain: 'Terrain',
  ray: 'Direct path',
  fresnel: 'Fresnel zone',
  ground: 'Obstacles',
  spread: '± 1 SD',
  unknown: 'Unknown',
}

/** Earth, which reads in both themes. */
const TERRAIN_COLOUR = '#b3a183'

/** A row at each end of each step, which draws the steps square. */
const atEnds = <Row>(steps: ProfileStep[], row: (distanceM: number, step: ProfileStep) => Row): Row[] =>
  steps.flatMap((step) => [row(step.fromM, step), row(step.toM, step)])

/** Lower than this, a step is bare ground. */
const BARE_M = 0.5

/** The terrain at a distance, between the ray's even steps. */
function terrainAt({ ray, groundRangeM }: LinkProfile, distanceM: number): number {
  const at = groundRangeM > 0 ? ((ray.length - 1) * distanceM) / groundRangeM : 0
  const step = Math.min(ray.length - 2, Math.floor(at))
  return ray[step].groundM + (at - step) * (ray[step + 1].groundM - ray[step].groundM)
}

/** The direct path and its first Fresnel zone over the terrain and the obstacles. `ends` names `tx` and `rx`. */
export function profileChart(profile: LinkProfile, ends: [string, string], colours: ChartColours): Chart {
  const { pLos, groundRangeM, hasTerrain } = profile
  // The chart's heights are above sea level, where the profile's are above the ground.
  const ray = profile.ray.map((point) => ({ ...point, heightM: point.groundM + point.heightM }))
  const lowestM = Math.min(...ray.map(({ groundM }) => groundM))
  const reliefM = Math.max(...ray.map(({ groundM, heightM }) => Math.max(groundM, heightM))) - lowestM
  const roundM = hasTerrain ? roundStep(Math.max(10, reliefM / 4)) : 10
  const floorM = hasTerrain ? roundM * Math.floor(lowestM / roundM - 0.2) : 0
  const ground = profile.ground.map((step) => {
    if (step.heightM === null || !hasTerrain) return step
    if (step.heightM + (step.heightSdM ?? 0) < BARE_M) return { ...step, heightM: floorM, heightSdM: 0 }
    return { ...step, heightM: step.heightM + terrainAt(profile, (step.fromM + step.toM) / 2) }
  })
  const highestM = Math.max(
    ...ray.map(({ groundM, heightM, fresnelRadiusM }) => Math.max(groundM, heightM + fresnelRadiusM)),
    ...ground.map(({ heightM, heightSdM }) => (heightM ?? floorM) + (heightSdM ?? 0)),
  )
  const topM = roundM * Math.ceil(highestM / roundM + 0.2)
  const rayColour = pLos >= 0.5 ? colours.los : colours.nlos
  const filled = (name: string, heightOf: (step: ProfileStep) => number | null, color: string, opacity: number) =>
    ({
      ...lineSeries(
        name,
        atEnds(ground, (distanceM, step) => [distanceM, heightOf(step)]),
        color,
      ),
      ...{ lineStyle: { width: 0 }, areaStyle: { opacity, origin: 'start' as const }, tooltip: { show: false } },
    }) as const
  const spread = atEnds<[number, number | null, number]>(ground, (distanceM, { heightM, heightSdM }) => [
    distanceM,
    heightM === null ? null : Math.max(floorM, heightM - (heightSdM ?? 0)),
    (heightM ?? 0) + (heightSdM ?? 0),
  ])
  const zone = ray.map<[number, number, number]>(({ distanceM, heightM, fresnelRadiusM }) => [
    distanceM,
    heightM - fresnelRadiusM,
    heightM + fresnelRadiusM,
  ])
  const path = ray.map(({ distanceM, heightM }) => [distanceM, heightM])
  const hasUnknown = ground.some(({ heightM }) => heightM === null)
  const hasSpread = ground.some(({ heightSdM }) => heightSdM)
  const swatches = [
    NAMES.fresnel,
    ...(hasTerrain ? [NAMES.terrain] : []),
    ...(ground.some(({ heightM }) => heightM !== null && heightM > floorM) ? [NAMES.ground] : []),
    ...(hasSpread ? [NAMES.spread] : []),
    ...(hasUnknown ? [NAMES.unknown] : []),
  ]
  const terrain = {
    ...lineSeries(
      NAMES.terrain,
      ray.map(({ distanceM, groundM }) => [distanceM, groundM]),
      TERRAIN_COLOUR,
    ),
    ...{ lineStyle: { width: 0 }, areaStyle: { opacity: 1, origin: 'start' as const }, tooltip: { show: false } },
  } as const
  const opacities = { [NAMES.fresnel]: 0.25, [NAMES.ground]: 0.7, [NAMES.spread]: 0.25, [NAMES.unknown]: 0.6 }

  return cartesianChart(colours, {
    title: 'Link profile',
    summary:
      `From ${ends[0]} to ${ends[1]}, ${formatLength(profile.rangeM)} apart. ` +
      `The probability of line of sight is ${formatPercent(pLos)}, and the gain ${formatQuantity(profile.gainDb, 'dB')}.`,
    x: { label: `Ground distance from ${ends[0]}`, unit: 'm' },
    y: { label: hasTerrain ? 'Elevation' : 'Height', unit: 'm' },
    xAxis: { min: 0, max: Math.max(1, groundRangeM), axisLabel: { showMaxLabel: false } },
    yAxis: {
      min: floorM,
      max: topM,
      splitNumber: 3,
      nameGap: topM < 1000 ? 30 : 42,
      axisLabel: { showMinLabel: !hasTerrain, showMaxLabel: false },
    },
    legend: swatches.map((name) => ({ name, icon: 'rect', itemStyle: { opacity: opacities[name] } })),
    series: [
      filled(NAMES.unknown, ({ heightM }) => (heightM === null ? topM : null), colours.grid, opacities[NAMES.unknown]),
      ...bandSeries(NAMES.spread, spread, colours.muted, opacities[NAMES.spread]),
      filled(NAMES.ground, ({ heightM }) => heightM, colours.muted, opacities[NAMES.ground]),
      ...(hasTerrain ? [terrain] : []),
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
export function describeProfileAt({ ground, ray, hasTerrain }: LinkProfile, distanceM: number): Tooltip {
  const point = ray.find((each) => each.distanceM >= distanceM) ?? ray[ray.length - 1]
  const { heightM = null, heightSdM = null } = ground.find(({ toM }) => toM >= distanceM) ?? {}
  const obstacle = `${formatQuantity(heightM, '')} ± ${formatQuantity(heightSdM, 'm')}`
  return {
    heading: `At ${formatLength(distanceM)}`,
    rows: [
      ...(hasTerrain ? [{ label: 'Terrain, with the Earth’s curve', value: formatQuantity(point.groundM, 'm') }] : []),
      { label: hasTerrain ? 'Path above the ground' : NAMES.ray, value: formatQuantity(point.heightM, 'm') },
      { label: 'Obstacle', value: heightM === null ? 'unknown' : obstacle },
      { label: 'Fresnel radius', value: formatQuantity(point.fresnelRadiusM, 'm', 2) },
    ],
  }
}
