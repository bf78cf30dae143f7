import { logNormalCdf, normalCdf } from '../../common/math'
import { createRng } from '../../common/random'
import { lowerTailMoments } from './evidence/censored-law'
import type { ChannelPredictions } from '../predictions'

/**
 * Predictions for links known to be above a ceiling. Only heard links can be scored, and they are the stronger ones,
 * so scoring the plain prediction on them would show a bias that the model doesn't have.
 */
export function givenHeard(predicted: ChannelPredictions, ceilingDb: Float32Array): ChannelPredictions {
  const gainDb = predicted.gainDb.slice()
  const gainSdDb = predicted.gainSdDb.slice()
  for (let link = 0; link < gainDb.length; link++) {
    if (!Number.isFinite(ceilingDb[link])) continue
    const sums = { weight: 1e-300, first: 0, second: 0 }
    for (const kind of ['los', 'nlos'] as const) {
      const meanDb = predicted[`${kind}GainDb`][link]
      const sdDb = predicted[`${kind}SdDb`][link]
      const above = Math.max(-8, (meanDb - ceilingDb[link]) / sdDb)
      const tail = lowerTailMoments(above)
      const weight = (kind === 'los' ? predicted.pLos[link] : 1 - predicted.pLos[link]) * normalCdf(above)
      const heardDb = meanDb - sdDb * tail.mean
      sums.weight += weight
      sums.first += weight * heardDb
      sums.second += weight * (heardDb ** 2 + sdDb ** 2 * tail.variance)
    }
    gainDb[link] = sums.first / sums.weight
    gainSdDb[link] = Math.sqrt(Math.max(0, sums.second / sums.weight - (sums.first / sums.weight) ** 2))
  }
  return { ...predicted, gainDb, gainSdDb }
}

/** The standard score that has `share` of the normal's tail under `below` beneath it, by Newton's method. */
function scoreUnder(below: number, share: number): number {
  const wanted = Math.log(share) + logNormalCdf(below)
  // ln Φ is concave, so the steps rise to the root from any start under it, as this one is.
  let score = -Math.sqrt(-2 * wanted)
  for (let step = 0; step < 5; step++) score += (logNormalCdf(score) - wanted) / lowerTailMoments(score).mean
  return score
}

/** The gains, with a draw from its prediction for each that is known only to be under a ceiling. */
export function drawUnheard(
  predicted: ChannelPredictions,
  { gainDb, ceilingDb }: Record<'gainDb' | 'ceilingDb', Float32Array>,
): Float32Array {
  // The same numbers in every round let the rounds settle.
  const rng = createRng(1)
  return gainDb.map((db, link) => {
    if (Number.isNaN(ceilingDb[link])) return db
    const [los, nlos] = (['los', 'nlos'] as const).map((kind) => {
      const sdDb = predicted[`${kind}SdDb`][link]
      const meanDb = Math.min(predicted[`${kind}GainDb`][link], ceilingDb[link] + 8 * sdDb)
      const below = (ceilingDb[link] - meanDb) / sdDb
      const chance = kind === 'los' ? predicted.pLos[link] : 1 - predicted.pLos[link]
      return { meanDb, sdDb, below, weight: chance * normalCdf(below) }
    })
    const { meanDb, sdDb, below } = rng.uniform() * (los.weight + nlos.weight) < los.weight ? los : nlos
    return meanDb + sdDb * scoreUnder(below, 1 - rng.uniform())
  })
}
