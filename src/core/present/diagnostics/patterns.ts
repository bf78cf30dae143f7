import type { SeriesOption } from 'echarts'
import { schemeTableau10 } from 'd3-scale-chromatic'
import { allRows } from '../../common/arrays'
import { powerToDb, quantile } from '../../common/math'
import { LearnedPattern } from '../../radio/beams'
import { mainLobes } from '../../radio/main-lobes'
import { PlatformDirection, towardNode } from '../../radio/orientation'
import type { LearnedBeams } from '../../radio/types'
import { cartesianChart, type Chart, type ChartColours, lineSeries } from './chart'
import type { Pair, PatternPlots } from './types'

const MOST_CURVES = 8
const CUT_POINTS = 120
const LOWEST_DB = 25
/** Beams that point lower than this are drawn as seen from above. */
const DOWNWARD_DEG = -30

const tenth = (value: number): number => Math.round(10 * value) / 10

/** Where the learned beams point, and their gains along a line through the measured directions. */
export function plotPatterns(learned: LearnedBeams): PatternPlots {
  const { grid, measured, beamCount, noiseFloorDbm } = learned
  const lobes = mainLobes(learned)
  const direction = new PlatformDirection()
  const nodes = allRows(measured.length).filter((node) => measured[node] === 1)
  const angles = (of: 'azimuthDeg' | 'elevationDeg'): number[] =>
    Array.from(nodes, (node) => towardNode(grid, node, direction)[of])
  const fromFirstDeg = (azimuthDeg: number): number => (azimuthDeg - grid.firstAzimuthDeg + 720) % 360
  const elevationDeg = quantile(angles('elevationDeg'), 0.5)
  const isDownward = elevationDeg < DOWNWARD_DEG

  const firstDeg = (grid.firstAzimuthDeg + 360) % 360
  const spanDeg = (grid.columns - 1) * grid.stepDeg
  // The cut passes through the beam that points most nearly straight down.
  const lowest = lobes.reduce((a, b) => (b.elevationDeg < a.elevationDeg ? b : a))
  const aheadShare = direction.toward(lowest.azimuthDeg, lowest.elevationDeg).y
  const reachDeg = 90 + grid.firstElevationDeg + (grid.rows - 1) * grid.stepDeg
  const pattern = new LearnedPattern(learned)
  const cut = Array.from({ length: CUT_POINTS + 1 }, (_, i) => {
    const angleDeg = isDownward ? reachDeg * ((2 * i) / CUT_POINTS - 1) : firstDeg + (spanDeg * i) / CUT_POINTS
    const { x, z } = direction.toward(90, angleDeg - 90)
    const gains = new Float64Array(beamCount)
    pattern.gains(isDownward ? direction.set(x, aheadShare, z) : direction.toward(angleDeg, elevationDeg), gains)
    return { angleDeg, gains, best: gains.indexOf(Math.max(...gains)) }
  })
  const leaders = Int32Array.from(new Set(cut.map(({ best }) => best)))
  const stride = Math.ceil(leaders.length / MOST_CURVES)
  const peakDb = powerToDb(Math.max(...cut.map(({ gains, best }) => gains[best])))
  return {
    ...{ isDownward, noiseFloorDbm },
    centres: lobes.map(({ azimuthDeg, elevationDeg }): Pair => {
      if (!isDownward) return [tenth(firstDeg + Math.min(spanDeg, fromFirstDeg(azimuthDeg))), tenth(elevationDeg)]
      const { x, y } = direction.toward(azimuthDeg, 0)
      return [tenth(x * (90 + elevationDeg)), tenth(y * (90 + elevationDeg))]
    }),
    curves: Array.from(
      leaders.filter((_, i) => i % stride === stride >> 1),
      (beam) => ({
        beam,
        points: cut.map(({ angleDeg, gains }): Pair => [
          tenth(angleDeg),
          tenth(Math.max(peakDb - LOWEST_DB, powerToDb(gains[beam]))),
        ]),
      }),
    ),
  }
}

export function patternCharts(
  { isDownward, noiseFloorDbm, centres, curves }: PatternPlots,
  colours: ChartColours,
): Chart[] {
  const x = { label: isDownward ? 'Right of straight down' : 'Azimuth from the heading', unit: '°' }
  const lines = curves.map(({ beam, points }, i) => {
    const line = lineSeries(`Beam ${beam}`, points, schemeTableau10[i])
    return { ...line, lineStyle: { width: 1.5 } }
  })
  const dots: SeriesOption = {
    ...{ type: 'scatter', name: 'Beams', color: colours.accent, symbolSize: 6, labelLayout: { hideOverlap: true } },
    data: centres.map((value, beam) => ({ name: String(beam), value: isDownward ? value : [value[0], beam] })),
    label: { show: isDownward, position: 'right', distance: 2, formatter: '{b}', color: colours.muted, fontSize: 9 },
  }
  const floor =
    noiseFloorDbm === null
      ? 'No noise floor shows'
      : `The noise floor is ${noiseFloorDbm.toFixed(1).replace('-', '−')} dBm`
  return [
    cartesianChart(colours, {
      title: 'Learned beam patterns',
      summary: `${curves.length} of the ${centres.length} beams, along a line through the measured directions. ${floor}.`,
      x,
      y: { label: 'Beam gain', unit: 'dB' },
      xAxis: { scale: true },
      yAxis: { scale: true },
      series: lines,
    }),
    cartesianChart(colours, {
      title: 'Where the beams point',
      summary: 'The middle of each learned beam’s main lobe, in the platform’s own frame. Beams are counted from 0.',
      x,
      y: isDownward ? { label: 'Ahead of straight down', unit: '°' } : { label: 'Beam', unit: '', digits: 0 },
      xAxis: { scale: true },
      hover: 'item',
      series: [dots],
    }),
  ]
}
