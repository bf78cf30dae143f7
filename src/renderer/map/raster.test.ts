import { expect, test } from 'vitest'
import { obstacleKey } from './raster'

const model = (heightM, areGiven) => ({ heights: { heightM: Float32Array.of(NaN, 0, heightM) }, areGiven })

test('the obstacles’ key names only the kinds that a view draws', () => {
  expect(obstacleKey([model(3, false), { heights: null, areGiven: true }])).toBe('')
  expect(obstacleKey([model(3, false)], 2.5)).toBe('Learned obstacle')
  expect(obstacleKey([model(3, false), model(20, true)])).toBe('Building')
  expect(obstacleKey([model(20, false), model(20, true)])).toBe('Building or learned obstacle')
})
