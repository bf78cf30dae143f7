import type { FitOptions, ModelBase, Validation } from '../types'
import { fitLogistic } from '../../common/regress/linear'
import { describeAntenna } from '../../radio/describe'
import type { Survey } from '../../survey/types'
import type { Channel } from './channel'
import { groundText } from './ground/stage'

/** Free space has 2, and even a tunnel seldom guides waves to much under 1.5. */
const LEAST_PHYSICAL_ALPHA = 1.2
/** Readings at a noise floor spread less than this, and those of blocked paths more. */
const MOST_FLOOR_SIGMA_DB = 6

/** The paper's ψ for `auto`'s labels, so that the beam-ratio chart can draw a prior for every method. */
export function omegaPrior(omegaDb: Float32Array | null, pLos: Float32Array): ModelBase['psi'] {
  if (!omegaDb) return null
  const rows = [...omegaDb.keys()].filter(
    (link) => link % Math.ceil(pLos.length / 20_000) === 0 && !Number.isNaN(omegaDb[link]),
  )
  const design = { values: Float32Array.from(rows.flatMap((link) => [1, omegaDb[link]])), width: 2 }
  const [psi1, psi2] = fitLogistic(
    design,
    rows.map((link) => 1 - pLos[link]),
    { ridge: 0.1 },
  )
  return [psi1, psi2]
}

/** Says which of the given terrain and buildings had no part in the gain. */
function unusedGround({ buildings }: FitOptions, { ground, groundLoss, only, terrain }: Channel): string[] {
  const far = buildings && !ground?.walls
  const warnings = far
    ? ['None of the given buildings is near the survey, so they were not used. Check their coordinates.']
    : []
  // With two classes they already decide which law a link follows.
  if (!ground || groundLoss || !only) return warnings
  const given = groundText({ ...ground, terrain })
  return [
    ...warnings,
    `Held-out links were predicted no better with the loss from the ${given}, so the gain leaves it out. ` +
      'Check that they line up with the survey on the map.',
  ]
}

/** Why a law hardly falls with range. A sound LOS law clears the positions, and a wide spread the receiver. */
export function flatLawWarnings({ los, nlos }: Pick<Channel, 'los' | 'nlos'>): string[] {
  const flattest = Math.min(los.alpha, nlos.alpha)
  if (flattest >= LEAST_PHYSICAL_ALPHA) return []
  return [
    los.alpha >= LEAST_PHYSICAL_ALPHA && nlos.sigmaDb > MOST_FLOOR_SIGMA_DB
      ? `The NLOS exponent is ${flattest.toFixed(1)}: blocked links hardly weaken with range, as when a survey lacks the ` +
        'places where nothing was heard. Far from the measurements, they are likely to be weaker than predicted.'
      : `A fitted exponent is ${flattest.toFixed(1)}: power hardly falls with range. Check the site’s position. If it is ` +
        'right, many links are at the receiver’s noise floor, and the classes and obstacles are not physical.',
  ]
}

export function autoWarnings(
  survey: Survey,
  options: FitOptions,
  channel: Channel,
  validation: Validation,
  silentLinks: number,
): string[] {
  const warnings: string[] = []
  const hasBeams = survey.beamCount > 1
  if (!hasBeams)
    warnings.push('The survey has no per-beam powers, so LOS is told from NLOS by power and geometry alone.')
  if (survey.radio.learned && survey.radio.antenna?.kind !== 'unknown') {
    warnings.push(
      `The beams do not fit the antenna (${describeAntenna({ ...survey.radio, learned: undefined })}), so their patterns were learned from the survey.`,
    )
  }
  if (channel.only) {
    const basis = hasBeams ? 'their beams' : 'their path-loss exponent and spread'
    warnings.push(
      `The links show one class only, and by ${basis} every link is ${channel.only.toUpperCase()}. ` +
        `One law was fitted and no obstacles were ${channel.ground ? 'learned. The given ground says which paths are clear' : 'mapped'}.`,
    )
  }
  warnings.push(...unusedGround(options, channel), ...flatLawWarnings(channel))
  if (silentLinks > 0.05 * survey.count) {
    warnings.push(
      `${Math.round((100 * silentLinks) / survey.count)} % of links heard nothing. The fit uses them. The held-out ` +
        'figures are for the links that were heard, each predicted as a link that was heard.',
    )
  }
  const { logDistance, knn } = validation.baselines
  if (validation.rmseDb > 1.03 * Math.min(logDistance.rmseDb, knn.rmseDb)) {
    warnings.push(
      'On held-out links a baseline did better than this model. Measure from more positions before relying on it.',
    )
  }
  return warnings
}
