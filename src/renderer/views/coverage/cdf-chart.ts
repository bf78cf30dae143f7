import { cartesianChart, lineSeries, type Chart, type ChartColours } from '../../../core/present/diagnostics/chart'
import type { Coverage } from '../../../core/plan/maps/types'
import { formatQuantity } from '../../ui/format'

/** The CDF of RSRP over the map's area, with the threshold marked where it falls inside the curve. */
export function cdfChart({ percentiles, thresholdDbm }: Coverage, colours: ChartColours): Chart {
  const powersDbm = percentiles.rsrp_dbm
  const points = powersDbm.map((powerDbm, percent) => [powerDbm, percent])
  const series = [{ ...lineSeries('Area below', points, colours.accent), areaStyle: { opacity: 0.12 } }]
  const threshold = lineSeries(
    'Threshold',
    [0, 100].map((percent) => [thresholdDbm, percent]),
    colours.muted,
    'dashed',
  )
  const inside = thresholdDbm >= powersDbm[0] && thresholdDbm <= powersDbm[100]
  const at = (percent: number): string => formatQuantity(powersDbm[percent], 'dBm', 0)
  return cartesianChart(colours, {
    title: 'RSRP distribution (CDF)',
    summary: `Half the area gets ${at(50)} or more, and 95 % gets ${at(5)} or more.${inside ? ' The dashed line is the threshold.' : ''}`,
    x: { label: 'RSRP', unit: 'dBm' },
    y: { label: 'Area below', unit: '%', digits: 0 },
    xAxis: { scale: true, splitNumber: 4 },
    yAxis: { min: 0, max: 100, interval: 25, nameGap: 32 },
    series: inside ? [...series, { ...threshold, tooltip: { show: false } }] : series,
  })
}
