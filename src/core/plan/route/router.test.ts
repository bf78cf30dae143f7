import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { box, plantedModel } from '../../../../tests/planted'
import { createAirspace } from '../airspace'
import { distanceM } from '../distance'
import { createObstacles } from '../obstacles'
import { suggestRequestSchema } from '../types'
import { flyingOrder } from './order'
import { createRouter } from './router'
import { takeOffNear } from './take-off'
import { effortOf } from './timing'

function airspaceOf(buildings, request) {
  const { heights, bounds } = plantedModel(buildings)
  const ground = { obstacles: createObstacles(heights, null, null), terrain: null, bounds, surveyed: bounds }
  const limits = { minAltitudeM: 30, maxAltitudeM: 60, ...request }
  return createAirspace(suggestRequestSchema.parse(limits), { ...ground, survey: null, driftM: 0 })
}

const [west, east] = [20, 180].map((x) => ({ x, y: 100, z: 30 }))
const way = (buildings, request = {}) => createRouter(airspaceOf(buildings, request), [], null).between(west, east)
const highestM = (points) => Math.max(...points.map(({ z }) => z))

describe('a leg', () => {
  it('is straight where nothing is in the way', () => {
    expect(way([box(90, 90, 110, 110, 25)])).toEqual([west, east])
  })

  it('goes round a no-fly zone within 3 % of the shortest way past its margin', () => {
    const points = way([], { noFly: [box(90, 60, 110, 150)] })
    expect(effortOf(points, null, null).lengthM).toBeLessThan(1.03 * (2 * Math.hypot(68, 42) + 24))
    expect(Math.min(...points.map(({ y }) => y))).toBeLessThan(58)
    expect(points.length).toBeLessThanOrEqual(5)
  })

  it('goes over a long wall, round a thin tower, and round a wall that is above the ceiling', () => {
    expect(highestM(way([box(96, 0, 104, 200, 45)]))).toBeGreaterThanOrEqual(50)
    expect(highestM(way([box(24, 40, 26, 42, 5), box(30, 98, 34, 102, 55)]))).toBe(30)
    expect(highestM(way([box(96, 20, 104, 180, 70)]))).toBe(30)
  })

  it('finds a gap a little wider than its margins, and no narrower one', () => {
    const gap = (widthM) => way([], { noFly: [box(90, -999, 110, 130), box(90, 130 + widthM, 110, 999)] })
    expect([gap(12), gap(3)].map(Boolean)).toEqual([true, false])
  })

  it('takes the time of its slowest motion, and of starting and stopping', () => {
    const points = [{ ...west, z: 0 }, west, east, { ...east, z: 0 }]
    expect(effortOf(points, null, 10)).toEqual({ lengthM: 220, timeS: expect.closeTo(12 + 1 + 16 + 4 + 20 + 0.6) })
  })
})

it('a take-off under a roof moves to the nearest open ground, and says so', () => {
  const { at, warnings } = takeOffNear(airspaceOf([box(10, 80, 26, 120, 12)], {}), west, 'the base')
  expect(at).toMatchObject({ x: expect.closeTo(30, -0.5), z: 0 })
  expect(warnings).toEqual([expect.stringMatching(/open ground 10 m away/)])
})

it('the flying order visits every stop, within 10 % of the shortest round trip', () => {
  const orders = (stops) =>
    stops.length < 2
      ? [stops]
      : stops.flatMap((first) => orders(stops.filter((p) => p !== first)).map((rest) => [first, ...rest]))
  const metres = fc.integer({ min: 0, max: 500 })
  const point = fc.record({ x: metres, y: metres, z: fc.constant(50) })
  fc.assert(
    fc.property(fc.array(point, { minLength: 1, maxLength: 6 }), point, (points, start) => {
      const cost = (from, to) => distanceM(points[from] ?? start, points[to] ?? start)
      const lengthM = (order) => [...order, undefined].reduce((sum, to, i) => sum + cost(order[i - 1], to), 0)
      const order = flyingOrder([...points.keys()], cost)
      expect([...order].sort()).toEqual([...points.keys()])
      expect(lengthM(order)).toBeLessThanOrEqual(1.1 * Math.min(...orders(order).map(lengthM)) + 1e-9)
    }),
    { seed: 1 },
  )
})
