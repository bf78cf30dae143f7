import fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import { box, plantedModel } from '../../../../tests/planted'
import { rectangle, terrainOver } from '../../../../tests/shaped-ground'
import { inlineContext } from '../../common/context'
import { InputError } from '../../common/errors'
import { addBuildings } from '../../learn/draft/heights'
import { footprintContains } from '../../world/buildings-shape'
import { createFrameTransform } from '../../world/frame'
import { cellCount, gridOver } from '../../world/grid'
import { groundHeightM } from '../../world/terrain'
import { makeExport } from './export'
import { exportRequestSchema } from './types'

vi.mock('../../model/predictor', async () => (await import('../../../../tests/planted')).plantedPredictor)

const SIDE_M = 200
const ORIGIN = { latDeg: -33.9, lonDeg: 18.4 }
const { fromLatLon } = createFrameTransform({ kind: 'geographic', origin: ORIGIN })

/** A model on some ground, whose height map is too coarse to show the buildings' corners. */
function modelOn(buildings, terrain = null) {
  const grid = gridOver(rectangle(0, 0, SIDE_M, SIDE_M), 10)
  const zeros = () => new Float32Array(cellCount(grid))
  const heights = { grid, heightM: zeros(), heightSdM: zeros(), lowestRayM: zeros() }
  addBuildings(heights, buildings, terrain)
  return { ...plantedModel([], { doubt: () => 0.5 }), method: 'auto', channel: { terrain }, heights }
}

async function exported(model, buildings, request) {
  const parsed = exportRequestSchema.parse({ origin: ORIGIN, ...request })
  const files = await makeExport(model, null, parsed, inlineContext, buildings)
  return files.map(({ suffix, bytes }) => ({ suffix, text: new TextDecoder().decode(bytes) }))
}

/** The items of either format as rows of command, frame and seven parameters, after the home position. */
function read({ suffix, text }) {
  if (suffix.endsWith('.plan')) {
    const { plannedHomePosition, items } = JSON.parse(text).mission
    return { home: plannedHomePosition, rows: items.map(({ command, frame, params }) => [command, frame, ...params]) }
  }
  const [home, ...rows] = text
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t').map(Number))
  return { home: home.slice(8, 11), rows: rows.map((row) => [row[3], row[2], ...row.slice(4, 11)]) }
}

/** What an autopilot would fly between the climb and the landing, above sea level. */
function flownBy(file) {
  const { home, rows } = read(file)
  return rows
    .filter(([command, frame]) => frame === 3 && command !== 21)
    .map((row) => ({ ...fromLatLon(row[6], row[7]), z: home[2] + row[8] }))
}

function* pointsAlong(track, stepM) {
  for (const [i, to] of track.entries()) {
    const from = track[i - 1] ?? to
    const steps = Math.max(1, Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / stepM))
    const at = (axis, step) => from[axis] + ((to[axis] - from[axis]) * step) / steps
    for (let step = 0; step <= steps; step++) yield { x: at('x', step), y: at('y', step), z: at('z', step) }
  }
}

/** A rectangle that is turned about its centre, with its own distance function to check against. */
function slab({ x, y, halfU, halfV, turn, heightM }) {
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)]
  const corners = [-1, -1, 1, -1, 1, 1, -1, 1].map((sign, i) => sign * (i % 2 ? halfV : halfU))
  const ring = corners.map((own, i) =>
    i % 2 ? y + corners[i - 1] * sin + own * cos : x + own * cos - corners[i + 1] * sin,
  )
  const distanceM = (at) => {
    const [u, v] = [(at.x - x) * cos + (at.y - y) * sin, (at.y - y) * cos - (at.x - x) * sin]
    return Math.hypot(Math.max(0, Math.abs(u) - halfU), Math.max(0, Math.abs(v) - halfV))
  }
  return { rings: [ring], heightM, x, y, distanceM }
}

describe('exported legs', () => {
  const metres = (min, max) => fc.noBias(fc.integer({ min: 10 * min, max: 10 * max })).map((tenths) => tenths / 10)
  const spot = { x: metres(0, SIDE_M), y: metres(0, SIDE_M) }
  const slabs = (longestM, minLength, maxLength) =>
    fc.array(
      fc
        .record({
          ...spot,
          halfU: metres(0.2, longestM),
          halfV: metres(0.2, 12),
          turn: metres(0, 3),
          heightM: metres(10, 90),
        })
        .map(slab),
      { minLength, maxLength },
    )
  const site = fc.record({
    buildings: slabs(30, 4, 12),
    noFly: slabs(60, 1, 3),
    hillM: fc.option(metres(3, 25), { freq: 3 }),
    start: fc.record({ ...spot, z: fc.constant(0) }),
    ue: fc.record({ ...spot, z: fc.constant(1.5) }),
    minAltitudeM: metres(15, 40),
    rangeM: fc.oneof(fc.constant(0), metres(2, 50)),
    clearanceM: metres(0, 10),
    isSurvey: fc.boolean(),
    format: fc.constantFrom('plan', 'waypoints'),
  })

  it('are never in a no-fly zone, under their clearance or outside the altitude limits', async () => {
    const seen = { missions: 0, turns: 0 }
    async function check({ hillM, start, ue, minAltitudeM, rangeM, clearanceM, isSurvey, format, ...drawn }) {
      const [buildings, noFly] = [drawn.buildings, drawn.noFly].map((all) =>
        all.filter((each) => each.distanceM(start) > 6),
      )
      const hills = (x, y) => 500 + hillM * Math.sin(x / 35) * Math.cos(y / 50)
      const terrain = hillM && terrainOver(rectangle(-150, -150, 350, 350), 10, hills)
      const airspace = { start, noFly, minAltitudeM, maxAltitudeM: minAltitudeM + rangeM, clearanceM }
      const asked = isSurvey
        ? { what: 'waypoints', suggest: { ...airspace, count: 5, ues: [ue, start] } }
        : { what: 'placement', place: { ...airspace, base: ue, ues: [ue], candidates: 1, hoverToleranceM: 0 } }
      const files = await exported(modelOn(buildings, terrain), buildings, { ...asked, format }).catch((error) => {
        if (error instanceof InputError && /no mission/.test(error.message)) return []
        throw error
      })
      for (const track of files.map(flownBy)) {
        seen.missions++
        seen.turns += track.length - (isSurvey ? 7 : 2)
        // Straight legs can't hold one height above hills.
        const slackM = terrain && rangeM === 0 ? 0.6 : terrain ? 0.05 : 0.01
        const faults = [...pointsAlong(track, 0.2)].filter((at) => {
          const aboveM = at.z - groundHeightM(terrain, at.x, at.y)
          const isTooNear = (building) =>
            building.distanceM(at) <= clearanceM &&
            at.z < groundHeightM(terrain, building.x, building.y) + building.heightM + clearanceM - 0.01
          return (
            noFly.some((zone) => zone.distanceM(at) < 1.99) ||
            buildings.some(isTooNear) ||
            Math.abs(aboveM - minAltitudeM - rangeM / 2) > rangeM / 2 + slackM
          )
        })
        expect(faults.slice(0, 1)).toEqual([])
      }
    }
    const numRuns = 40
    await fc.assert(fc.asyncProperty(site, check), { seed: 16, numRuns, endOnFailure: true })
    // Refusing every mission, or meeting nothing on the way, would pass too.
    expect(seen.missions).toBeGreaterThan(0.6 * numRuns)
    expect(seen.turns).toBeGreaterThan(2 * seen.missions)
  })
})

describe('a mission file', () => {
  const slope = terrainOver(rectangle(-150, -150, 350, 350), 10, (x) => 100 + x / 10)
  const limits = { minAltitudeM: 40, maxAltitudeM: 40 }
  const place = { base: { x: 20, y: 100, z: 10 }, ues: [{ x: 180, y: 100, z: 10 }], candidates: 1, ...limits }
  const zone = box(50, 80, 60, 120)

  it('is a QGroundControl plan that climbs, turns, holds at the relay above the take-off, and is fenced', async () => {
    const request = { what: 'placement', format: 'plan', place: { ...place, noFly: [zone], speedMps: 8 } }
    const [file] = await exported(modelOn([], slope), null, request)
    const plan = JSON.parse(file.text)
    expect(plan).toMatchObject({
      ...{ fileType: 'Plan', version: 1, mission: { version: 2, hoverSpeed: 8 } },
      geoFence: { version: 2, circles: [], polygons: [{ inclusion: false, version: 1 }] },
      rallyPoints: { version: 2, points: [] },
      beamscape: { caution: expect.stringMatching(/not a survey to fly by.*No autopilot has flown/) },
    })
    const { home, rows } = read(file)
    expect(home[2]).toBeCloseTo(102, 3)
    expect(rows.map(([command]) => command).join()).toMatch(/^22,178,(16,)+17$/)
    expect([rows[0][8], rows[1][3]]).toEqual([40, 8])
    expect(rows.at(-1)[8]).toBeCloseTo(40 + (flownBy(file).at(-1).x - 20) / 10, 2)
    const fence = plan.geoFence.polygons[0].polygon.map(([lat, lon]) => fromLatLon(lat, lon))
    expect(fence.flatMap(({ x, y }) => [x, y].map(Math.round))).toEqual([50, 120, 60, 120, 60, 80, 50, 80])
  })

  it('is the same survey as a MAVLink list, which holds at each waypoint and lands at home', async () => {
    const suggest = { ...limits, count: 3, dwellS: 25, start: { x: 20, y: 100, z: 0 }, ues: place.ues }
    const [[list], [plan]] = await Promise.all(
      ['waypoints', 'plan'].map((format) => exported(modelOn([]), null, { what: 'waypoints', format, suggest })),
    )
    const [header, ...lines] = list.text.trim().split('\n')
    expect(header).toBe('QGC WPL 110')
    lines.forEach((line, i) => expect(line).toMatch(new RegExp(`^${i}\t${Number(i === 0)}(\t-?[\\d.]+){9}\t1$`)))
    const { home, rows } = read(list)
    expect(rows).toEqual(read(plan).rows.map((row) => row.map((value) => value ?? 0)))
    expect(rows.map(([command, , holdS]) => `${command} ${holdS}`).join()).toBe('22 0,16 25,16 25,16 25,16 0,21 0')
    expect(rows.at(-1).slice(6)).toEqual([home[0], home[1], 0])
  })

  it('is one for each relay', async () => {
    const request = { what: 'placement', format: 'plan', place: { ...place, relays: 3 } }
    const files = await exported(modelOn([]), null, request)
    expect(files.map(({ suffix }) => suffix)).toEqual(['.plan', '-relay-2.plan', '-relay-3.plan'])
    expect(new Set(files.map((file) => flownBy(file).at(-1).x)).size).toBeGreaterThan(1)
  })

  it('fences a flight into the hole of a zone that surrounds it', async () => {
    const ring = { rings: [box(-500, -500, 700, 700).rings[0], box(0, 0, 200, 200).rings[0]] }
    const [file] = await exported(modelOn([]), null, {
      what: 'placement',
      format: 'plan',
      place: { ...place, noFly: [ring] },
    })
    const [{ inclusion, polygon }] = JSON.parse(file.text).geoFence.polygons
    expect([inclusion, footprintContains([polygon.flat()], ...read(file).home.slice(0, 2))]).toEqual([true, true])
    expect(fromLatLon(...polygon[0]).y).toBeCloseTo(200, 2)
  })

  it('counts altitudes from a roof only where there is one', async () => {
    const buildings = [box(10, 90, 30, 110, 15)]
    const climbM = async (start) => {
      const request = { what: 'placement', format: 'plan', place: { ...place, start } }
      return read((await exported(modelOn(buildings), buildings, request))[0]).rows[0][8]
    }
    expect([await climbM({ x: 20, y: 100, z: 15 }), await climbM({ x: 20, y: 20, z: 15 })]).toEqual([25, 40])
    await expect(climbM({ x: 20, y: 100, z: 0 })).rejects.toThrow(/start is inside a building.*no mission/)
  })

  it('is refused where there is no route, or no place on Earth', async () => {
    const walled = { what: 'placement', format: 'plan', place: { ...place, noFly: [box(40, -999, 45, 999)] } }
    await expect(exported(modelOn([]), null, walled)).rejects.toThrow(/No clear route to the best position/)
    const second = { ...walled, place: { ...walled.place, candidates: 2 }, candidate: 1 }
    await expect(exported(modelOn([]), null, second)).rejects.toThrow(/No clear route to position 2/)
    await expect(exported(modelOn([]), null, { ...walled, origin: null })).rejects.toThrow(/--origin/)
  })
})
