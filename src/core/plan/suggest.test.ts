import { describe, expect, it, vi } from 'vitest'
import { box, plantedModel } from '../../../tests/planted'
import { inlineContext } from '../common/context'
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

  it('goes round a no-fly strip, and says which legs are not straight', async () => {
    const model = plantedModel([], { doubt: () => 0.5 })
    const { waypoints, route } = await suggest(model, { count: 10, noFly: [box(98, -9, 102, 209)] })
    const crossings = waypoints.flatMap(({ x }, i) => (i > 0 && x > 100 !== waypoints[i - 1].x > 100 ? [i] : []))
    expect(crossings.length).toBeGreaterThan(0)
    expect(waypoints.filter((_, i) => crossings.includes(i)).map(({ legClear }) => legClear)).not.toContain(true)
    expect(route.points.filter(({ stop }) => stop !== null)).toMatchObject(waypoints.map(({ x, y }) => ({ x, y })))
    expect(route.points.some(({ y }) => y < -11 || y > 211)).toBe(true)
  })

  it('keeps to the start’s side of a strip that can’t be passed, and has no route from inside it', async () => {
    const [model, noFly] = [plantedModel([], { doubt: () => 0.5 }), [box(98, -999, 102, 999)]]
    const cutOff = await suggest(model, { noFly, start: { x: 10, y: 10, z: 0 } })
    expect(cutOff.waypoints.filter(({ x }) => x < 98)).toHaveLength(10)
    expect(cutOff.warnings).toEqual([expect.stringMatching(/no clear route from the take-off/)])
    const inside = await suggest(model, { noFly, start: { x: 100, y: 10, z: 0 } })
    expect(inside).toMatchObject({ route: null, warnings: [expect.stringMatching(/start is in a no-fly zone/)] })
    expect(inside.waypoints.filter(({ legClear }) => !legClear)).toHaveLength(10)
  })

  it('leaves waypoints out to land within the endurance, and refuses one that is too short for any', async () => {
    const model = plantedModel([], { doubt: () => 0.5 })
    const request = { start: { x: 0, y: 0, z: 0 }, noFly: [box(60, 20, 80, 160)], dwellS: 20 }
    expect((await suggest(model, request)).route.timeS).toBeGreaterThan(360)
    const { route, waypoints, warnings } = await suggest(model, { ...request, enduranceMin: 4 })
    expect(route.timeS).toBeLessThanOrEqual(240)
    expect(route.timeS).toBeGreaterThan(180)
    expect(route.points.at(-1)).toMatchObject({ x: 0, y: 0, altitudeM: 0 })
    expect(waypoints.map(({ rank }) => rank).sort()).toEqual(waypoints.map((_, i) => i + 1))
    expect(warnings).toContain(`Only ${waypoints.length} waypoints of 10 can be flown in 4 min.`)
    await expect(suggest(model, { ...request, enduranceMin: 1 })).rejects.toThrow(/No waypoint .* within 1 min/)
  })

  it('finds room beside a survey along one straight road', async () => {
    const road = { ...plantedModel([], { doubt: () => 0.5 }), bounds: { minX: 0, minY: 100, maxX: 200, maxY: 100 } }
    expect((await suggest(road, { count: 3 })).waypoints).toHaveLength(3)
  })

  it('says so when nothing is left to learn', async () => {
    expect((await suggest(plantedModel([]), { count: 2 })).warnings).toEqual([expect.stringMatching(/no doubt left/)])
  })
})
