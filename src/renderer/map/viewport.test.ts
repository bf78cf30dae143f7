import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fitCamera, roundLengthM, toGround, toPixel, zoomed } from './viewport'

const bounds = { minX: 500_000, minY: 4_000_000, maxX: 500_400, maxY: 4_000_100 }
const view = { ...fitCamera(bounds, 836, 600), width: 836, height: 600 }

test('fits the longer side, with north up and true proportions', () => {
  expect(toPixel(view, { x: bounds.minX, y: bounds.maxY })).toEqual({ x: 18, y: 200 })
  expect(toPixel(view, { x: bounds.maxX, y: bounds.minY })).toEqual({ x: 818, y: 400 })
})

test('a survey at one point still has a scale', () => {
  expect(fitCamera({ minX: 1, minY: 1, maxX: 1, maxY: 1 }, 436, 436).metresPerPx).toBe(0.05)
})

test('zooming keeps the ground under the pointer, even at its limits', () => {
  const pixel = fc.record({ x: fc.integer({ min: 0, max: 836 }), y: fc.integer({ min: 0, max: 600 }) })
  fc.assert(
    fc.property(pixel, fc.double({ min: 1e-4, max: 1e4, noNaN: true }), (at, factor) => {
      const ground = toGround(view, at)
      const after = toPixel({ ...view, ...zoomed(view, factor, ground) }, ground)
      expect(Math.hypot(after.x - at.x, after.y - at.y)).toBeLessThan(1e-3)
    }),
  )
})

test('scale bars have round lengths', () => {
  expect([1, 19, 20, 499, 730, 2400].map(roundLengthM)).toEqual([1, 10, 20, 200, 500, 2000])
})
