import { takeRows } from '../../../common/arrays'
import type { PathLossLaw } from '../../../radio/types'

/** What EM sees of each link. It must be given only links that heard something. */
export interface Observations {
  /** y, eq. (17). */
  gainDb: Float64Array
  /** D, eq. (9). */
  logRangeDb: Float64Array
  /** ω, eq. (13). Null gives the conventional prior of eq. (32), which is the same for every link. */
  omegaDb: Float64Array | null
}

/** The given links. As many rows as there are links are taken to be all of them, and nothing is copied. */
export function observationsAt(data: Observations, rows: Int32Array): Observations {
  if (rows.length === data.gainDb.length) return data
  const { gainDb, logRangeDb, omegaDb } = data
  return {
    gainDb: takeRows(gainDb, rows),
    logRangeDb: takeRows(logRangeDb, rows),
    omegaDb: omegaDb && takeRows(omegaDb, rows),
  }
}

/** The parameters θ. The first class has the prior 1 / (1 + exp(ψ2·ω + ψ1)), eq. (11); ψ2 is 0 without ω. */
export interface Mixture {
  laws: [PathLossLaw, PathLossLaw]
  psi: [number, number]
}

/** Weighted sums of D and y over one class's links: the entries of eq. (27) and (28), and y² for eq. (26). */
export interface Moments {
  weight: number
  d: number
  y: number
  dd: number
  dy: number
  yy: number
}

/** All that an M-step needs from an E-step. */
export interface Expectation {
  /** ln p(Y | θ), eq. (15). */
  logLikelihood: number
  moments: [Moments, Moments]
  /** The gradient of −Q in ψ, eq. (29), and its Hessian as the entries 11, 12 and 22. */
  gradient: [number, number]
  hessian: [number, number, number]
}
