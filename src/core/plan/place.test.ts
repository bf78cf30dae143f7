import { describe, expect, it, vi } from 'vitest'
import { box, freeSpaceDb, plantedModel, SHADOW_DB, SPREAD_DB, TX_POWER_DBM } from '../../../tests/planted'
import { inlineContext } from '../common/context'
import { normalCdf } from '../common/math'
import { cellAt } from '../world/grid'
import { linksBetween } from '../world/links'
import { createLosTest } from '../simulate/los'
import { readPolygons } from './areas'
import { distanceM } from './distance'
import { placeRelay } from './place'
import { placeRequestSchema } from './types'

vi.mock('../model/predictor', async () => (await import('../../../tests/planted')).plantedPredictor)

const SIDE = { sideM: 100 }
const open = plantedModel([], SIDE)
const base = { x: 10, y: 50, z: 10 }
const ue = { x: 90, y: 50, z: 10 }
const place = (model, request = {}) =>
  placeRelay(
    model,
    null,
    placeRequestSchema.parse({ base, ues: [ue], minAltitudeM: 40, maxAltitudeM: 40, hoverToleranceM: 0, ...request }),
    inlineContext,
  )

describe('relay placement', () => {
  it('flies midway and as low as it may over open ground, and gives distinct runners-up in order', async () => {
    const { candidates, scoreMap } = await place(open, { maxAltitudeM: 55 })
    const [best] = candidates
    expect(Math.hypot(best.x - 50, best.y - 50, best.z - 40)).toBeLessThan(1)
    expect(best.score).toBeCloseTo(freeSpaceDb(50), 1)
    expect(candidates).toHaveLength(5)
    candidates.slice(1).forEach((candidate, i) => {
      expect(candidate.score).toBeLessThanOrEqual(candidates[i].score)
      for (const other of candidates.slice(0, i + 1)) {
        expect(Math.hypot(other.x - candidate.x, other.y - candidate.y)).toBeGreaterThanOrEqual(20)
      }
    })
    expect(scoreMap.values[cellAt(scoreMap.grid, 10.2, 50.2)]).toBeCloseTo(freeSpaceDb(Math.hypot(80, 30)), 0)
  })

  it('hugs a shadow’s edge with no hover tolerance, and stands back from it by the tolerance', async () => {
    // The wall hides the UE from everything west of x = 70 at 40 m.
    const wall = box(78, -100, 80, 200, 25)
    const model = plantedModel([wall], SIDE)
    const [tight] = (await place(model)).candidates
    const [safe] = (await place(model, { hoverToleranceM: 3 })).candidates
    expect(tight.x).toBeGreaterThanOrEqual(70)
    expect(tight.x).toBeLessThan(70.6)
    expect(safe.x).toBeLessThan(74)
    for (const drifted of [{ x: safe.x - 3 }, { z: safe.z - 3 }]) {
      expect(createLosTest([wall])({ ...safe, ...drifted }, ue)).toBe(true)
    }
  })

  it('gives up a shorter hop that is in doubt for a longer one that is sure', async () => {
    const model = plantedModel([], { ...SIDE, doubt: (relay) => (relay.y < 70 ? 0.9 : 1) })
    expect((await place(model)).candidates[0].y).toBeCloseTo(70.3, 0)
  })

  it('keeps out of no-fly zones and clear of obstacles, in the candidates and the score map', async () => {
    const model = plantedModel([box(46, 58, 54, 66, 38)], SIDE)
    const { candidates, scoreMap } = await place(model, { noFly: [box(30, 0, 70, 56)], hoverToleranceM: 1 })
    for (const { x, y } of candidates) {
      expect(Math.hypot(Math.max(30 - x, 0, x - 70), Math.max(0, y - 56))).toBeGreaterThan(1)
      expect(Math.hypot(Math.max(46 - x, 0, x - 54), Math.max(58 - y, 0, y - 66))).toBeGreaterThanOrEqual(6)
    }
    const scoreAt = (x, y) => scoreMap.values[cellAt(scoreMap.grid, x, y)]
    expect([scoreAt(50, 30), scoreAt(50, 69)]).toEqual([NaN, NaN])
    expect(scoreAt(50, 80)).toBeLessThan(0)
  })

  it('serves the worst of many UEs, even one that the search’s sample misses', async () => {
    const crowd = Array.from({ length: 200 }, (_, i) => ({ x: 10 + (i % 5), y: 48 + (i % 4), z: 10 }))
    const [best] = (await place(open, { ues: [...crowd, ue], candidates: 1 })).candidates
    expect(best.score).toBeCloseTo(freeSpaceDb(50), 0)
  })

  it('covers the larger group when it can’t cover both, where the worst UE would pull it between them', async () => {
    const ues = [...[5, 10, 15].map((x) => ({ x, y: 5, z: 10 })), { x: 100, y: 100, z: 10 }]
    const thresholdDbm = TX_POWER_DBM + freeSpaceDb(60)
    const [covering] = (await place(open, { ues, score: 'coverage', thresholdDbm })).candidates
    const [fair] = (await place(open, { ues })).candidates
    expect(covering.y).toBeLessThan(35)
    expect(fair.y).toBeGreaterThan(45)
    expect(covering.score).toBeGreaterThan(50)
    expect(covering.score).toBeLessThan(75)
  })

  it('gives the rate of the stated link budget', async () => {
    const budget = { totalPowerDbm: 20, bandwidthMhz: 100, noiseFigureDb: 7, otherGainDb: 3 }
    const [best] = (await place(open, { score: 'rate', budget })).candidates
    const snrDb = 20 + 3 + freeSpaceDb(50) - (-174 + 80 + 7)
    expect(best.score / (50 * Math.log2(1 + 10 ** (snrDb / 10)))).toBeCloseTo(1, 2)
  })

  it('samples an area outdoors only', async () => {
    const model = plantedModel([box(70, 40, 80, 60, 8)], SIDE)
    const { ues } = await place(model, { ues: [], ueAreas: [box(60, 40, 90, 60)], candidates: 1 })
    expect(ues.filter(({ x }) => x > 70 && x < 80)).toEqual([])
    expect(ues.filter(({ x }) => x < 70).length / ues.length).toBeCloseTo(0.5, 1)
  })

  it('asks with the relay as the receiver where the survey’s receivers were the high end', async () => {
    const survey = linksBetween([{ x: 0, y: 0, z: 1.5 }], [{ x: 50, y: 50, z: 25 }])
    const model = plantedModel([], { ...SIDE, doubt: (tx, rx) => Number(rx.z > tx.z) })
    const request = placeRequestSchema.parse({ base, ues: [ue], candidates: 1 })
    const [best] = (await placeRelay(model, survey, request, inlineContext)).candidates
    expect(best).toMatchObject({ z: 25, backhaul: { pLos: 1 }, access: { pLos: 1 } })
    expect(best.score).toBeCloseTo(freeSpaceDb(Math.hypot(40, 15)), 0)
  })

  it('says what to change when there is nowhere to fly or no one to serve', async () => {
    await expect(place(open, { noFly: [box(-50, -50, 150, 150)] })).rejects.toThrow(/No position from 40 to 40 m/)
    await expect(place(open, { ues: [] })).rejects.toThrow(/no UE to serve/)
    await expect(place(open, { minAltitudeM: 50 })).rejects.toThrow(/is above the highest/)
  })
})

describe('the verdict', () => {
  const thresholdDbm = TX_POWER_DBM + freeSpaceDb(100)

  it('says who is served without the relay and with it, by what margin and how surely', async () => {
    // A wall hides the second UE from the base, and a roof hides the third from everything.
    const model = plantedModel([box(48, 0, 52, 100, 20), box(80, 80, 90, 90, 15)], SIDE)
    const ues = [{ x: 30, y: 50, z: 10 }, ue, { x: 85, y: 85, z: 1.5, name: 'Cellar' }]
    const { direct, candidates, warnings } = await place(model, { ues, thresholdDbm, score: 'served' })
    const [{ verdicts, relays, served, score }] = candidates
    expect(direct.map(({ served, indoors }) => [served, indoors])).toEqual([
      [true, false],
      [false, false],
      [false, true],
    ])
    expect(direct[1].marginDb).toBeCloseTo(freeSpaceDb(80) - SHADOW_DB - freeSpaceDb(100), 3)
    expect([served, ...verdicts.map(({ served }) => served)]).toEqual([2, true, true, false])
    const marginsDb = [base, ue].map((end) => freeSpaceDb(distanceM(relays[0], end)) - freeSpaceDb(100))
    const chances = marginsDb.map((db) => normalCdf(db / SPREAD_DB))
    expect([relays[0].backhaul, verdicts[1].access]).toMatchObject(
      marginsDb.map((db, i) => ({ marginDb: expect.closeTo(db, 3), probability: expect.closeTo(chances[i], 3) })),
    )
    expect(verdicts[1].probability).toBeCloseTo(chances[0] * chances[1], 3)
    expect(score).toBeCloseTo(200 / 3, 6)
    expect(warnings).toContainEqual(expect.stringMatching(/1 UE is inside a learned obstacle.*Cellar/))
  })

  it('tells indoors by given buildings where there are any', async () => {
    const request = placeRequestSchema.parse({ base, ues: [ue, { ...ue, z: 12 }], candidates: 1 })
    const { direct } = await placeRelay(open, null, request, inlineContext, [box(85, 45, 95, 55, 12)])
    expect(direct.map(({ indoors }) => indoors)).toEqual([true, false])
  })
})

describe('several relays', () => {
  // Each court sees only the sky above it, and the base sees all the sky.
  const courts = [
    [20, 20],
    [80, 20],
    [50, 85],
  ]
  const courtOf = ({ x, y }) => courts.findIndex(([east, north]) => Math.hypot(x - east, y - north) < 9)
  const mast = { x: 50, y: 50, z: 10 }
  const sees = (uav, end) => Number(end.z === mast.z || (uav.z > mast.z && courtOf(uav) === courtOf(end)))
  const model = plantedModel([], { ...SIDE, doubt: sees })
  const ues = courts.flatMap(([x, y], court) => Array.from({ length: 3 - court }, (_, i) => ({ x: x + i, y, z: 1.5 })))
  const request = { base: mast, ues, thresholdDbm: TX_POWER_DBM + freeSpaceDb(170), score: 'served', candidates: 2 }

  it('go to the largest groups, and are counted up to the target', async () => {
    const { candidates, byRelayCount, relaysNeeded } = await place(model, { ...request, relays: 2 })
    expect(candidates[0].relays.map((relay) => [courtOf(relay), relay.serves])).toEqual([
      [0, 3],
      [1, 2],
    ])
    expect(candidates[1].relays.map(courtOf)).toEqual([1, 2])
    expect(byRelayCount.slice(0, 4).map(({ served }) => served)).toEqual([0, 3, 5, 6])
    expect(byRelayCount[2].servedShare).toBe(candidates[0].servedShare)
    expect(relaysNeeded).toBe(3)
  })

  it('raise the worst UE together where no one of them could', async () => {
    const [best] = (await place(model, { ...request, relays: 3, score: 'gain' })).candidates
    expect(best.relays.map(courtOf).sort()).toEqual([0, 1, 2])
  })

  it('keep their separation, or say that there is no room', async () => {
    const [{ relays }] = (await place(open, { relays: 3, separationM: 35 })).candidates
    relays.forEach((relay, i) => expect(distanceM(relay, relays.at(i - 1))).toBeGreaterThanOrEqual(35))
    await expect(place(open, { relays: 3, separationM: 200 })).rejects.toThrow(/Only 1 relay of 3 could be placed/)
  })
})

describe('no-fly zones from GeoJSON', () => {
  const frame = { kind: 'geographic', origin: { latDeg: 0, lonDeg: 0 } }
  const polygon = (sideDeg) => ({
    type: 'Polygon',
    coordinates: [
      [
        [0, 0],
        [sideDeg, 0],
        [0, sideDeg],
        [0, 0],
      ],
    ],
  })
  const read = (...geometries) =>
    readPolygons(
      JSON.stringify({ type: 'FeatureCollection', features: geometries.map((geometry) => ({ geometry })) }),
      frame,
      'z.json',
    )

  it.each([0.001, 0.3])('reads a zone %f° across', (sideDeg) => {
    expect(read(polygon(sideDeg))[0].rings[0][2] / sideDeg).toBeCloseTo(111_319, -1)
  })

  it('refuses a file with a feature it would have to leave out', () => {
    expect(() => read(polygon(0.001), { type: 'Point', coordinates: [0, 0] })).toThrow(/1 of the features in z.json/)
  })
})
