import type { Expectation, Mixture, Moments, Observations } from './mixture'

/** Factors between ½ and 2 can be multiplied this many times, for one logarithm, without leaving a double's range. */
const BLOCK = 512

/** The moments of all links, or of each by its weight. */
export function momentsOf({ gainDb, logRangeDb }: Observations, weightOf: (link: number) => number = () => 1): Moments {
  const sums = { weight: 0, d: 0, y: 0, dd: 0, dy: 0, yy: 0 }
  for (let link = 0; link < gainDb.length; link++) {
    const weight = weightOf(link)
    const d = logRangeDb[link]
    const y = gainDb[link]
    sums.weight += weight
    sums.d += weight * d
    sums.y += weight * y
    sums.dd += weight * d * d
    sums.dy += weight * d * y
    sums.yy += weight * y * y
  }
  return sums
}

/**
 * Writes the first class's responsibility for each link, eq. (23), and sums what the M-step needs in the same pass.
 * It works in log-odds, so no density underflows. `total` is `momentsOf(data)`; the second class gets what the first leaves.
 */
export function eStep(data: Observations, total: Moments, mixture: Mixture, responsibility: Float64Array): Expectation {
  const { gainDb, logRangeDb, omegaDb } = data
  const [{ alpha: alpha1, betaDb: beta1, sigmaDb: sigma1 }, { alpha: alpha2, betaDb: beta2, sigmaDb: sigma2 }] =
    mixture.laws
  const [psi1, psi2] = mixture.psi
  const precision1 = 0.5 / sigma1 ** 2
  const precision2 = 0.5 / sigma2 ** 2
  const logSigmaRatio = Math.log(sigma2 / sigma1)
  const fixedPriorTail = Math.exp(-Math.abs(psi1))

  let logLikelihood = -gainDb.length * Math.log(sigma2 * Math.sqrt(2 * Math.PI))
  let weight = 0, sumD = 0, sumY = 0, sumDD = 0, sumDY = 0, sumYY = 0 // prettier-ignore
  let gradient1 = 0, gradient2 = 0, hessian11 = 0, hessian12 = 0, hessian22 = 0 // prettier-ignore
  for (let start = 0; start < gainDb.length; start += BLOCK) {
    let product = 1
    for (let link = start, end = Math.min(start + BLOCK, gainDb.length); link < end; link++) {
      const d = logRangeDb[link]
      const y = gainDb[link]
      const omega = omegaDb ? omegaDb[link] : 0
      const residual1 = y + alpha1 * d - beta1
      const residual2 = y + alpha2 * d - beta2
      const misfit2 = precision2 * residual2 * residual2
      const priorOdds = -(psi2 * omega + psi1)
      const odds = priorOdds + logSigmaRatio + misfit2 - precision1 * residual1 * residual1
      const priorTail = omegaDb ? Math.exp(-Math.abs(priorOdds)) : fixedPriorTail
      const tail = Math.exp(-Math.abs(odds))
      // The sigmoid of each, from the side that can't overflow. Arithmetic picks the side: a branch would be a coin toss.
      const priorScale = 1 / (1 + priorTail)
      const prior = (priorTail + Number(priorOdds > 0) * (1 - priorTail)) * priorScale
      const z = (tail + Number(odds > 0) * (1 - tail)) / (1 + tail)
      responsibility[link] = z

      // ln(π₁N₁ + π₂N₂) = ln N₂ + softplus(odds) − softplus(priorOdds), where softplus(x) = max(x, 0) + ln(1 + tail).
      logLikelihood += 0.5 * (odds + Math.abs(odds) - priorOdds - Math.abs(priorOdds)) - misfit2
      product *= (1 + tail) * priorScale

      weight += z
      sumD += z * d
      sumY += z * y
      sumDD += z * d * d
      sumDY += z * d * y
      sumYY += z * y * y
      const curvature = prior * (1 - prior)
      gradient1 += z - prior
      gradient2 += (z - prior) * omega
      hessian11 += curvature
      hessian12 += curvature * omega
      hessian22 += curvature * omega * omega
    }
    logLikelihood += Math.log(product)
  }

  const first = { weight, d: sumD, y: sumY, dd: sumDD, dy: sumDY, yy: sumYY }
  const second = { ...total }
  for (const key of Object.keys(first) as (keyof Moments)[]) second[key] -= first[key]
  return {
    logLikelihood,
    moments: [first, second],
    gradient: [gradient1, gradient2],
    hessian: [hessian11, hessian12, hessian22],
  }
}
