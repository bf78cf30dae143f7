import {
  beamRatioChart,
  errorByRangeChart,
  gainRangeChart,
  predictedChart,
  PREDICTOR_LABELS,
} from '../diagnostics/charts'
import { BEAM_COLUMNS, BEAM_TERMS, beamCells } from '../diagnostics/beam-table'
import { newSiteSentences } from '../diagnostics/new-site'
import { patternCharts } from '../diagnostics/patterns'
import { describeCorrections } from '../../learn/auto/correct/corrections'
import { correctionsOf } from '../../model/corrected'
import { CLASS_LABELS, LINK_CLASSES, type Diagnostics, type ErrorGroup } from '../diagnostics/types'
import { describeAntenna, describePower } from '../../radio/describe'
import type { Evaluation } from '../../model/evaluate'
import type { FittedModel } from '../../model/model'
import type { ErrorStats } from '../../learn/types'
import { frameName } from '../../world/frame'
import type { DroppedRows, ImportAccount } from '../../survey/types'
import { facts, figure, markup, percent, section, table, type Markup } from './html'
import { plot } from './plot'
import { COLOURS } from './style'

/** The figures a reviewer looks for first, and whether the model beat the simple ones. */
export function summary({ validation }: FittedModel): Markup {
  const { rmseDb, meanErrorDb, sdDb, coverage90, baselines } = validation
  const bestDb = Math.min(baselines.knn.rmseDb, baselines.logDistance.rmseDb)
  const best = bestDb === baselines.knn.rmseDb ? 'kNN' : 'a log-distance law'
  const tiles = [
    [`${figure(rmseDb, 2)} dB`, 'Held-out RMSE'],
    [`${figure(meanErrorDb, 2)} dB`, 'Mean error'],
    [`${figure(sdDb, 2)} dB`, 'Standard deviation'],
    [percent(coverage90), 'Inside the 90 % interval'],
  ]
  return markup`<div class="headline">${tiles.map(([value, label]) => markup`<div><b>${value}</b>${label}</div>`)}</div>
<p>On ${figure(validation.links)} links that the fit did not see, the model’s RMSE is
<b>${figure(Math.abs(bestDb - rmseDb), 2)} dB ${rmseDb <= bestDb ? 'lower' : 'higher'}</b> than that of the better baseline,
${best} (${figure(bestDb, 2)} dB). ${newSiteSentences(validation)}</p>`
}

export const warningsSection = (warnings: readonly string[]): Markup =>
  section(
    'Warnings',
    warnings.length > 0
      ? markup`<ul class="warnings">${warnings.map((warning) => markup`<li>${warning}</li>`)}</ul>`
      : markup`<p>None.</p>`,
  )

/** A report is handed on, and its author's folders are no part of it. */
const withoutFolder = (path: string): string => path.replace(/^.*[\\/]/, '')

function droppedTable(dropped: readonly DroppedRows[], severalFiles: boolean): Markup {
  const rows = dropped.map(({ reason, count, examples }) => {
    const first = examples
      .slice(0, 4)
      .map(({ file, row }) => (severalFiles ? `${withoutFolder(file)}:${row}` : String(row)))
    return [reason, figure(count), first.join(', ') + (count > first.length ? ' …' : '')]
  })
  return markup`<div class="dropped">${table(['Dropped because', 'Rows', 'First lines'], rows)}</div>`
}

export function dataSection({ links, frame, bounds }: FittedModel, account: ImportAccount | null): Markup {
  const fromFiles: [string, string][] = account
    ? [
        ['Files', account.files.map(withoutFolder).join(', ')],
        ['Rows read', figure(account.rowsRead)],
        ['Rows kept', figure(account.rowsKept)],
        ['Rows dropped', figure(account.dropped.reduce((sum, { count }) => sum + count, 0))],
      ]
    : []
  const extent = `${figure(bounds.maxX - bounds.minX)} × ${figure(bounds.maxY - bounds.minY)} m`
  return section(
    'Data',
    facts([...fromFiles, ['Links', figure(links)], ['Extent', extent], ['Coordinates', frameName(frame)]]),
    account && account.dropped.length > 0 && droppedTable(account.dropped, account.files.length > 1),
  )
}

export function settingsSection({ settings, radio, choices }: FittedModel): Markup {
  const stated = (value: number | null, unit: string): string =>
    value === null ? 'not stated' : `${String(value).replace('-', '−')} ${unit}`
  return section(
    'Settings',
    facts([
      ['Method', settings.method],
      ['Seed', String(settings.seed)],
      ['Transmit power', describePower(radio)],
      ['Antenna', describeAntenna(radio)],
      ['Sensitivity', stated(radio.sensitivityDbm, 'dBm')],
      ['Frequency', stated(radio.frequencyGhz, 'GHz')],
      ...choices.map(({ label, value }) => [label, value] as const),
    ]),
  )
}

export function lawsSection(model: FittedModel): Markup {
  const rows = LINK_CLASSES.map((name) => {
    const law = model[name]
    const share = name === 'los' ? model.losFraction : 1 - model.losFraction
    return [CLASS_LABELS[name], percent(share), figure(law?.alpha, 2), figure(law?.betaDb, 1), figure(law?.sigmaDb, 2)]
  })
  const prior =
    model.psi &&
    ` The beam-ratio prior is P(LOS) = 1 / (1 + exp(ψ2·ω + ψ1)), with ψ1 = ${figure(model.psi[0], 3)} and ψ2 = ${figure(model.psi[1], 3)}.`
  return markup`<div class="whole">${section(
    'Fitted laws',
    table(['Class', 'Share of links', 'Exponent α', 'Gain at 1 m, β [dB]', 'Shadowing σ [dB]'], rows),
    markup`<p class="note">Mean gain = β − 10·α·log₁₀(range in metres).${prior}</p>`,
  )}</div>`
}

const groupTable = (title: string, groups: readonly ErrorGroup[]): Markup =>
  table(
    [title, 'Links', 'Mean error [dB]', 'SD [dB]', 'RMSE [dB]', 'kNN RMSE [dB]', 'Log-distance RMSE [dB]'],
    groups.map(({ label, model, knn, logDistance }) => [
      label,
      figure(model.links),
      ...[model.meanErrorDb, model.sdDb, model.rmseDb, knn.rmseDb, logDistance.rmseDb].map((db) => figure(db, 2)),
    ]),
  )

export function errorSection({ validation }: FittedModel, diagnostics: Diagnostics | null): Markup {
  const row = (label: string, { meanErrorDb, sdDb, rmseDb, maeDb }: ErrorStats): string[] => [
    label,
    ...[meanErrorDb, sdDb, rmseDb, maeDb].map((db) => figure(db, 2)),
  ]
  return section(
    'Held-out error',
    markup`<p style="break-after: avoid">Held out: ${validation.split}. Errors are predicted minus measured gain, so they include
shadowing. The baselines were fitted and scored on the same split.</p>`,
    table(
      ['Predictor', 'Mean error [dB]', 'SD [dB]', 'RMSE [dB]', 'MAE [dB]'],
      [
        row(PREDICTOR_LABELS.model, validation),
        row(PREDICTOR_LABELS.knn, validation.baselines.knn),
        row(PREDICTOR_LABELS.logDistance, validation.baselines.logDistance),
      ],
    ),
    diagnostics && [groupTable('Class', diagnostics.errorByClass), groupTable('Range', diagnostics.errorByRange)],
  )
}

export const beamsSection = ({ validation }: FittedModel): Markup | false =>
  validation.rsrpRmseDb !== null &&
  markup`<div class="whole">${section(
    'Held-out power and beams',
    table(
      ['Predictor', ...BEAM_COLUMNS],
      [
        [PREDICTOR_LABELS.model, ...beamCells(validation, 2)],
        [PREDICTOR_LABELS.knn, ...beamCells(validation.baselines.knn, 2)],
      ],
    ),
    markup`<p class="note">${BEAM_TERMS}</p>`,
  )}</div>`

export const checksSection = (checks: readonly (Evaluation & { account: ImportAccount })[]): Markup | false =>
  checks.length > 0 &&
  markup`<div class="whole">${section(
    'Checks on other files',
    table(
      ['File', 'Links', 'Mean error [dB]', 'SD [dB]', 'RMSE [dB]', 'kNN RMSE [dB]', 'Inside the 90 % interval'],
      checks.map(({ account, links, meanErrorDb, sdDb, rmseDb, knn, coverage90 }) => [
        account.files.map(withoutFolder).join(', '),
        figure(links),
        ...[meanErrorDb, sdDb, rmseDb, knn?.rmseDb].map((db) => figure(db, 2)),
        percent(coverage90),
      ]),
    ),
  )}</div>`

export function correctionsSection(model: FittedModel): Markup | false {
  const lines = describeCorrections(correctionsOf(model))
  return (
    lines.length > 0 &&
    section(
      'Corrections',
      facts(lines.map(({ label, value }) => [label, value] as const)),
      markup`<p class="note">Found from the beams of clear links. The survey is kept as it was imported.</p>`,
    )
  )
}

export function plotsSection(model: FittedModel, diagnostics: Diagnostics): Markup {
  const charts = [
    gainRangeChart(diagnostics.gainByRange, model, COLOURS),
    predictedChart(diagnostics.predictedByMeasured, COLOURS),
    errorByRangeChart(diagnostics.errorByRange, COLOURS),
    ...(diagnostics.beamRatio ? [beamRatioChart(diagnostics.beamRatio, model.psi, COLOURS)] : []),
    ...(diagnostics.patterns ? patternCharts(diagnostics.patterns, COLOURS) : []),
  ]
  return section('Plots', markup`<div class="figures">${charts.map(plot)}</div>`)
}
