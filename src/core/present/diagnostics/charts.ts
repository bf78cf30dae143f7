import type { SeriesOption } from 'echarts'
import { sigmoid } from '../../common/math'
import { countText } from '../../common/text'
import type { ModelBase } from '../../learn/types'
import { meanGainDb } from '../../radio/law'
import { roundStep } from './bins'
import { cartesianChart, lineSeries, type Chart, type ChartColours } from './chart'
import { CLASS_LABELS, LINK_CLASSES, type ErrorGroup, type Histogram, type Pair, type Scatter } from './types'

const CLASS_NAMES = Object.values(CLASS_LABELS)
const total = (counts: number[]): number => counts.reduce((sum, each) => sum + each, 0)
const pointsOf = (scatter: Scatter): Pair[] => [...scatter.los, ...scatter.nlos]

function sampleSize(scatter: Scatter, noun: string): string {
  const shown = pointsOf(scatter).length
  return shown < scatter.links
    ? `A random ${countText(shown)} of ${countText(scatter.links)} ${noun}`
    : `All ${countText(shown)} ${noun}`
}

const scatterSeries = (scatter: Scatter, colours: ChartColours): SeriesOption[] =>
  LINK_CLASSES.filter((name) => scatter[name].length > 0).map((name) => ({
    ...{ type: 'scatter', name: CLASS_LABELS[name], data: scatter[name], color: colours[name] },
    ...{ symbolSize: 3.5, itemStyle: { opacity: 0.5 }, progressive: 0 },
  }))

const namesOf = (series: SeriesOption[]): string[] => series.map(({ name }) => String(name))

/** Links by beam power ratio and estimated class, with the prior of eq. (11) if the method has one. */
export function beamRatioChart(histogram: Histogram, psi: ModelBase['psi'], colours: ChartColours): Chart {
  const centresDb = histogram.los.map((_, bin) => histogram.from + (bin + 0.5) * histogram.width)
  const series = LINK_CLASSES.map<SeriesOption>((name) => ({
    ...{ type: 'bar', name: CLASS_LABELS[name], color: colours[name], itemStyle: { opacity: 0.7 } },
    ...{ barGap: '-100%', barCategoryGap: '8%', data: centresDb.map((x, bin) => [x, histogram[name][bin]]) },
  }))
  const prior = { label: 'Prior P(LOS)', unit: '', digits: 2 }
  if (psi) {
    const curve = centresDb.map((omegaDb) => [omegaDb, sigmoid(-(psi[1] * omegaDb + psi[0]))])
    series.push({ ...lineSeries(prior.label, curve, colours.text), yAxisIndex: 1 })
  }
  return cartesianChart(colours, {
    title: 'Beam power ratio',
    summary:
      `${countText(total(histogram.los))} links were estimated LOS and ${countText(total(histogram.nlos))} NLOS. ` +
      'A direct path puts more of the power in the best beam' +
      (psi ? '; the curve is the fitted prior.' : '. This model has no prior on it.'),
    x: { label: 'Beam power ratio ω', unit: 'dB' },
    y: { label: 'Links', unit: '', digits: 0 },
    xAxis: { scale: true, splitLine: { show: false } },
    yAxis: { nameGap: 46 },
    probability: psi ? prior : undefined,
    measures: { [prior.label]: prior },
    legend: psi ? [...CLASS_NAMES, prior.label] : CLASS_NAMES,
    series,
  })
}

/** Round ranges from `minM` to `maxM`, fewer per decade as the span grows. */
function logTicks(minM: number, maxM: number): number[] {
  const decades = Math.log10(maxM / minM)
  if (decades < 0.7) {
    const stepM = roundStep((maxM - minM) / 7)
    return Array.from({ length: 8 }, (_, i) => (Math.ceil(minM / stepM) + i) * stepM).filter((tickM) => tickM <= maxM)
  }
  const steps = decades > 2.5 ? [1, 3] : decades > 1.2 ? [1, 2, 5] : [1, 1.5, 2, 3, 5, 7]
  const ticks = [1, 10, 100, 1e3, 1e4, 1e5].flatMap((decade) => steps.map((step) => step * decade))
  return ticks.filter((tickM) => tickM >= minM && tickM <= maxM)
}

export function gainRangeChart(scatter: Scatter, laws: Pick<ModelBase, 'los' | 'nlos'>, colours: ChartColours): Chart {
  const rangesM = pointsOf(scatter).map(([rangeM]) => rangeM)
  const [minM, maxM] = [Math.min(...rangesM) / 1.08, Math.max(...rangesM) * 1.08]
  const series = scatterSeries(scatter, colours)
  const sentences = LINK_CLASSES.map((name) => {
    const law = laws[name]
    if (!law) return `No ${CLASS_LABELS[name]} law: the survey shows no such links.`
    // A law is straight on a logarithmic axis.
    const ends = [minM, maxM].map((rangeM) => [rangeM, meanGainDb(law, rangeM)])
    const line = lineSeries(`${CLASS_LABELS[name]} law`, ends, colours.text, name === 'los' ? 'solid' : 'dashed')
    series.push({ ...line, silent: true })
    return `${CLASS_LABELS[name]} gain falls ${(10 * law.alpha).toFixed(1)} dB per decade.`
  })
  const customValues = logTicks(minM, maxM)
  return cartesianChart(colours, {
    title: 'Gain against range',
    summary: `${sampleSize(scatter, 'links')}. ${sentences.join(' ')}`,
    x: { label: 'Range', unit: 'm', digits: 0 },
    y: { label: 'Measured gain', unit: 'dB' },
    xAxis: { type: 'log', min: minM, max: maxM, axisTick: { customValues }, axisLabel: { customValues } },
    yAxis: { scale: true },
    hover: 'item',
    legend: namesOf(series),
    series,
  })
}

export function predictedChart(scatter: Scatter, colours: ChartColours): Chart {
  const valuesDb = pointsOf(scatter).flat()
  const [lowDb, highDb] = valuesDb.length > 0 ? [Math.min(...valuesDb), Math.max(...valuesDb)] : [-140, -70]
  const interval = roundStep(Math.max(1, highDb - lowDb) / 8)
  const range = { min: Math.floor(lowDb / interval) * interval, max: Math.ceil(highDb / interval) * interval, interval }
  const diagonal = [range.min, range.max].map((gainDb) => [gainDb, gainDb])
  const series = [
    ...scatterSeries(scatter, colours),
    { ...lineSeries('No error', diagonal, colours.text, 'dashed'), silent: true },
  ]
  return cartesianChart(colours, {
    title: 'Predicted against measured',
    summary: `${sampleSize(scatter, 'held-out links')}, by predicted class. Above the line, the model is too hopeful.`,
    x: { label: 'Measured gain', unit: 'dB' },
    y: { label: 'Predicted gain', unit: 'dB' },
    xAxis: range,
    yAxis: range,
    hover: 'item',
    legend: namesOf(series),
    series,
  })
}

export const PREDICTOR_LABELS = { model: 'This model', knn: 'kNN', logDistance: 'Log-distance' } as const

export function errorByRangeChart(groups: ErrorGroup[], colours: ChartColours): Chart {
  const styles = {
    model: { color: colours.accent },
    knn: { color: colours.muted },
    logDistance: { color: colours.muted, opacity: 0.4 },
  }
  const series = (['model', 'knn', 'logDistance'] as const).map<SeriesOption>((name) => ({
    ...{ type: 'bar', name: PREDICTOR_LABELS[name], barGap: '12%', barMaxWidth: 28, emphasis: { disabled: true } },
    itemStyle: { ...styles[name], borderRadius: [2, 2, 0, 0] },
    data: groups.map((group) => group[name].rmseDb),
  }))
  const wins = groups.filter(({ model, knn, logDistance }) => model.rmseDb < Math.min(knn.rmseDb, logDistance.rmseDb))
  return cartesianChart(colours, {
    title: 'Held-out error by range',
    summary: `The model has a lower RMSE than both baselines in ${wins.length} of ${groups.length} range bands.`,
    x: { label: 'Range', unit: 'm' },
    y: { label: 'RMSE', unit: 'dB' },
    xAxis: {
      type: 'category',
      data: groups.map(({ label }) => label.replace(/ m$/, '')),
      axisLabel: { interval: 0, fontSize: 10 },
      splitLine: { show: false },
    },
    legend: namesOf(series),
    series,
  })
}
