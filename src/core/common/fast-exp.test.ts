import { expect, it } from 'vitest'
import { fastExp } from './fast-exp'

it('agrees with Math.exp inside and outside its table', () => {
  let worst = 0
  for (let x = -80; x < 30; x += 0.00037) worst = Math.max(worst, Math.abs(fastExp(x) / Math.exp(x) - 1))
  expect(worst).toBeLessThan(1e-11)
  expect([NaN, -Infinity, Infinity].map(fastExp)).toEqual([NaN, 0, Infinity])
})
