import { quantile } from '../../../common/math'
import { momentsOf } from './e-step'
import { runEm } from './em'
import { constantPrior, fitLaw } from './m-step'
import { observationsAt, type Mixture, type Observations } from './mixture'

const SAMPLE_LINKS = 4000
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2
const SEARCH_LIMITS = { tolerance: 1e-8, maxCycles: 60 }

/** Links spread evenly by the golden ratio: a fixed stride could fall in step with the survey's order. */
function sampleOf(data: Observations): Observations {
  const count = data.gainDb.length
  if (count <= SAMPLE_LINKS) return data
  return observationsAt(
    data,
    new Int32Array(SAMPLE_LINKS).map((_, i) => ((i * GOLDEN_RATIO) % 1) * count),
  )
}

/** First guesses: the links above and below one pooled law, cut at three levels, and those of high and low ω. */
function guesses(data: Observations): Mixture[] {
  const pooled = fitLaw(momentsOf(data), { alpha: 2, betaDb: 0, sigmaDb: 1 })
  const cutAt = (values: Float64Array, share: number): Mixture => {
    const cut = quantile(values, share)
    const isAbove = values.map((value) => Number(value > cut))
    const [above, below] = [isAbove, isAbove.map((weight) => 1 - weight)].map((weights) => momentsOf(data, weights))
    return { laws: [fitLaw(above, pooled), fitLaw(below, pooled)], psi: constantPrior([above, below]) }
  }
  const levelsDb = data.gainDb.map((gainDb, link) => gainDb + pooled.alpha * data.logRangeDb[link])
  const byLevel = [0.5, 0.15, 0.85].map((share) => cutAt(levelsDb, share))
  return data.omegaDb ? [...byLevel, cutAt(data.omegaDb, 0.5)] : byLevel
}

/** Where EM on all the links should start: the best maximum that several guesses reach on a sample of them. */
export function findStart(data: Observations): Mixture {
  const sample = sampleOf(data)
  const results = guesses(sample).map((guess) => runEm(sample, guess, SEARCH_LIMITS))
  return results.reduce((best, each) => (each.logLikelihood > best.logLikelihood ? each : best)).mixture
}
