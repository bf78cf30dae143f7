import { cartesianChart, lineSeries, type Chart, type ChartColours } from '../../../core/present/diagnostics/chart'
import type { Quantity } from '../../../core/plan/maps/layers'
import { formatQuantity } from '../../ui/format'

/** The CDF of a quantity over the known ground, with any threshold marked where it falls inside the curve. */
export function cdfChart(
  percentiles: number[],
  { label, unit }: Quantity,
  threshold: number | null,
  colours: ChartColours,
): Chart {
  const points = percentiles.map((value, percent) => [value, percent])
  const series = [{ ...lineSeries('Area below', points, colours.accent), areaStyle: { opacity: 0.12 } }]
  const inside = threshold !== null && threshold >= percentiles[0] && threshold <= percentiles[100]
  const marks = (inside ? [threshold] : []).map((value) => ({
    ...lineSeries(
      'Threshold',
      [0, 100].map((percent) => [value, percent]),
      colours.muted,
      'dashed',
    ),
    tooltip: { show: false },
  }))
  const at = (percent: number): string => formatQuantity(percentiles[percent], unit, 0)
  return cartesianChart(colours, {
    title: `${label} distribution (CDF)`,
    summary: `Half the known ground gets ${at(50)} or more, and 95 % gets ${at(5)} or more.${inside ? ' The dashed line is the threshold.' : ''}`,
    x: { label, unit },
    y: { label: 'Area below', unit: '%', digits: 0 },
    xAxis: { scale: true, splitNumber: 4 },
    yAxis: { min: 0, max: 100, interval: 25, nameGap: 32 },
    series: [...series, ...marks],
  })
}
