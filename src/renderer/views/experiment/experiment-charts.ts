import {
  bandSeries,
  cartesianChart,
  lineSeries,
  type Chart,
  type ChartColours,
} from '../../../core/present/diagnostics/chart'
import type { Curve, ExperimentResult } from '../../../core/experiment/schema'
import { captionOf } from '../../../core/plan/maps/layers'
import { formatNumber, formatQuantity } from '../../ui/format'
import type { TableRow } from '../common/DataTable.vue'

export interface Figure {
  title: string
  y: { label: string; unit: string }
  curves: Curve[]
  /** From the curves' values to `y.unit`. */
  factor: number
}

/** A result's curves are named in the paper's symbols, which the command line keeps. */
const inPlainWords = (curve: Curve): Curve => ({
  ...curve,
  label: curve.label
    .replace(/^Auto\b/, 'Automatic')
    .replace('λ = λ*', 'tuned')
    .replace(/λ = [\d.]+/, 'untuned'),
})

export const figuresOf = ({ rmseDb, labelError }: ExperimentResult): Figure[] => [
  {
    title: 'Prediction error',
    y: { label: 'RMSE of mean gain', unit: 'dB' },
    curves: rmseDb.map(inPlainWords),
    factor: 1,
  },
  {
    title: 'Line-of-sight error',
    y: { label: 'Links misjudged', unit: '%' },
    curves: labelError.map(inPlainWords),
    factor: 100,
  },
]

const hasSpread = (curves: Curve[]): boolean => curves[0].points[0].values.length > 1

/** One colour per method, dashed where λ was fixed and dotted without faults, each in a band of one SD over the cities. */
export function experimentChart({ title, y, curves, factor }: Figure, colours: ChartColours & { good: string }): Chart {
  const methodColours = { conventional: colours.nlos, paper: colours.los, auto: colours.good }
  const series = curves.flatMap(({ label, method, lambda, withoutFaults, points }) => {
    const ordered = points
      .map(({ sigmaDb, mean, sd }) => [sigmaDb, factor * mean, factor * sd])
      .sort(([a], [b]) => a - b)
    const band = ordered.map<[number, number, number]>(([x, mean, sd]) => [x, Math.max(0, mean - sd), mean + sd])
    const line = lineSeries(
      label,
      ordered.map(([x, mean]) => [x, mean]),
      methodColours[method],
      withoutFaults ? 'dotted' : lambda === null ? 'solid' : 'dashed',
    )
    const symbol = withoutFaults ? 'emptyDiamond' : lambda === null ? 'circle' : 'emptyCircle'
    return [{ ...line, symbol, symbolSize: 6 }, ...bandSeries(label, band, methodColours[method], 0.12)]
  })
  const sigmasDb = curves[0].points.map(({ sigmaDb }) => sigmaDb)
  const last = sigmasDb.indexOf(Math.max(...sigmasDb))
  const best = curves
    .filter(({ withoutFaults }) => !withoutFaults)
    .reduce((a, b) => (b.points[last].mean < a.points[last].mean ? b : a))
  return cartesianChart(colours, {
    title,
    summary:
      `At σ = ${sigmasDb[last]} dB the lowest${curves.some(({ withoutFaults }) => withoutFaults) ? ' with faults' : ''} is ${best.label}, with ${formatQuantity(factor * best.points[last].mean, y.unit)}. ` +
      (hasSpread(curves) ? 'Bands are ± 1 SD over the cities.' : 'One city shows no spread.'),
    x: { label: 'Shadowing σ', unit: 'dB' },
    y,
    xAxis: {
      min: Math.min(...sigmasDb) - 0.25,
      max: sigmasDb[last] + 0.25,
      axisTick: { customValues: sigmasDb },
      axisLabel: { customValues: sigmasDb },
    },
    yAxis: { scale: true, nameGap: 34 },
    legend: curves.map(({ label }) => label),
    series,
  })
}

export const figureTable = ({ y, curves, factor }: Figure): { columns: string[]; rows: TableRow[] } => ({
  columns: [captionOf(y), ...curves[0].points.map(({ sigmaDb }) => `σ = ${sigmaDb} dB`)],
  rows: curves.map(({ label, points }) => ({
    heading: label,
    cells: points.map(({ mean, sd }) =>
      (hasSpread(curves) ? [mean, sd] : [mean]).map((value) => formatNumber(factor * value, 1)).join(' ± '),
    ),
  })),
})
