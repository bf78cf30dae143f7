import fc from 'fast-check'
import { expect, it } from 'vitest'
import { createRng } from '../common/random'
import { generateCity } from './city'
import { createLosTest } from './los'
import { PRESETS } from './scenario'

const point = (x, y, z) => ({ x, y, z })

/** Clips the segment by the roof and each wall of a convex, anticlockwise prism (Cyrus–Beck). */
function passesThrough({ rings: [ring], heightM }, a, b) {
  const depthBehindWall = (corner) => (p) => {
    const [x0, y0, x1, y1] = [0, 1, 2, 3].map((i) => ring[(2 * corner + i) % ring.length])
    return (x1 - x0) * (p.y - y0) - (y1 - y0) * (p.x - x0)
  }
  let [enter, leave] = [0, 1]
  for (const depth of [(p) => heightM - p.z, ...[0, 1, 2, 3].map(depthBehindWall)]) {
    const [from, to] = [depth(a), depth(b)]
    if (from <= 0 && to <= 0) return false
    if (from < 0) enter = Math.max(enter, from / (from - to))
    if (to < 0) leave = Math.min(leave, from / (from - to))
  }
  return enter < leave
}

it('agrees with clipping against every building', () => {
  let blocked = 0
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom('paper', 'rotated', 'high-rise'), (seed, preset) => {
      const { buildings } = generateCity({ ...PRESETS[preset].scenario, seed })
      const isLos = createLosTest(buildings)
      const rng = createRng(seed)
      const anywhere = () => point(300 * rng.uniform() - 50, 300 * rng.uniform() - 50, 45 * rng.uniform())
      for (let i = 0; i < 100; i++) {
        const a = anywhere()
        const b = { ...anywhere(), ...[{}, { z: a.z }, { x: a.x }, { x: a.x, y: a.y }, a][i % 5] }
        const expected = !buildings.some((building) => passesThrough(building, a, b))
        expect(isLos(a, b)).toBe(expected)
        if (!expected) blocked++
      }
    }),
    { numRuns: 50 },
  )
  expect(blocked).toBeGreaterThan(1000)
})

it('sees into a courtyard from above, and just over a roof', () => {
  const isLos = createLosTest([
    {
      rings: [
        [0, 0, 30, 0, 30, 30, 0, 30],
        [10, 10, 20, 10, 20, 20, 10, 20],
      ],
      heightM: 10,
    },
  ])
  const yard = point(15, 15, 0)
  expect([point(15, 15, 50), point(25, 15, 20.01), point(25, 15, 19.99)].map((end) => isLos(yard, end))).toEqual([
    true,
    true,
    false,
  ])
})
