import { expect, test } from 'vitest'
import { quantile } from '../../common/math'
import { createRng } from '../../common/random'
import { drawUnheard } from './unheard'

test.each([-109, -100, -88])('draws under %d dB complete the spread that the heard links are the top of', (ceiling) => {
  const rng = createRng(2)
  const all = (value) => new Float32Array(20_000).fill(value)
  const gainDb = all(0).map(() => -100 + 6 * rng.normal())
  const ceilingDb = gainDb.map((db) => (db < ceiling ? ceiling : NaN))
  const predicted = { pLos: all(0), losGainDb: all(-70), losSdDb: all(3), nlosGainDb: all(-100), nlosSdDb: all(6) }
  const drawnDb = drawUnheard(predicted, { gainDb: gainDb.map((db) => Math.max(db, ceiling)), ceilingDb })
  expect(drawnDb.every((db, link) => (gainDb[link] < ceiling ? db < ceiling + 0.01 : db === gainDb[link]))).toBe(true)
  for (const share of [0.02, 0.2, 0.5, 0.9])
    expect(Math.abs(quantile(drawnDb, share) - quantile(gainDb, share))).toBeLessThan(0.4)
})
