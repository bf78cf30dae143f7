import type {
  EChartsOption,
  LegendComponentOption,
  SeriesOption,
  XAXisComponentOption,
  YAXisComponentOption,
} from 'echarts'
import { captionOf } from '../../plan/maps/layers'

/** The app gives its theme's colours; a printed report gives its own. */
export interface ChartColours {
  text: string
  muted: string
  grid: string
  accent: string
  los: string
  nlos: string
}

export interface Measure {
  label: string
  unit: string
  /** The decimals a tooltip shows. */
  digits?: number
}

/** A chart as plain data, which the app draws on a canvas and the report as SVG. */
export interface Chart {
  title: string
  /** What it shows, in a sentence or two: its caption, and its text for screen readers. */
  summary: string
  x: Measure
  y: Measure
  /** By name, the series that show something other than `y`. */
  measures?: Record<string, Measure>
  option: EChartsOption
}

interface ChartParts extends Omit<Chart, 'option'> {
  series: SeriesOption[]
  /** The series that the legend names. */
  legend?: LegendComponentOption['data']
  xAxis?: XAXisComponentOption
  yAxis?: YAXisComponentOption
  /** A probability axis on the right, for series with `yAxisIndex: 1`. */
  probability?: Measure
  /** `item` suits scatter; otherwise a tooltip lists every series at the pointer's x. */
  hover?: 'axis' | 'item'
}

const withTrueMinus = (value: number | string): string =>
  typeof value === 'number' ? value.toLocaleString('en-US').replace('-', '−') : value

function axisStyle(measure: Measure, colours: ChartColours): object {
  return {
    type: 'value',
    name: captionOf(measure),
    nameLocation: 'middle',
    nameGap: 26,
    nameTextStyle: { color: colours.muted, fontSize: 11 },
    axisLine: { show: false, onZero: false, lineStyle: { color: colours.grid } },
    splitLine: { lineStyle: { color: colours.grid } },
  }
}

function axis<Axis extends XAXisComponentOption | YAXisComponentOption>(
  measure: Measure,
  colours: ChartColours,
  own?: Axis,
): Axis {
  const axisLabel = { color: colours.muted, fontSize: 11, hideOverlap: true, formatter: withTrueMinus }
  return {
    ...axisStyle(measure, colours),
    ...own,
    axisTick: { show: false, ...own?.axisTick },
    axisLabel: { ...axisLabel, ...own?.axisLabel },
  } as Axis
}

/** Gives every chart the same axes, legend and margins. */
export function cartesianChart(colours: ChartColours, parts: ChartParts): Chart {
  const { title, summary, x, y, measures, series, legend = [], probability, hover = 'axis' } = parts
  const yAxis = [axis(y, colours, { nameGap: 40, ...parts.yAxis })]
  // ECharts puts a dot on a line's key even where the line has none.
  const isPlainLine = (name: string): boolean =>
    series.some((each) => each.name === name && 'symbol' in each && each.symbol === 'none')
  const keys = legend.map((key) =>
    typeof key === 'string' && isPlainLine(key) ? { name: key, itemStyle: { opacity: 0 } } : key,
  )
  if (probability) yAxis.push(axis(probability, colours, { nameGap: 32, min: 0, max: 1, splitLine: { show: false } }))
  const option: EChartsOption = {
    animation: false,
    // The margins are the least: ECharts widens them until labels and axis names fit.
    grid: { left: 4, right: 12, top: legend.length > 0 ? 32 : 10, bottom: 4 },
    legend: {
      ...{ show: legend.length > 0, data: keys, top: 0, left: 'center' },
      ...{ itemWidth: 18, itemHeight: 8, itemGap: 10, textStyle: { color: colours.text, fontSize: 11 } },
      inactiveColor: colours.grid,
    },
    tooltip: { trigger: hover },
    xAxis: axis(x, colours, parts.xAxis),
    yAxis,
    series,
  }
  return { title, summary, x, y, measures, option }
}

/** A plain line through x, y pairs. */
export function lineSeries(
  name: string,
  data: (number | null)[][],
  color: string,
  type: 'solid' | 'dashed' | 'dotted' = 'solid',
): SeriesOption & { type: 'line' } {
  return {
    type: 'line',
    name,
    data,
    color,
    symbol: 'none',
    lineStyle: { width: 2, type },
    emphasis: { disabled: true },
  }
}

/** The shaded area between two curves, given as x, low and high. A null low leaves a gap. */
export function bandSeries(
  name: string,
  rows: [x: number, low: number | null, high: number][],
  color: string,
  opacity = 0.18,
): SeriesOption[] {
  const hidden = { lineStyle: { width: 0 }, stack: name, stackStrategy: 'all', tooltip: { show: false } } as const
  const lows = rows.map(([x, low]) => [x, low])
  const widths = rows.map(([x, low, high]) => [x, low === null ? null : high - low])
  return [lows, widths].map((data, i) => ({
    ...lineSeries(name, data, color),
    ...hidden,
    silent: true,
    areaStyle: i === 0 ? undefined : { opacity },
  }))
}
