import { expect, test } from 'vitest'
import { createRng } from '../../../common/random'
import { fitLaw } from './censored-law'

test.each([-Infinity, -125, -110])('a planted law is recovered when nothing under %d dB is heard', (ceiling) => {
  const count = 20_000
  const rng = createRng(4)
  const logRangeDb = new Float32Array(count).map(() => 16 + 8 * rng.uniform())
  const gainDb = logRangeDb.map((x) => -53 - 3.5 * x + 6 * rng.normal()).map((y) => (y < ceiling ? NaN : y))
  const law = fitLaw({ count, logRangeDb, gainDb, ceilingDb: new Float32Array(count).fill(ceiling) }, () => 1)
  expect(Math.abs(law.alpha - 3.5)).toBeLessThan(0.15)
  expect(Math.abs(law.betaDb - 20 * law.alpha + 123)).toBeLessThan(0.5)
  expect(Math.abs(law.sigmaDb - 6)).toBeLessThan(0.25)
})

test('a class that is heard only beside its site gets a law that streets could have', () => {
  const count = 2000
  const logRangeDb = new Float32Array(count).map((_, link) => 16 + (8 * link) / count)
  const gainDb = logRangeDb.map((x, link) => (x < 16.3 && link % 2 ? -99 + (link % 7) : NaN))
  const law = fitLaw({ count, logRangeDb, gainDb, ceilingDb: new Float32Array(count).fill(-100) }, () => 1)
  expect(law.alpha).toBeCloseTo(4.5, 1)
})
