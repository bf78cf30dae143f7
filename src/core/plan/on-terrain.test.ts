import { describe, expect, test } from 'vitest'
import { box } from '../../../tests/planted'
import { localGround, rectangle, ridge, terrainOver } from '../../../tests/shaped-ground'
import { inlineContext } from '../common/context'
import { draft } from '../learn/draft/draft'
import { createAirspace } from './airspace'
import { makeMap } from './maps/map'
import { mapRequestSchema } from './maps/types'
import { createObstacles } from './obstacles'
import { placeRelay } from './place'
import { linkProfile } from './profile'
import { createRouter } from './route/router'
import { suggestFlight } from './suggest'
import { placeRequestSchema, profileRequestSchema, suggestRequestSchema } from './types'

const AREA = rectangle(0, -200, 1010, 200)
const at = (x, y, z) => ({ x, y, z })
const draftOf = (ground, area = AREA) => draft(localGround(area, ground), { frequencyGhz: 3, txPowerDbm: 30 })
const hill = draftOf({ terrain: terrainOver(AREA, 10, ridge(505, 80, 300)) })

describe('a profile on terrain', () => {
  test('gives the path above the ground, and the altitudes that clear a crest', () => {
    const profile = linkProfile(hill, profileRequestSchema.parse({ tx: at(5, 0, 50), rx: at(1005, 0, 10) }))
    expect(profile.ray[50]).toMatchObject({ groundM: expect.closeTo(380, 1), heightM: expect.closeTo(-50, 1) })
    expect([profile.ray[0].heightM, profile.ray[100].heightM]).toEqual([50, 10])
    // The line grazes the crest from 150 m. The zone's radius is 5 m there, so 60 % of it takes 6 m more.
    expect(Math.abs(profile.clearAltitudeM - 151)).toBeLessThanOrEqual(1)
    expect(profile.fresnelClearAltitudeM).toBe(157)
  })

  test('has the Earth’s bulge', () => {
    const sea = rectangle(0, -500, 40_000, 500)
    const model = draftOf({ terrain: terrainOver(sea, 500, () => 0) }, sea)
    const { ray } = linkProfile(model, profileRequestSchema.parse({ tx: at(0, 0, 30), rx: at(40_000, 0, 30) }))
    expect(ray[50].groundM).toBeCloseTo((20 * 20) / 17, 1)
  })
})

describe('the airspace on terrain', () => {
  function airspaceOf({ heights, scenery: { terrain } }, maxAltitudeM = 120) {
    const ground = { obstacles: createObstacles(heights, terrain, null), terrain, bounds: AREA, surveyed: AREA }
    return createAirspace(suggestRequestSchema.parse({ clearanceM: 10, maxAltitudeM }), { ...ground, driftM: 0 })
  }

  test('keeps clear of a roof that is uphill, and of a cliff', () => {
    const slope = terrainOver(AREA, 5, (x) => x / 2)
    const built = airspaceOf(draftOf({ terrain: slope, buildings: [box(100, -10, 120, 10, 30)] }))
    // The roof is level at 85 m, and the ground at x = 95 is at 47.5 m.
    expect([46, 49].map((z) => built.allows(at(95, 0, z)))).toEqual([false, true])
    const cliff = airspaceOf(draftOf({ terrain: terrainOver(AREA, 2, (x) => (x > 500 ? 100 : 0)) }))
    expect([495, 480].map((x) => cliff.allows(at(x, 0, 50)))).toEqual([false, true])
  })

  test('climbs over a hill in a few legs, and follows it where the altitudes leave no choice', () => {
    const way = (z, maxAltitudeM) =>
      createRouter(airspaceOf(hill, maxAltitudeM), [], null).between(at(100, 0, z), at(900, 0, z))
    expect(way(115, 120)).toHaveLength(2)
    expect(way(50, 120).map(({ x }) => Math.round(x))).toEqual([100, 505, 900])
    expect(way(30, 30).map(({ x }) => Math.round(x))).toEqual([100, 205, 505, 805, 900])
  })
})

describe('planning from a draft', () => {
  test('a map is known all over, and dark behind the ridge', async () => {
    const request = mapRequestSchema.parse({ sites: [at(5, 0, 30)], resolutionM: 50, bounds: { ...AREA, maxX: 1000 } })
    const { layers, coverage, grid } = await makeMap(hill, request, inlineContext)
    expect(coverage.counted.unknownShare).toBe(0)
    const row = layers.p_los.subarray(4 * grid.columns)
    expect([row[8], row[16]]).toEqual([expect.closeTo(1, 1), expect.closeTo(0, 1)])
  })

  test('the relay between two valleys goes over the crest, within its altitudes above that', async () => {
    const limits = { minAltitudeM: 30, maxAltitudeM: 30, candidates: 1 }
    const request = placeRequestSchema.parse({ base: at(5, 0, 10), ues: [at(1005, 0, 10)], ...limits })
    const { candidates, warnings } = await placeRelay(hill, null, request, inlineContext)
    expect(candidates[0]).toMatchObject({ z: 30, backhaul: { pLos: 1 }, access: { pLos: 1 } })
    expect(Math.abs(candidates[0].x - 505)).toBeLessThan(10)
    expect(warnings).toEqual([])
  })

  test('the first flight keeps near its start on a wide terrain, and spreads out there', async () => {
    const wide = rectangle(0, 0, 20_000, 20_000)
    const model = draftOf({ terrain: terrainOver(wide, 200, ridge(3000, 200, 2000)) }, wide)
    const request = suggestRequestSchema.parse({ start: at(3000, 9000, 0), count: 6, ues: [] })
    const { waypoints, warnings } = await suggestFlight(model, null, request, inlineContext)
    for (const { x, y } of waypoints) expect(Math.max(Math.abs(x - 3000), Math.abs(y - 9000))).toBeLessThanOrEqual(500)
    expect(Math.min(...waypoints.slice(1).map(({ legM }) => legM))).toBeGreaterThan(100)
    expect(warnings.join()).toMatch(/keeps to 1 km around its start/)
  })
})
