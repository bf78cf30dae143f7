import { expect, test } from 'vitest'
import { createRng } from '../common/random'
import { footprintContains } from './buildings-shape'
import { indexFootprints, isInFootprint } from './footprint-index'

test('the index finds what testing every footprint finds, holes and heights included', () => {
  const rng = createRng(4)
  const buildings = Array.from({ length: 40 }, (_, i) => {
    const [x, y] = [5e5 + 200 * rng.uniform(), 200 * rng.uniform()]
    const ring = (radiusM) =>
      [0, 1, 2, 3, 4].flatMap((k) => [x + radiusM * Math.cos(i + 1.25 * k), y + radiusM * Math.sin(i + 1.25 * k)])
    return { rings: i % 2 ? [ring(18)] : [ring(18), ring(8)], heightM: i }
  })
  const index = indexFootprints(buildings)
  const spots = Array.from({ length: 3000 }, () => [5e5 - 50 + 300 * rng.uniform(), 300 * rng.uniform() - 50])
  const inside = spots.map(([x, y]) =>
    buildings.some(({ rings, heightM }) => heightM > 9 && footprintContains(rings, x, y)),
  )
  expect(inside.filter(Boolean).length).toBeGreaterThan(200)
  expect(spots.map(([x, y]) => isInFootprint(index, x, y, (heightM) => heightM > 9))).toEqual(inside)
  expect(isInFootprint(indexFootprints([]), 0.5, 0.5)).toBe(false)
})
