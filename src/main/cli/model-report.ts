import type { FittedModel } from '../../core/model/model'
import { describeCorrections } from '../../core/learn/auto/correct/corrections'
import { correctionsOf } from '../../core/model/corrected'
import { BEAM_COLUMNS, beamCells } from '../../core/present/diagnostics/beam-table'
import { newSiteSentences } from '../../core/present/diagnostics/new-site'
import type { BeamScores, ErrorStats } from '../../core/learn/types'
import type { PathLossLaw } from '../../core/radio/types'
import { formatCount, formatFixed, formatPercent, formatTable } from './format'
import { networkJson, sitesText } from './site-report'

const lawJson = (law: PathLossLaw | null): object | null =>
  law && { alpha: law.alpha, beta: law.betaDb, sigma: law.sigmaDb }

/** A model without its arrays, under the names that scripts rely on. */
export function modelJson(model: FittedModel): object {
  return {
    links: model.links,
    method: model.settings.method,
    seed: model.settings.seed,
    cellM: model.heights.grid.cellM,
    los: lawJson(model.los),
    nlos: lawJson(model.nlos),
    losFraction: model.losFraction,
    psi: model.psi,
    choices: Object.fromEntries(model.choices.map(({ label, value }) => [label, value])),
    learnedBeams: model.radio.learned
      ? { beams: model.radio.learned.beamCount, noiseFloorDbm: model.radio.learned.noiseFloorDbm }
      : null,
    corrections: correctionsOf(model),
    ...networkJson(model),
    validation: { ...model.validation, heldOut: undefined },
  }
}

/** Rows of errors, predicted minus measured. */
export const errorTable = (rows: [label: string, errors: ErrorStats][]): string =>
  formatTable([
    ['Error [dB]', 'mean', 'SD', 'RMSE', 'MAE'],
    ...rows.map(([label, { meanErrorDb, sdDb, rmseDb, maeDb }]) => [
      label,
      ...[meanErrorDb, sdDb, rmseDb, maeDb].map((value) => formatFixed(value)),
    ]),
  ])

/** A table of what the measurements can say of the powers and beams, if they can say anything. */
export function beamTable(rows: [label: string, scores: BeamScores][]): string[] {
  const [[, { rsrpRmseDb, beamLossDb }]] = rows
  const table = [['', ...BEAM_COLUMNS], ...rows.map(([label, scores]) => [label, ...beamCells(scores, 2)])]
  return rsrpRmseDb === null ? [] : ['', formatTable(table.map((row) => (beamLossDb === null ? row.slice(0, 2) : row)))]
}

export const coverageSentence = (coverage90: number): string =>
  `${formatPercent(coverage90)} of the measurements lie inside their 90 % interval.`

const lawRow = (label: string, share: number, law: PathLossLaw | null): string[] => [
  label,
  formatPercent(share),
  ...[law?.alpha, law?.betaDb, law?.sigmaDb].map((value) => formatFixed(value ?? null)),
]

export function modelText(model: FittedModel): string {
  const { settings, links, los, nlos, losFraction, choices, validation } = model
  const listed = (facts: FittedModel['choices']): string[] => facts.map(({ label, value }) => `  ${label}: ${value}`)
  const corrected = listed(describeCorrections(correctionsOf(model)))
  return [
    `Fitted ${formatCount(links)} links with method ${settings.method}.`,
    ...listed(choices),
    ...(corrected.length > 0
      ? ['', 'Corrected, with the survey kept as it was imported (--no-correct turns this off):', ...corrected]
      : []),
    ...(model.network?.sites.some(({ uncertainty }) => uncertainty)
      ? ['', sitesText(model.network.sites, model.frame, 20)]
      : []),
    '',
    formatTable([
      ['Law', 'links', 'alpha', 'beta [dB]', 'sigma [dB]'],
      lawRow('LOS', losFraction, los),
      lawRow('NLOS', 1 - losFraction, nlos),
    ]),
    '',
    `Held out: ${formatCount(validation.links)} links, as ${validation.split}.`,
    errorTable([
      [settings.method, validation],
      ['log-distance law', validation.baselines.logDistance],
      ['kNN', validation.baselines.knn],
    ]),
    coverageSentence(validation.coverage90),
    newSiteSentences(validation),
    ...beamTable([
      [settings.method, validation],
      ['kNN', validation.baselines.knn],
    ]),
  ].join('\n')
}
