import { sharedArray } from '../../../common/arrays'
import { defineKernel } from '../../../common/context'
import { sigmoid } from '../../../common/math'
import type { PathLossLaw } from '../../../radio/types'
import { runEm, type EmResult } from './em'
import { findStart } from './em-start'
import { observationsAt, type Observations } from './mixture'

/** The outcome of paper section III-A. */
export interface Classification {
  los: PathLossLaw
  nlos: PathLossLaw
  /** The LOS class's prior, eq. (11); ψ2 is 0 for the conventional one. */
  psi: [number, number]
  /** The LOS responsibility of each link classified, eq. (23). */
  pLos: Float64Array
  logLikelihood: number
  stop: EmResult['stop']
}

const FREE_SPACE_ALPHA = 2
/** Looser than the start's own: on all the links, EM only corrects for the sample. */
const LIMITS = { tolerance: 1e-5, maxCycles: 300 }

/** Fits both laws and the prior by EM. As published, the class whose α is nearer 2 is LOS. */
export function classify(data: Observations): Classification {
  const { mixture, responsibility, logLikelihood, stop } = runEm(data, findStart(data), LIMITS)
  const { laws, psi } = mixture
  const swap = Math.abs(laws[1].alpha - FREE_SPACE_ALPHA) < Math.abs(laws[0].alpha - FREE_SPACE_ALPHA)
  const pLos = sharedArray(Float64Array, responsibility.length)
  for (let link = 0; link < pLos.length; link++) pLos[link] = swap ? 1 - responsibility[link] : responsibility[link]
  const [los, nlos] = swap ? [laws[1], laws[0]] : laws
  return { los, nlos, psi: swap ? [-psi[0], -psi[1]] : psi, pLos, logLikelihood, stop }
}

/** Classifies the given rows, which ascend, and only those. */
export const classifyKernel = defineKernel('classify', ({ data, rows }: { data: Observations; rows: Int32Array }) =>
  classify(observationsAt(data, rows)),
)

/** Eq. (23) for a link that took no part in the fit. */
export function losResponsibility({ los, nlos, psi }: Classification, data: Observations, link: number): number {
  const logDensity = ({ alpha, betaDb, sigmaDb }: PathLossLaw): number =>
    -Math.log(sigmaDb) - 0.5 * ((data.gainDb[link] + alpha * data.logRangeDb[link] - betaDb) / sigmaDb) ** 2
  return sigmoid(logDensity(los) - logDensity(nlos) - psi[0] - (data.omegaDb ? psi[1] * data.omegaDb[link] : 0))
}
