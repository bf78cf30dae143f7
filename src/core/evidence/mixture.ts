import { quantile, sigmoid } from '../common/math'
import type { PathLossLaw } from '../radio/types'
import { dot, fitLogistic } from '../regress/linear'
import { fitLaw, logLikelihood } from './censored-law'
import type { Observations } from './observations'

/** The paper's two laws under a richer logistic prior. */
export interface Mixture {
  los: PathLossLaw
  nlos: PathLossLaw
  /** Log-odds of LOS from the positions alone. */
  geometryGate: number[]
  /** The same with the beam evidence, for links that heard enough beams. */
  beamGate: number[] | null
}

const MAX_ITERATIONS = 150
const RIDGE = 0.3

const hasShape = ({ mismatch }: Observations, link: number): boolean =>
  mismatch !== null && !Number.isNaN(mismatch[link])

function priorLogOdds(mixture: Mixture, seen: Observations, link: number): number {
  return seen.beams && mixture.beamGate && hasShape(seen, link)
    ? dot(seen.beams, link, mixture.beamGate)
    : dot(seen.geometry, link, mixture.geometryGate)
}

/** Log-odds of LOS given everything the link measured: eq. (23). */
export const posteriorLogOdds = (mixture: Mixture, seen: Observations, link: number): number =>
  priorLogOdds(mixture, seen, link) + logLikelihood(mixture.los, seen, link) - logLikelihood(mixture.nlos, seen, link)

export function mixtureLogLikelihood(mixture: Mixture, seen: Observations): number {
  let total = 0
  for (let link = 0; link < seen.count; link++) {
    const prior = sigmoid(priorLogOdds(mixture, seen, link))
    const los = logLikelihood(mixture.los, seen, link)
    const nlos = logLikelihood(mixture.nlos, seen, link)
    const peak = Math.max(los, nlos)
    total += peak + Math.log(1e-300 + prior * Math.exp(los - peak) + (1 - prior) * Math.exp(nlos - peak))
  }
  return total
}

/** The M-step for given shares of LOS. A single Newton step on the gates is enough once there is a start. */
function updateMixture(seen: Observations, pLos: Float32Array, previous: Mixture | null): Mixture {
  const steps = previous ? 1 : 4
  const heardLos = pLos.map((p, link) => (hasShape(seen, link) ? p : NaN))
  return {
    los: fitLaw(seen, (link) => pLos[link], previous?.los),
    nlos: fitLaw(seen, (link) => 1 - pLos[link], previous?.nlos),
    geometryGate: fitLogistic(seen.geometry, pLos, { ridge: RIDGE, steps, start: previous?.geometryGate }),
    beamGate:
      seen.beams && fitLogistic(seen.beams, heardLos, { ridge: RIDGE, steps, start: previous?.beamGate ?? undefined }),
  }
}

/** A first guess: the links above one common law are LOS. */
function initialShares(seen: Observations): Float32Array {
  const law = fitLaw(seen, () => 1)
  const excessDb = seen.gainDb.map((gainDb, link) =>
    Number.isNaN(gainDb) ? -1000 : gainDb - law.betaDb + law.alpha * seen.logRangeDb[link],
  )
  const middleDb = Math.max(0, quantile(excessDb, 0.5))
  return excessDb.map((db) => sigmoid((3 * (db - middleDb)) / law.sigmaDb))
}

/** EM with a censored term for silent links. LOS is the stronger class, whatever its exponent. */
export function fitMixture(seen: Observations): Mixture {
  const pLos = initialShares(seen)
  let mixture = updateMixture(seen, pLos, null)
  for (let iteration = 0, change = Infinity; iteration < MAX_ITERATIONS && change > 1e-4; iteration++) {
    change = 0
    for (let link = 0; link < seen.count; link++) {
      const share = sigmoid(posteriorLogOdds(mixture, seen, link))
      change += Math.abs(share - pLos[link]) / seen.count
      pLos[link] = share
    }
    mixture = updateMixture(seen, pLos, mixture)
  }
  if (classGapDb(mixture, seen) >= 0) return mixture
  const flipped = (gate: number[]): number[] => gate.map((value) => -value)
  const { los, nlos, geometryGate, beamGate } = mixture
  return { los: nlos, nlos: los, geometryGate: flipped(geometryGate), beamGate: beamGate && flipped(beamGate) }
}

/** How much stronger LOS is than NLOS, at the survey's middle range. */
export function classGapDb({ los, nlos }: Mixture, seen: Observations): number {
  return los.betaDb - nlos.betaDb - (los.alpha - nlos.alpha) * quantile(seen.logRangeDb, 0.5)
}
