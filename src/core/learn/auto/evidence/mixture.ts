import { quantile, sigmoid } from '../../../common/math'
import type { PathLossLaw } from '../../../radio/types'
import { dot, fitLogistic } from '../../../common/regress/linear'
import { fitLaw, logLikelihood } from './censored-law'
import type { LinkObservations } from './observations'

/** The paper's two laws under a richer logistic prior. */
export interface GatedMixture {
  los: PathLossLaw
  nlos: PathLossLaw
  /** Log-odds of LOS from the positions alone. */
  geometryGate: number[]
  /** The same with the beam evidence, for links that heard enough beams. */
  beamGate: number[] | null
}

const MAX_ITERATIONS = 150
const RIDGE = 0.3

const hasShape = ({ mismatch }: LinkObservations, link: number): boolean =>
  mismatch !== null && !Number.isNaN(mismatch[link])

export function priorLogOdds(mixture: GatedMixture, observations: LinkObservations, link: number): number {
  return observations.beams && mixture.beamGate && hasShape(observations, link)
    ? dot(observations.beams, link, mixture.beamGate)
    : dot(observations.geometry, link, mixture.geometryGate)
}

/** Log-odds of LOS given everything the link measured: eq. (23). */
export const posteriorLogOdds = (mixture: GatedMixture, observations: LinkObservations, link: number): number =>
  priorLogOdds(mixture, observations, link) +
  logLikelihood(mixture.los, observations, link) -
  logLikelihood(mixture.nlos, observations, link)

export function mixtureLogLikelihood(mixture: GatedMixture, observations: LinkObservations): number {
  let total = 0
  for (let link = 0; link < observations.count; link++) {
    const prior = sigmoid(priorLogOdds(mixture, observations, link))
    const los = logLikelihood(mixture.los, observations, link)
    const nlos = logLikelihood(mixture.nlos, observations, link)
    const peak = Math.max(los, nlos)
    total += peak + Math.log(1e-300 + prior * Math.exp(los - peak) + (1 - prior) * Math.exp(nlos - peak))
  }
  return total
}

/** The M-step for given shares of LOS. A single Newton step on the gates is enough once there is a start. */
export function updateMixture(
  observations: LinkObservations,
  pLos: Float32Array,
  previous: GatedMixture | null,
): GatedMixture {
  const steps = previous ? 1 : 4
  const heardLos = pLos.map((p, link) => (hasShape(observations, link) ? p : NaN))
  return {
    los: fitLaw(observations, (link) => pLos[link], previous?.los),
    nlos: fitLaw(observations, (link) => 1 - pLos[link], previous?.nlos),
    geometryGate: fitLogistic(observations.geometry, pLos, { ridge: RIDGE, steps, start: previous?.geometryGate }),
    beamGate:
      observations.beams &&
      fitLogistic(observations.beams, heardLos, { ridge: RIDGE, steps, start: previous?.beamGate ?? undefined }),
  }
}

/** A first guess: the links above one common law are LOS. */
function initialShares(observations: LinkObservations): Float32Array {
  const law = fitLaw(observations, () => 1)
  const excessDb = observations.gainDb.map((gainDb, link) =>
    Number.isNaN(gainDb) ? -1000 : gainDb - law.betaDb + law.alpha * observations.logRangeDb[link],
  )
  const middleDb = Math.max(0, quantile(excessDb, 0.5))
  return excessDb.map((db) => sigmoid((3 * (db - middleDb)) / law.sigmaDb))
}

/** EM with a censored term for silent links. LOS is the stronger class, whatever its exponent. */
export function fitMixture(observations: LinkObservations): GatedMixture {
  const pLos = initialShares(observations)
  let mixture = updateMixture(observations, pLos, null)
  for (let iteration = 0, change = Infinity; iteration < MAX_ITERATIONS && change > 1e-4; iteration++) {
    change = 0
    for (let link = 0; link < observations.count; link++) {
      const share = sigmoid(posteriorLogOdds(mixture, observations, link))
      change += Math.abs(share - pLos[link]) / observations.count
      pLos[link] = share
    }
    mixture = updateMixture(observations, pLos, mixture)
  }
  if (classGapDb(mixture, observations) >= 0) return mixture
  const flipped = (gate: number[]): number[] => gate.map((value) => -value)
  const { los, nlos, geometryGate, beamGate } = mixture
  return { los: nlos, nlos: los, geometryGate: flipped(geometryGate), beamGate: beamGate && flipped(beamGate) }
}

/** How much stronger LOS is than NLOS, at the survey's middle range. */
export function classGapDb({ los, nlos }: GatedMixture, observations: LinkObservations): number {
  return los.betaDb - nlos.betaDb - (los.alpha - nlos.alpha) * quantile(observations.logRangeDb, 0.5)
}
