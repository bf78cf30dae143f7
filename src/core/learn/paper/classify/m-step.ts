import type { PathLossLaw } from '../../../radio/types'
import type { Expectation, Mixture, Moments } from './mixture'

/** A class that shrank onto a few links would have a likelihood without bound. */
export const MIN_SIGMA_DB = 0.1

/** Weighted least squares, eq. (25) and (26). What the links can't determine stays as in `previous`. */
export function fitLaw({ weight, d, y, dd, dy, yy }: Moments, previous: PathLossLaw): PathLossLaw {
  if (!(weight > 1e-3)) return previous
  const varianceD = dd / weight - (d / weight) ** 2
  const varianceY = yy / weight - (y / weight) ** 2
  const covariance = dy / weight - (d / weight) * (y / weight)
  const alpha = varianceD > 1e-4 ? -covariance / varianceD : previous.alpha
  const variance = varianceY + 2 * alpha * covariance + alpha * alpha * varianceD
  return { alpha, betaDb: (y + alpha * d) / weight, sigmaDb: Math.sqrt(Math.max(MIN_SIGMA_DB ** 2, variance)) }
}

/** The prior that is the same for every link, eq. (31). */
export const constantPrior = ([first, second]: [Moments, Moments]): Mixture['psi'] => [
  Math.log(Math.max(second.weight, 1e-9) / Math.max(first.weight, 1e-9)),
  0,
]

/** One Newton step on −Q, in place of the paper's gradient descent: it has the same fixed point and no learning rate. */
function stepPrior([psi1, psi2]: Mixture['psi'], { gradient, hessian }: Expectation, stride: number): Mixture['psi'] {
  // The ridge keeps the step finite where ω is constant or splits the classes perfectly.
  const [h11, h12, h22] = [hessian[0] + 1e-6, hessian[1], hessian[2] + 1e-6]
  const scale = stride / (h11 * h22 - h12 * h12)
  return [
    psi1 - scale * (h22 * gradient[0] - h12 * gradient[1]),
    psi2 - scale * (h11 * gradient[1] - h12 * gradient[0]),
  ]
}

/** Eq. (24). `stride` is the share of the Newton step that ψ takes; null gives the conventional prior, eq. (32). */
export function mStep(expectation: Expectation, { laws, psi }: Mixture, stride: number | null): Mixture {
  const { moments } = expectation
  return {
    laws: [fitLaw(moments[0], laws[0]), fitLaw(moments[1], laws[1])],
    psi: stride === null ? constantPrior(moments) : stepPrior(psi, expectation, stride),
  }
}
