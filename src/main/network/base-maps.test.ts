import fc from 'fast-check'
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, describe, expect, test } from 'vitest'
import { damaged } from '../../../tests/ground-files'
import { HERE, passTime, useOnlineBackend } from '../../../tests/online'
import { hangUp, pmtilesFile, tilePng, withStatus } from '../../../tests/open-services'
import { InputError } from '../../core/common/errors'
import { createRng } from '../../core/common/random'
import { hostOfTiles, tileAddress } from './address'
import { TileCache } from './tile-cache'

const app = useOnlineBackend()
const [HOUR_MS, DAY_MS] = [3_600_000, 86_400_000]
const pngOf = (shade: number, side = 4) => tilePng([0, 0, 0], () => [shade, shade, shade], side)
const PNG = pngOf(1)

const tile = (at = [3, 4, 2], more = {}) => {
  const [z, x, y] = at
  const id = app.backend.state.network.baseMapId ?? 'osm'
  return app.call('baseMaps/tile', { id, tile: { z, x, y }, place: HERE, keptOnly: false, ...more })
}

describe('an address', () => {
  test.each([
    ['https://t.example/{z}/{x}/{y}.png?key=1', 'https://t.example/3/3/5.png?key=1'],
    [' https://{s}.t.example/{zoom}/{X}/{-y}{r}.jpg ', 'https://a.t.example/3/3/2.jpg'],
    ['https://m{1-4}.t.example/%7Bz%7D/%7Bx%7D/%7By%7D', 'https://m1.t.example/3/3/5'],
    ['http://t.example/wmts/{TileMatrix}/{TileRow}/{TileCol}', 'http://t.example/wmts/3/5/3'],
    ['https://t.example/a{q}.jpeg', 'https://t.example/a213.jpeg'],
  ])('%s is filled in', (template, filled) => expect(tileAddress(template, { z: 3, x: 3, y: 5 }).href).toBe(filled))

  test.each([
    ['t.example/{z}/{x}/{y}', 'must start with https://'],
    ['file:///tiles/{z}/{x}/{y}', 'must start with https://'],
    ['https://t.example/3/4/2.png', 'needs {z}, {x} and {y}'],
    ['https://t.example/{z}/{x}/{y}?key={apikey}', 'has {apikey}'],
    ['https://t{x}.example/{z}/{y}', 'must come after the host'],
  ])('%s is refused', (template, message) => expect(() => hostOfTiles(template)).toThrow(message))

  test('that is damaged gives a host or a message', () => {
    const [whole, rng] = [Buffer.from('https://me:pw@{s}.t.example:81/{z}/{x}/{-y}.png?k=%20'), createRng(3)]
    const outcomes = Array.from({ length: 500 }, (_, round) => {
      try {
        return hostOfTiles(damaged(whole, round, rng).toString()) && 'host'
      } catch (error) {
        return error instanceof InputError ? 'message' : error
      }
    })
    expect(new Set(outcomes)).toEqual(new Set(['host', 'message']))
  })

  test('that is mistyped in the settings file is refused, and not replaced by the public one', async () => {
    const file = join(app.dir, 'profile/settings.json')
    writeFileSync(
      file,
      JSON.stringify({ services: { ...app.services.addresses, streets: 'tiles' }, baseMaps: [7], consents: 7 }),
    )
    await app.relaunch()
    expect(app.backend.state.network).toMatchObject({ baseMaps: [{ id: 'osm', host: '' }], consents: [] })
    expect((await tile()).trouble.message).toContain('no web address')
    await expect(app.call('network/setServices', { overpass: 'x' })).rejects.toThrow('Overpass server: That is no')
  })
})

describe('a tile from a server', () => {
  beforeEach(() => app.allowAll())
  const useOwnServer = () => app.call('baseMaps/addServer', { address: app.services.addresses.streets })

  test.each([
    ['max-age', { 'Cache-Control': 'public, s-maxage=9, max-age=7200', Age: '3600' }, HOUR_MS],
    ['Expires', { Date: 'Mon, 01 Jan 2001 00:00:00 GMT', Expires: 'Mon, 01 Jan 2001 02:00:00 GMT' }, 2 * HOUR_MS],
    ['a week, if it has no expiry', {}, 7 * DAY_MS],
  ])('is kept across launches for %s, and then revalidated', async (_, headers, keptMs) => {
    const { streets } = app.services
    await useOwnServer()
    passTime(0)
    streets.answer = withStatus(200, { ...headers, ETag: '"one"' }, PNG)
    await tile()
    await app.relaunch()
    passTime(keptMs - 1000)
    await tile()
    expect(streets.visits).toHaveLength(1)
    passTime(2000)
    streets.answer = withStatus(304, headers)
    for (let again = 0; again < 2; again++)
      expect(await tile()).toEqual({ picture: { bytes: PNG, levelsUp: 0 }, trouble: null })
    expect(streets.visits.map(({ headers }) => [headers['if-none-match'], headers['cache-control']])).toEqual([
      [undefined, undefined],
      ['"one"', undefined],
    ])
  })

  test('is kept for at least a week from OpenStreetMap, and not at all with no-store from another', async () => {
    const { streets } = app.services
    streets.answer = withStatus(200, { 'Cache-Control': 'max-age=60' }, PNG)
    await tile()
    passTime(7 * DAY_MS - HOUR_MS)
    await tile()
    expect(streets.visits).toHaveLength(1)
    await app.call('network/clearCache')
    await useOwnServer()
    streets.answer = withStatus(200, { 'Cache-Control': 'no-store' }, PNG)
    expect((await tile()).picture.bytes).toEqual(PNG)
    expect((await app.call('network/settings')).cacheBytes).toBe(0)
  })

  test('out of reach is the expired one, or part of a coarser one', async () => {
    const { streets } = app.services
    streets.answer = withStatus(200, {}, PNG)
    await tile()
    passTime(30 * DAY_MS)
    expect(await tile([3, 4, 2], { keptOnly: true })).toMatchObject({ picture: { levelsUp: 0 }, trouble: null })
    expect(await tile([3, 4, 3], { keptOnly: true })).toMatchObject({ picture: null, trouble: { kind: 'unasked' } })
    expect(streets.visits).toHaveLength(1)
    streets.answer = hangUp
    expect(await tile()).toMatchObject({ picture: { bytes: PNG, levelsUp: 0 }, trouble: { kind: 'unreachable' } })
    expect(await tile([5, 19, 8])).toMatchObject({ picture: { bytes: PNG, levelsUp: 2 } })
  })

  test.each([404, 204])('that is missing (%i) is no trouble, and is not asked for again at once', async (status) => {
    app.services.streets.answer = withStatus(status)
    for (let again = 0; again < 2; again++) expect(await tile()).toEqual({ picture: null, trouble: null })
    expect(app.services.streets.visits).toHaveLength(1)
  })

  test.each([
    ['a login page', withStatus(200, {}, '<html>Log in</html>'), 'something other than'],
    [
      'a drawing with a script',
      withStatus(200, {}, '<svg width="9" height="9"><script/></svg>'),
      'something other than',
    ],
    ['a huge picture', withStatus(200, {}, Buffer.from(PNG).fill(1, 17, 18)), 'up to 2048 pixels'],
    ['over 4 MB', (response) => response.writeHead(200, { 'Content-Length': 4e6 + 1 }).flushHeaders(), 'limit of 4 MB'],
  ])('that is %s is refused, and not kept', async (_, answer, message) => {
    app.services.streets.answer = answer
    expect(await tile()).toEqual({
      picture: null,
      trouble: { kind: 'invalid', message: expect.stringContaining(message) },
    })
    expect((await app.call('network/settings')).cacheBytes).toBe(0)
  })
})

describe('the cache', () => {
  const urlOf = (name: unknown) => new URL(`https://t.example/${name}`)
  const entry = { bytes: PNG, expiresAtMs: 1 }

  test('keeps the tiles that were used last, within its size, and a new launch counts them', async () => {
    let run = 0
    const steps = fc.array(fc.tuple(fc.constantFrom('get', 'put'), fc.nat(5)), { maxLength: 25 })
    await fc.assert(
      fc.asyncProperty(steps, async (steps) => {
        const folder = join(app.dir, `cache-${run++}`)
        const cache = new TileCache(folder, 3 * 4096)
        let recent = []
        for (const [step, name] of steps) {
          if (step === 'put') await cache.put(urlOf(name), entry)
          else expect(await cache.get(urlOf(name))).toEqual(recent.includes(name) ? entry : null)
          if (step === 'put' || recent.includes(name))
            recent = [...recent.filter((each) => each !== name), name].slice(-3)
        }
        expect(await new TileCache(folder).sizeBytes()).toBe(4096 * recent.length)
      }),
      { numRuns: 20 },
    )
  })

  test('takes a damaged file, or a folder that it cannot write, for a miss', async () => {
    const cache = new TileCache(join(app.dir, 'cache'))
    await cache.put(urlOf('a'), entry)
    const path = join(app.dir, 'cache', readdirSync(join(app.dir, 'cache'))[0])
    const [whole, rng] = [readFileSync(path), createRng(5)]
    for (let round = 0; round < 100; round++) {
      const bytes = damaged(whole, round, rng)
      writeFileSync(path, bytes)
      expect(await cache.get(urlOf('a'))).toEqual(bytes.equals(whole) ? entry : null)
    }
    const blocked = new TileCache(join(path, 'cache'))
    await blocked.put(urlOf('a'), entry)
    expect(await blocked.get(urlOf('a'))).toBeNull()
  })
})

describe('a PMTiles file', () => {
  const TILES = [
    [2, 2, 1],
    [3, 4, 2],
    [3, 5, 2],
  ].map((at, index) => ({ at, bytes: pngOf(index) }))
  const WHOLE = pmtilesFile(TILES, { attribution: '<a href="https://t.example">&copy; Survey &amp; Sons</a>' })

  async function add(bytes: Uint8Array, path = join(app.dir, 'town.pmtiles')) {
    writeFileSync(path, bytes)
    await app.call('baseMaps/addFile', { file: await app.backend.files.add(path) })
    return app.backend.state.network.baseMaps.at(-1)
  }

  test('gives its tiles and its credit with no consent, and says when it has gone', async () => {
    const added = await add(WHOLE)
    expect(added).toMatchObject({ name: 'town', credit: '© Survey & Sons', host: null, minZoom: 2, maxZoom: 3 })
    expect((await tile([3, 5, 2])).picture).toEqual({ bytes: TILES[2].bytes, levelsUp: 0 })
    expect((await tile([3, 5, 3])).picture).toEqual({ bytes: TILES[0].bytes, levelsUp: 1 })
    expect(await tile([3, 0, 0])).toEqual({ picture: null, trouble: null })
    rmSync(join(app.dir, 'town.pmtiles'))
    expect((await tile()).trouble.message).toContain('there is no such file')
    writeFileSync(join(app.dir, 'town.pmtiles'), WHOLE)
    await app.call('baseMaps/remove', { id: added.id })
    expect([app.backend.state.network.baseMapId, existsSync(join(app.dir, 'town.pmtiles'))]).toEqual([null, true])
  })

  test('that was uploaded outlasts the launch, and goes when it is removed', async () => {
    const { id } = await add(WHOLE, await app.backend.files.scratchPath('town.pmtiles'))
    await app.relaunch()
    expect((await tile()).picture.bytes).toEqual(TILES[1].bytes)
    await app.call('baseMaps/remove', { id })
    expect(readdirSync(join(app.dir, 'profile/base-maps'))).toEqual([])
  })

  test('of vector tiles, cut short, or with endless entries is refused', async () => {
    await expect(add(pmtilesFile(TILES, { tileType: 1 }))).rejects.toThrow('holds vector tiles')
    for (const bytes of [
      WHOLE.subarray(0, -1),
      Buffer.from(WHOLE).fill(255, 127, 132),
      Buffer.from('SQLite format 3'),
      Buffer.alloc(0),
    ])
      await expect(add(bytes)).rejects.toThrow('town.pmtiles is damaged or cut short')
    expect(app.backend.state.network.baseMaps).toHaveLength(1)
  })

  test('that is damaged gives tiles or a message', async () => {
    const rng = createRng(7)
    let refused = 0
    for (let round = 0; round < 150; round++) {
      const added = await add(damaged(WHOLE, round, rng)).catch((error) => {
        expect(error, `round ${round}: ${error.stack}`).toBeInstanceOf(InputError)
        refused++
      })
      if (!added) continue
      for (const { at } of TILES) expect((await tile(at)).trouble?.message ?? 'damaged').toContain('damaged')
      await app.call('baseMaps/remove', { id: added.id })
    }
    expect(refused).toBeGreaterThan(30)
    expect(refused).toBeLessThan(150)
  })
})
