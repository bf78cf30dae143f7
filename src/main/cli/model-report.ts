import type { Model } from '../../core/model/model'
import type { ErrorStats } from '../../core/learn/types'
import type { PathLossLaw } from '../../core/radio/types'
import { formatCount, formatFixed, formatPercent, formatTable } from './format'

const lawJson = (law: PathLossLaw | null): object | null =>
  law && { alpha: law.alpha, beta: law.betaDb, sigma: law.sigmaDb }

/** A model without its arrays, under the names that scripts rely on. */
export function modelJson(model: Model): object {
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

export const coverageSentence = (coverage90: number): string =>
  `${formatPercent(coverage90)} of the measurements lie inside their 90 % interval.`

const lawRow = (label: string, share: number, law: PathLossLaw | null): string[] => [
  label,
  formatPercent(share),
  ...[law?.alpha, law?.betaDb, law?.sigmaDb].map((value) => formatFixed(value ?? null)),
]

export function modelText({ settings, links, los, nlos, losFraction, choices, validation }: Model): string {
  return [
    `Fitted ${formatCount(links)} links with method ${settings.method}.`,
    ...choices.map(({ label, value }) => `  ${label}: ${value}`),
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
  ].join('\n')
}
