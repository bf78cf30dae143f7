import { decode, encode } from 'fast-png'
import { strFromU8, unzipSync } from 'fflate'
import fc from 'fast-check'
import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { damaged } from '../../../tests/ground-files'
import { HERE, useOnlineBackend } from '../../../tests/online'
import {
  boxesOf,
  hillsM,
  paintTiles,
  terrarium,
  tileOf,
  tilePng,
  townReply,
  withStatus,
} from '../../../tests/open-services'
import { InputError } from '../../core/common/errors'
import { createRng } from '../../core/common/random'
import { createFrameTransform } from '../../core/world/frame'
import { areaRefusal, squareAround } from '../../core/world/open/area'
import { buildingsOfReply } from '../../core/world/open/overpass'
import { decodeTerrarium, elevationTiles } from '../../core/world/open/terrarium'
import { groundHeightM, heightRangeOf } from '../../core/world/terrain'
import { CancelledError } from '../pool/job'
import { summarise } from '../session/summary'

const app = useOnlineBackend()
const projectNow = () => app.backend.session.project

async function download({ centre = HERE, sideM = 600, fresh = false, ...more } = {}, options = {}) {
  await app.allowAll(centre)
  return app.call(
    'ground/download',
    { where: { centre, sideM, fresh }, terrain: true, buildings: true, ...more },
    options,
  )
}

async function saved(path: string, input?: unknown) {
  let file
  await app.call(path, input, {
    send: ({ kind, id }) => kind === 'download' && (file = app.backend.files.downloadPath(id)),
  })
  return file
}

test.each([HERE, { latDeg: -16.8, lonDeg: 179.999 }, { latDeg: 78.2, lonDeg: -15.6 }])(
  'terrain and buildings land where they are on Earth, at %o',
  async (centre) => {
    const { failures } = await download({ centre })
    const [{ terrain, frame, warnings }] = projectNow().terrains
    const { toLatLon, fromLatLon } = createFrameTransform(frame)
    for (let x = -700; x <= 700; x += 70) {
      for (let y = -700; y <= 700; y += 70) {
        const { latDeg, lonDeg } = toLatLon(x, y)
        // Half a pixel out of place would be up to 0.8 m.
        expect(Math.abs(groundHeightM(terrain, x, y) - hillsM(latDeg, lonDeg))).toBeLessThan(0.15)
      }
    }
    const boxes = boxesOf(app.services.overpass.visits[0])
    expect(boxes).toHaveLength(centre.lonDeg > 179 ? 2 : 1)
    for (const { latDeg, lonDeg } of [toLatLon(-390, -390), toLatLon(390, 390)])
      expect(
        boxes.some(([south, west, north, east]) => south < latDeg && latDeg < north && west < lonDeg && lonDeg < east),
      ).toBe(true)
    const [corner] = townReply(boxes[0]).elements[3].geometry
    const { x, y } = fromLatLon(corner.lat, corner.lon)
    const { rings, heightM } = projectNow().buildings[0].buildings[3]
    expect([rings[0][0], rings[0][1], heightM, failures, warnings]).toEqual([x, y, 16, [], []])
  },
)

test('no area needs more than 49 tiles, and all are in the world', () =>
  fc.assert(
    fc.property(
      fc.integer({ min: -84, max: 84 }),
      fc.integer({ min: -180, max: 180 }),
      fc.integer({ min: 100, max: 2e5 }),
      (latDeg, lonDeg, sideM) => {
        const area = squareAround({ latDeg, lonDeg }, sideM)
        fc.pre(areaRefusal(area, 'terrain') === null)
        const { tiles } = elevationTiles(area)
        return tiles.length <= 49 && tiles.every(({ z, x, y }) => Math.min(x, y) >= 0 && Math.max(x, y) < 2 ** z)
      },
    ),
  ))

test('without consent, or beyond a limit, it is refused before any request', async () => {
  const where = { centre: HERE, sideM: 600, fresh: false }
  await expect(app.call('ground/download', { where, terrain: true, buildings: true })).rejects.toThrow(
    'have not allowed',
  )
  await expect(download({ sideM: 7100 })).rejects.toThrow(
    'The area is 51 km², and buildings are downloaded for up to 50 km²',
  )
  await expect(download({ sideM: 1e9, buildings: false })).rejects.toThrow('the limit is 200 km a side')
  await expect(download({ centre: { latDeg: 90, lonDeg: 0 } })).rejects.toThrow('beyond 85°')
  await expect(download({ terrain: false, buildings: false })).rejects.toThrow('Choose terrain, buildings or both')
  expect(app.services.visits()).toEqual([])
})

test('the sea floor becomes water unless told otherwise, and tiles are asked for once', async () => {
  const { elevation } = app.services
  elevation.answer = paintTiles((_, lonDeg) => terrarium(lonDeg < HERE.lonDeg ? -80 : 12.5), 512)
  const { warnings } = await download({ buildings: false }).then(() => projectNow().terrains[0])
  const asked = elevation.visits.length
  await download({ buildings: false, flood: false })
  expect(projectNow().terrains.map(({ terrain }) => heightRangeOf(terrain))).toEqual([
    { lowestM: 0, highestM: 12.5 },
    { lowestM: -80, highestM: 12.5 },
  ])
  expect(warnings).toEqual([
    expect.stringMatching(/^(49|50|51) % of the terrain lies below sea level, and was taken as water/),
  ])
  expect(elevation.visits).toHaveLength(asked)
})

test('a missing tile is a hole that is filled and reported', async () => {
  const { elevation } = app.services
  const [first] = elevationTiles(squareAround(HERE, 8000)).tiles.slice(6)
  elevation.answer = (response, visit) =>
    (tileOf(visit).join() === [first.z, first.x, first.y].join() ? withStatus(404) : withStatus(200, {}, FLAT))(
      response,
      visit,
    )
  const FLAT = tilePng([0, 0, 0], () => terrarium(70))
  await download({ sideM: 8000, buildings: false })
  const [{ terrain, warnings }] = projectNow().terrains
  expect(warnings).toEqual([expect.stringContaining('has holes')])
  expect(heightRangeOf(terrain).lowestM).toBeCloseTo(70, 2)
})

test('a footprint that cannot be read is counted in a warning', async () => {
  const { elements } = townReply([47.05, 9.44, 47.05, 9.44])
  app.services.overpass.answer = withStatus(200, {}, JSON.stringify({ elements: [...elements, { type: 'way' }] }))
  expect((await download({ terrain: false })).warnings[0]).toContain('not being valid polygons: 1')
})

describe('if one part fails, the other is kept', () => {
  const json = (reply: object) => withStatus(200, {}, JSON.stringify(reply))
  test.each([
    ['too many requests from you', withStatus(429)],
    ['is busy or down (HTTP 504)', withStatus(504)],
    ['HTTP 400', withStatus(400)],
    ['HTTP 404', withStatus(404)],
    [
      'gave up on the buildings',
      json({ ...townReply([47, 9, 47, 9]), remark: 'runtime error: Query timed out in "print"' }),
    ],
    ['has no buildings in this area', json({ elements: [] })],
    ['nothing that can be read', json({ elements: [{ type: 'way' }] })],
    ['is not Overpass JSON', withStatus(200, {}, '<html>Too busy</html>')],
    ['over the limit of 100 MB', (response) => response.writeHead(200, { 'Content-Length': 1e8 + 1 }).flushHeaders()],
  ])('Overpass: %s', async (message, answer) => {
    app.services.overpass.answer = answer
    expect(await download()).toMatchObject({ buildingsId: null, failures: [expect.stringContaining(message)] })
    expect([projectNow().terrains.length, app.services.overpass.visits.length]).toEqual([1, 1])
  })

  test.each([
    ['refused the request', withStatus(403)],
    ['has no elevation tiles for this area', withStatus(404)],
    [
      'is no Terrarium tile',
      withStatus(200, {}, encode({ width: 256, height: 256, channels: 1, data: new Uint8Array(256 ** 2) })),
    ],
    ['holds only no-data', paintTiles(() => [236, 232, 224])],
  ])('elevation: %s', async (message, answer) => {
    app.services.elevation.answer = answer
    expect(await download()).toMatchObject({ terrainId: null, failures: [expect.stringContaining(message)] })
    expect(summarise(app.backend.session).buildings).toMatchObject([{ count: 16, bounds: { minX: -300, maxY: 300 } }])
  })
})

test('a failed or cancelled start from a place leaves the open project as it was', async () => {
  const { elevation, overpass } = app.services
  await download({ terrain: false })
  const before = projectNow()
  elevation.answer = overpass.answer = withStatus(500)
  await expect(download({ fresh: true })).rejects.toThrow(/^No terrain: .* No buildings: /)
  elevation.reset()
  const stop = new AbortController()
  overpass.answer = () => stop.abort()
  await expect(download({ fresh: true }, { signal: stop.signal })).rejects.toThrow(CancelledError)
  expect(projectNow()).toBe(before)
  await download({ fresh: true, buildings: false })
  expect(projectNow()).toMatchObject({ buildings: [], terrains: [{}] })
})

test('credits outlast their ground and a save, and reach the report and each export; no host does', async () => {
  const { buildingsId, terrainId } = await download()
  const { id: modelId } = await app.call('models/draft', { buildingsId, terrainId, radio: { frequencyGhz: 3.5 } })
  await app.call('items/remove', { kind: 'buildings', id: buildingsId })
  const path = await saved('project/save')
  expect(
    Object.values(unzipSync(readFileSync(path)))
      .map((bytes) => strFromU8(bytes, true))
      .join(),
  ).not.toContain('127.0.0.1')
  await app.call('project/open', { file: await app.backend.files.add(path) })
  expect(projectNow().terrains[0].credits[0].short).toContain('Mapzen')

  const map = { sites: [{ x: 0, y: 0, z: 40 }], pixelsAcross: 8 }
  expect(readFileSync(await saved('exports/report', { modelId, map }), 'utf8')).toMatch(
    /Open Database License.*U.S. Geological Survey/,
  )
  for (const format of ['geotiff', 'kmz', 'png', 'asc', 'csv', 'geojson']) {
    const bytes = readFileSync(await saved('exports/save', { modelId, request: { what: 'map', format, map } }))
    const files = bytes.toString('latin1', 0, 2) === 'PK' ? unzipSync(bytes) : { bytes }
    expect(
      Object.values(files)
        .map((each) => strFromU8(each))
        .join(),
      format,
    ).toMatch(/OpenStreetMap contributors.*Mapzen/)
    // The credits are lines under "Uncalibrated draft".
    const legend = Object.keys(files).find((name) => name.endsWith('legend.png'))
    if (format === 'png') expect(decode(files[legend]).height).toBeGreaterThan(124 + 2 * 28)
  }
})

test('a map that counts outdoor ground credits buildings that came after its model', async () => {
  const { terrainId } = await download()
  const { id: modelId } = await app.call('models/draft', { terrainId, radio: { frequencyGhz: 3.5 } })
  for (const outdoorOnly of [false, true]) {
    const map = { sites: [{ x: 0, y: 0, z: 40 }], pixelsAcross: 8, outdoorOnly }
    const path = await saved('exports/save', { modelId, request: { what: 'map', format: 'geojson', map } })
    expect(readFileSync(path, 'utf8').includes('OpenStreetMap')).toBe(outdoorOnly)
  }
})

test.each([
  [
    'elevation tile',
    tilePng([13, 4310, 2879], (...at) => terrarium(hillsM(...at))),
    (bytes) => decodeTerrarium(bytes, 'It').heightM,
  ],
  [
    'reply of Overpass',
    Buffer.from(JSON.stringify(townReply([47.05, 9.44, 47.05, 9.44]))),
    (bytes) =>
      buildingsOfReply(squareAround(HERE, 600), { host: 'it', bytes }).buildings.flatMap(({ rings }) => rings.flat()),
  ],
])('a damaged %s gives numbers or a message', (_, whole, read) => {
  const rng = createRng(11)
  let refused = 0
  for (let round = 0; round < 200; round++) {
    let numbers = [0]
    try {
      numbers = read(damaged(whole, round, rng))
    } catch (error) {
      expect(error, `round ${round}: ${error.stack}`).toBeInstanceOf(InputError)
      refused++
    }
    expect(numbers.every(Number.isFinite)).toBe(true)
  }
  expect(refused).toBeGreaterThan(40)
})
