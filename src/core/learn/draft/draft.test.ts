import { describe, expect, test } from 'vitest'
import { box } from '../../../../tests/planted'
import { localGround, rectangle, ridge, terrainOver } from '../../../../tests/shaped-ground'
import { createRng } from '../../common/random'
import { createPredictor } from '../../model/predictor'
import { modelSchema } from '../../model/schema'
import { DEFAULT_ANTENNA } from '../../radio/beams'
import { createLosTest } from '../../simulate/los'
import { footprintContains } from '../../world/buildings-shape'
import { cellAt } from '../../world/grid'
import { linksBetween } from '../../world/links'
import { indexWalls, meetWall, WALL, WALL_WIDTH } from '../../world/walls'
import { draft } from './draft'
import { PATH, PathTracer } from './paths'
import { Profile } from './profile'
import { sceneryOf } from './scenery'
import { STREET } from './street'
import { WallRays } from './wall-rays'

const GHZ = 3
const WAVELENGTH_M = 0.299792458 / GHZ
const AREA = rectangle(-100, -200, 2100, 200)

const at = (x, y, z) => ({ x, y, z })
const freeDb = (rangeM) => -(32.448 + 20 * Math.log10(rangeM) + 20 * Math.log10(GHZ))
/** ITU-R P.526, eq. (26) and (31), with the correction of P.1812's Bullington loss. */
function edgeDb(aboveM, beforeM, afterM) {
  const nu = aboveM * Math.sqrt((2 / WAVELENGTH_M) * (1 / beforeM + 1 / afterM))
  const knifeDb = 6.9 + 20 * Math.log10(Math.hypot(nu - 0.1, 1) + nu - 0.1)
  return { knifeDb, bullingtonDb: knifeDb + (1 - Math.exp(-knifeDb / 6)) * (10 + 0.02e-3 * (beforeM + afterM)) }
}

function predict(ground, tx, rx, radio = {}) {
  const model = draft(localGround(AREA, ground), { frequencyGhz: GHZ, ...radio })
  const predicted = createPredictor(model)(linksBetween([tx], [rx]))
  return Object.fromEntries(Object.entries(predicted).map(([name, values]) => [name, values[0]]))
}
const trace = (buildings, tx, rx) => new PathTracer(sceneryOf(buildings, null, GHZ)).trace(linksBetween([tx], [rx]))

describe('a draft', () => {
  test('gives free space on a clear path, over the range between the two elevations', () => {
    const terrain = terrainOver(AREA, 10, (x) => 300 + 0.2 * x)
    const link = predict({ terrain }, at(1000, 0, 100), at(0, 0, 30), { txPowerDbm: 20 })
    expect(link).toMatchObject({ pLos: 1, evidence: 0, bestBeam: -1 })
    expect(link.gainDb).toBeCloseTo(freeDb(Math.hypot(1000, 270)), 2)
    expect(link.rsrpDbm).toBeCloseTo(link.gainDb + 20, 4)
  })

  test('adds its antenna’s gain to the power and not to the channel', () => {
    const radio = { txPowerDbm: 0, antenna: DEFAULT_ANTENNA }
    // The nearest beam to straight down has direction cosines of 1/8.
    const tx = at(12.5, 12.5, 1.5 + 100 * Math.sqrt(1 - 2 / 64))
    const link = predict({ buildings: [box(500, 100, 520, 120, 10)] }, tx, at(0, 0, 1.5), radio)
    expect(link.gainDb).toBeCloseTo(freeDb(100), 2)
    expect(link.rsrpDbm - link.gainDb).toBeCloseTo(10 * Math.log10(64), 2)
  })

  test('takes a thin wall for a knife edge', () => {
    const path = trace([box(299.99, -150, 300.01, 150, 25)], at(0, 0, 10), at(1000, 0, 10))
    expect(path[PATH.bullingtonDb]).toBeCloseTo(edgeDb(15, 300, 700).bullingtonDb, 1)
    expect([path[PATH.pClear], path[PATH.walls]]).toEqual([expect.closeTo(0, 6), 2])
  })

  test('loses Bullington’s loss behind a ridge, the same both ways', () => {
    const terrain = terrainOver(AREA, 10, ridge(805, 60, 200))
    const [a, b] = [at(5, 0, 20), at(2005, 0, 20)]
    const link = predict({ terrain }, a, b)
    const bulgeM = (800 * 1200) / (2 * 8_495_000)
    expect(link.pLos).toBeLessThan(1e-6)
    expect(link.gainDb).toBeCloseTo(freeDb(2000) - edgeDb(40 + bulgeM, 800, 1200).bullingtonDb, 0)
    expect(predict({ terrain }, b, a).gainDb).toBeCloseTo(link.gainDb, 2)
  })

  test('sees no further than the radio horizon', () => {
    const terrain = terrainOver(rectangle(0, -500, 60_000, 500), 100, () => 0)
    // Two 20 m masts see each other up to 4.12·(√20 + √20) = 36.9 km.
    const [near, far] = [15_000, 59_000].map((x) => predict({ terrain }, at(0, 0, 20), at(x, 0, 20)))
    expect(near.pLos).toBeGreaterThan(0.95)
    expect(far.pLos).toBeLessThan(0.05)
    expect(far.gainDb).toBeLessThan(freeDb(59_000) - 15)
  })

  test('gets round a screen by a wall that mirrors one end onto the other', () => {
    const [tx, rx, screen] = [at(0, 0, 10), at(100, 0, 1.5), box(49, -5, 51, 5, 80)]
    const mirror = box(-50, 29, 150, 40, 40)
    const reflectedDb = (buildings) => trace(buildings, tx, rx)[PATH.street + STREET.reflectedDb]
    // By the image method, with what concrete reflects head on. A rough wall spreads some of it away.
    const imageDb = 10 * Math.log10(0.154) + 20 * Math.log10(Math.hypot(100, 8.5) / Math.hypot(100, 58, 8.5))
    expect(Math.abs(reflectedDb([screen, mirror]) - imageDb)).toBeLessThan(4)
    expect(reflectedDb([screen])).toBeLessThan(imageDb - 30)
    const gainDb = (buildings) => predict({ buildings }, tx, rx).gainDb
    expect(gainDb([screen, mirror])).toBeGreaterThan(gainDb([screen]) + 10)
  })

  test('adds P.2109’s entry loss indoors, but not on the roof or in a courtyard', () => {
    const hall = box(480, -20, 520, 20, 10)
    const court = { ...hall, rings: [...hall.rings, box(490, -10, 510, 10).rings[0]] }
    const tx = at(500, 0.5, 201.5)
    const lossDb = (building, z) => freeDb(201.5 - z) - predict({ buildings: [building] }, tx, at(500, 0, z)).gainDb
    expect(lossDb(hall, 1.5)).toBeCloseTo(12.64 + 3.72 * Math.log10(GHZ) + 0.96 * Math.log10(GHZ) ** 2, 1)
    expect([lossDb(hall, 11.5), lossDb(court, 1.5)]).toEqual([expect.closeTo(0, 1), expect.closeTo(0, 1)])
  })

  test('knows it is indoors in the middle of a very large hall', () => {
    expect(trace([box(0, -150, 700, 150, 15)], at(-50, 0, 100), at(350, 0, 1.5))[PATH.indoors]).toBe(1)
  })

  test('keeps a mast thinner than a cell in its heights, says what it lacks, and passes its schema', () => {
    const buildings = [box(1000.1, 0.1, 1000.3, 0.3, 90), box(0, 0, 20, 20)]
    const model = draft(localGround(rectangle(990, -10, 1010, 10), { buildings }), { frequencyGhz: GHZ })
    expect(model.heights.heightM[cellAt(model.heights.grid, 1000.2, 0.2)]).toBe(90)
    expect(model.warnings.join()).toMatch(
      /taken as flat.*1 building with no height is taken as 90 m.*No transmit power/,
    )
    expect(modelSchema.parse(model)).toEqual(model)
    const bare = draft(localGround(AREA, { terrain: terrainOver(AREA, 50, () => 0) }), { frequencyGhz: GHZ })
    expect(bare.warnings[0]).toMatch(/Clutter and trees are not counted/)
    expect(() => draft(localGround(AREA, { buildings: [] }), { frequencyGhz: GHZ })).toThrow(/needs terrain/)
    expect(() => draft(localGround(AREA, { buildings }), { frequencyGhz: 3500 })).toThrow(/frequencyGhz/)
  })
})

describe('the index of walls', () => {
  const rng = createRng(3)
  const between = (low, high) => low + (high - low) * rng.uniform()
  const town = Array.from({ length: 64 }, (_, lot) => {
    const [x, y, turn, way] = [50 * (lot % 8), 50 * Math.floor(lot / 8), between(0, 7), lot % 2 ? 1 : -1]
    const corners = [0, 1, 2, 3, 4].map((k) => [turn + (way * 2 * Math.PI * k) / 5, between(8, 22)])
    return { rings: [corners.flatMap(([a, r]) => [x + r * Math.cos(a), y + r * Math.sin(a)])], heightM: between(5, 40) }
  })
  const walls = indexWalls(town, null)
  const { minX, minY } = walls.grid
  const anywhere = (highestM) => at(between(-60, 420), between(-60, 420), between(1, highestM))

  test('finds the wall and the building that a search of them all finds', () => {
    const rays = new WallRays(walls)
    for (let trial = 0; trial < 500; trial++) {
      const [{ x, y, z }, angle] = [anywhere(30), between(0, 7)]
      const [ux, uy] = [Math.cos(angle), Math.sin(angle)]
      let nearestM = 250
      for (let wall = 0; wall < walls.rows.length; wall += WALL_WIDTH) {
        const t = meetWall(walls.rows, wall, x - minX, y - minY, 250 * ux, 250 * uy)
        if (t >= 0 && walls.rows[wall + WALL.topM] > z) nearestM = Math.min(nearestM, 250 * t)
      }
      const around = town.findIndex(({ rings, heightM }) => heightM > z && footprintContains(rings, x, y))
      expect(rays.buildingAround(at(x - minX, y - minY, z))).toBe(around)
      rays.firstWall(x - minX, y - minY, z, ux, uy, 250)
      expect(rays.awayM).toBeCloseTo(nearestM, 3)
    }
  })

  test('blocks the links that the simulator’s exact test blocks', () => {
    const [isLos, tracer] = [createLosTest(town), new PathTracer(sceneryOf(town, null, GHZ))]
    const pairs = Array.from({ length: 500 }, () => [anywhere(90), anywhere(10)])
    const outdoors = pairs.filter((ends) => ends.every((end) => isLos(end, end)))
    const clear = outdoors.map(([tx, rx]) => tracer.trace(linksBetween([tx], [rx]))[PATH.walls] === 0)
    expect(clear).toEqual(outdoors.map(([tx, rx]) => isLos(tx, rx)))
    expect(new Set(clear).size).toBe(2)
  })
})

test('the walls that others hide make no difference to a profile’s edges or its shadow', () => {
  const rng = createRng(5)
  const spot = (z) => at(400 * rng.uniform(), 400 * rng.uniform(), z)
  const buildings = Array.from({ length: 150 }, () => {
    const { x, y, z } = spot(5 + 40 * rng.uniform())
    return { rings: [[x, y, x + 15, y + 3, x + 12, y + 18, x - 3, y + 15]], heightM: z }
  })
  const [rays, profile] = [new WallRays(indexWalls(buildings, null)), new Profile(WAVELENGTH_M)]
  const lossesDb = Array.from({ length: 200 }, () => {
    const [from, to] = [spot(1.5), spot(10 + 60 * rng.uniform())]
    rays.addWalls(profile, from, to, 0)
    const whole = [profile.edgesDb(), profile.shadowM()]
    rays.addEdges(profile, from, to)
    expect([profile.edgesDb(), profile.shadowM()]).toEqual(whole.map((value) => expect.closeTo(value, 3)))
    return whole[0]
  })
  expect(lossesDb.filter((db) => db > 20).length).toBeGreaterThan(100)
})
