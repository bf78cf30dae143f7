import { eStep, momentsOf } from './e-step'
import { mStep } from './m-step'
import type { Expectation, Mixture, Observations } from './mixture'
import { extrapolate } from './squarem'

export interface EmResult {
  mixture: Mixture
  /** The first class's responsibility for each link, eq. (23). */
  responsibility: Float64Array
  logLikelihood: number
  /** The log-likelihood at the start and after each accepted step. */
  trace: number[]
  stop: 'converged' | 'iteration-limit'
}

export interface EmLimits {
  /** EM stops when a cycle of two steps and a leap gains less log-likelihood than this, per link. */
  tolerance: number
  maxCycles: number
}

interface Iterate {
  mixture: Mixture
  expectation: Expectation
}

/** Shares of ψ's Newton step, tried in turn. With none at all, the laws' exact update can't lower the likelihood. */
const STRIDES = [1, 1 / 4, 1 / 16, 0]

/** Climbs from `start` to a maximum of eq. (15). A step or leap that would lower the likelihood is never taken. */
export function runEm(data: Observations, start: Mixture, { tolerance, maxCycles }: EmLimits): EmResult {
  const total = momentsOf(data)
  const responsibility = new Float64Array(data.gainDb.length)
  const strides = data.omegaDb ? STRIDES : [null]
  const trace: number[] = []
  let evaluated = start
  const evaluate = (mixture: Mixture): Iterate => ({
    mixture: (evaluated = mixture),
    expectation: eStep(data, total, mixture, responsibility),
  })
  let current = evaluate(start)
  trace.push(current.expectation.logLikelihood)

  function moveTo(mixture: Mixture): boolean {
    const next = evaluate(mixture)
    if (!(next.expectation.logLikelihood >= current.expectation.logLikelihood)) return false
    current = next
    trace.push(next.expectation.logLikelihood)
    return true
  }
  const step = (): boolean => strides.some((stride) => moveTo(mStep(current.expectation, current.mixture, stride)))

  let stop: EmResult['stop'] = 'iteration-limit'
  let longestLeap = 4
  for (let cycle = 0; cycle < maxCycles && stop !== 'converged'; cycle++) {
    const origin = current
    step()
    const following = mStep(current.expectation, current.mixture, strides[0])
    const { mixture, leap } = extrapolate(
      [origin.mixture, current.mixture, following],
      total.d / total.weight,
      longestLeap,
    )
    if (!moveTo(mixture)) longestLeap = Math.max(2, leap / 4)
    else if (leap === longestLeap) longestLeap *= 4
    // A plain step settles what the leap disturbed, so that the next leap sees the slow direction alone.
    step()
    if (current.expectation.logLikelihood - origin.expectation.logLikelihood < tolerance * total.weight)
      stop = 'converged'
  }

  if (evaluated !== current.mixture) evaluate(current.mixture)
  return { mixture: current.mixture, responsibility, logLikelihood: current.expectation.logLikelihood, trace, stop }
}
