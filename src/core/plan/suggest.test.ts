import fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import { box, plantedModel } from '../../../tests/planted'
import { inlineContext } from '../common/context'
import { distanceM } from './distance'
import { flyingOrder } from './route'
import { suggestFlight } from './suggest'
import { suggestRequestSchema } from './types'

vi.mock('../model/predictor', async () => (await import('../../../tests/planted')).plantedPredictor)

const ues = [60, 100, 140].flatMap((x) => [60, 100, 140].map((y) => ({ x, y, z: 1.5 })))
const suggest = (model, request) =>
  suggestFlight(
    model,
    null,
    suggestRequestSchema.parse({ minAltitudeM: 50, maxAltitudeM: 50, ues, ...request }),
    inlineContext,
  )

describe('the next flight', () => {
  it('visits both places in doubt before either twice', async () => {
    const inDoubt = ({ x, y }) => Math.hypot(x - 170, y - 170) < 20 || Math.hypot(x - 30, y - 40) < 15
    const model = plantedModel([], { doubt: (uav) => (inDoubt(uav) ? 0.5 : 1) })
    const { waypoints } = await suggest(model, { count: 2, start: { x: 0, y: 0, z: 0 } })
    expect(waypoints.every(inDoubt)).toBe(true)
    expect(waypoints.map(({ x }) => x > 100)).toEqual([false, true])
    expect(waypoints[0].benefitShare + waypoints[1].benefitShare).toBeCloseTo(1)
  })

  it('stays out of no-fly zones and above obstacles', async () => {
    const model = plantedModel([box(100, 0, 200, 100, 48)], { doubt: () => 0.5 })
    const { waypoints } = await suggest(model, { count: 12, noFly: [box(-1, -1, 100, 201)] })
    expect(waypoints).toHaveLength(12)
    expect(waypoints.every(({ x, y, z }) => x > 100 && y > 105 && z === 50)).toBe(true)
  })

  it('orders the flight to cross a no-fly strip once only, and names that leg', async () => {
    const model = plantedModel([], { doubt: () => 0.5 })
    const { waypoints, warnings } = await suggest(model, { count: 10, noFly: [box(98, -9, 102, 209)] })
    const crossings = waypoints.flatMap(({ x }, i) => (i > 0 && x > 100 !== waypoints[i - 1].x > 100 ? [i] : []))
    expect(crossings).toHaveLength(1)
    expect(waypoints.flatMap(({ legClear }, i) => (legClear ? [] : [i]))).toEqual(crossings)
    expect(warnings).toEqual([expect.stringContaining(`waypoint ${crossings[0] + 1} meets`)])
  })

  it('finds room beside a survey along one straight road', async () => {
    const road = { ...plantedModel([], { doubt: () => 0.5 }), bounds: { minX: 0, minY: 100, maxX: 200, maxY: 100 } }
    expect((await suggest(road, { count: 3 })).waypoints).toHaveLength(3)
  })

  it('says so when nothing is left to learn', async () => {
    expect((await suggest(plantedModel([]), { count: 2 })).warnings).toEqual([expect.stringMatching(/no doubt left/)])
  })
})

describe('the flying order', () => {
  const orders = (points) =>
    points.length < 2
      ? [points]
      : points.flatMap((first) => orders(points.filter((p) => p !== first)).map((rest) => [first, ...rest]))
  const point = fc.record({
    x: fc.integer({ min: 0, max: 500 }),
    y: fc.integer({ min: 0, max: 500 }),
    z: fc.constant(50),
  })

  it('visits every point, within 10 % of the shortest of all orders', () => {
    fc.assert(
      fc.property(fc.array(point, { minLength: 1, maxLength: 6 }), fc.option(point), (points, start) => {
        const lengthM = (route) => route.reduce((sum, to, i) => sum + distanceM(route[i - 1] ?? start ?? to, to), 0)
        const route = flyingOrder(
          points.map((each, id) => ({ ...each, id })),
          start,
          () => true,
        )
        expect(route.map(({ id }) => id).sort()).toEqual([...points.keys()])
        expect(lengthM(route)).toBeLessThanOrEqual(1.1 * Math.min(...orders(points).map(lengthM)) + 1e-9)
      }),
    )
  })
})
