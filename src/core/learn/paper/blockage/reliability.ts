import { losResponsibility } from '../classify/classify'
import type { Observations } from '../classify/mixture'
import type { PathLossLaw } from '../../../radio/types'
import type { ClassifiedFold } from './cross-validate'
import type { PaperModel, Reliability } from '../model'

/**
 * Eq. (35) answers yes or no. To say how sure an answer is, this measures how it fared on the held-out links.
 * `clear` holds each fold's answers.
 */
export function measureReliability(
  data: Observations,
  folds: ClassifiedFold[],
  clear: Uint8Array[],
  laws: { los: PathLossLaw; nlos: PathLossLaw },
): PaperModel['reliability'] {
  function measure(answer: 'los' | 'nlos'): Reliability {
    // One imagined link, of either class and the law's own spread, keeps an answer that was never given finite.
    let [count, losSum, squaredSum] = [1, 0.5, laws[answer].sigmaDb ** 2]
    folds.forEach(({ test, classes }, fold) => {
      const { alpha, betaDb } = classes[answer]
      test.forEach((link, i) => {
        if (clear[fold][i] !== Number(answer === 'los') || Number.isNaN(data.gainDb[link])) return
        count++
        losSum += losResponsibility(classes, data, link)
        squaredSum += (data.gainDb[link] + alpha * data.logRangeDb[link] - betaDb) ** 2
      })
    })
    // Kept on the answer's side of one half, so that p_los still tells which law gave the gain.
    const pLos = answer === 'los' ? Math.max(0.51, losSum / count) : Math.min(0.49, losSum / count)
    return { pLos, sdDb: Math.sqrt(squaredSum / count) }
  }
  return { clear: measure('los'), blocked: measure('nlos') }
}
