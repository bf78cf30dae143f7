import { encode } from 'fast-png'
import { once } from 'node:events'
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { gzipSync } from 'node:zlib'
import { zxyToTileId } from 'pmtiles'

export interface Visit {
  url: string
  headers: IncomingHttpHeaders
  body: string
}

type Answer = (response: ServerResponse, visit: Visit) => unknown

/** A server on loopback that lists its visits. `answer` can be swapped, and `reset` undoes both. */
export async function startServer(usual: Answer) {
  const server = createServer(async (request, response) => {
    let body = ''
    for await (const chunk of request) body += chunk
    const visit = { url: request.url ?? '', headers: request.headers, body }
    service.visits.push(visit)
    service.answer(response, visit)
  })
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  const service = {
    server,
    host: `127.0.0.1:${(server.address() as AddressInfo).port}`,
    visits: [] as Visit[],
    answer: usual,
    usual,
    reset: () => void Object.assign(service, { visits: [], answer: usual }),
    close: () => server.close().closeAllConnections(),
  }
  return service
}

export const withStatus =
  (status: number, headers = {}, body: string | Uint8Array = ''): Answer =>
  (response) =>
    response.writeHead(status, headers).end(body)

export const hangUp: Answer = (response) => response.destroy()
export const sayNothing: Answer = () => undefined

/** The slippy map's own formulas, written apart from the app's. */
export const lonOfTile = (x: number, z: number) => (360 * x) / 2 ** z - 180
export const latOfTile = (y: number, z: number) =>
  (Math.atan(Math.sinh(Math.PI * (1 - (2 * y) / 2 ** z))) * 180) / Math.PI

/** A tile whose every pixel has the colour of the place at its centre. */
export function tilePng([z, x, y]: number[], colourAt: (latDeg: number, lonDeg: number) => number[], side = 256) {
  const data = new Uint8Array(3 * side * side)
  for (let row = 0; row < side; row++) {
    const latDeg = latOfTile(y + (row + 0.5) / side, z)
    for (let column = 0; column < side; column++)
      data.set(colourAt(latDeg, lonOfTile(x + (column + 0.5) / side, z)), 3 * (row * side + column))
  }
  return encode({ width: side, height: side, data, channels: 3 }, { zlib: { level: 1 } })
}

export const tileOf = ({ url }: Visit) => (/(\d+)\/(\d+)\/(\d+)\.png/.exec(url) ?? []).slice(1).map(Number)

export function terrarium(heightM: number) {
  const steps = Math.round(256 * (heightM + 32768))
  return [steps >> 16, (steps >> 8) & 255, steps & 255]
}

export const paintTiles =
  (colourAt: Parameters<typeof tilePng>[1], side = 256): Answer =>
  (response, visit) =>
    response.writeHead(200, { 'Content-Type': 'image/png' }).end(tilePng(tileOf(visit), colourAt, side))

/** Hills some 2 km apart, the same on both sides of the antimeridian. */
export const hillsM = (latDeg: number, lonDeg: number) =>
  600 + 40 * Math.sin(latDeg * 100 * Math.PI) * Math.cos(lonDeg * 70 * Math.PI)

/** The south, west, north and east of each box in an Overpass query. */
export const boxesOf = ({ body }: Visit) =>
  [...new Set(new URLSearchParams(body).get('data')?.match(/(?<=\()[-\d.,]+(?=\))/g))].map((box) =>
    box.split(',').map(Number),
  )

/** Overpass JSON for 4 × 4 blocks in the middle of a box. The first has no height. */
export function townReply([south, west, north, east]: number[]) {
  const elements = Array.from({ length: 16 }, (_, id) => {
    const lat = (south + north) / 2 + 0.001 * (Math.floor(id / 4) - 1.75)
    const lon = (west + east) / 2 + 0.0015 * ((id % 4) - 1.75)
    const corners = [0, 1, 3, 2, 0].map((corner) => ({
      lat: lat + 0.0004 * (corner >> 1),
      lon: ((lon + 0.0006 * (corner & 1) + 540) % 360) - 180,
    }))
    return {
      type: 'way',
      id,
      geometry: corners,
      tags: { building: 'yes', ...(id > 0 && { height: `${10 + 2 * id}` }) },
    }
  })
  return { version: 0.6, generator: 'Overpass API', elements }
}

/** Stand-ins for the three open services, and the profile's `services` that lead to them. */
export async function startOpenServices() {
  const streets = await startServer(paintTiles(() => [236, 232, 224]))
  const elevation = await startServer(paintTiles((latDeg, lonDeg) => terrarium(hillsM(latDeg, lonDeg))))
  const overpass = await startServer((response, visit) =>
    response.writeHead(200, { 'Content-Encoding': 'gzip' }).end(gzipSync(JSON.stringify(townReply(boxesOf(visit)[0])))),
  )
  const all = [streets, elevation, overpass]
  return {
    ...{ streets, elevation, overpass },
    addresses: {
      streets: `http://${streets.host}/{z}/{x}/{y}.png`,
      elevation: `http://${elevation.host}/terrarium/{z}/{x}/{y}.png`,
      overpass: `http://${overpass.host}/api/interpreter`,
    },
    visits: () => all.flatMap(({ visits }) => visits.map(({ url }) => url)),
    reset: () => all.forEach((each) => each.reset()),
    close: () => all.forEach((each) => each.close()),
  }
}
export type OpenServices = Awaited<ReturnType<typeof startOpenServices>>

const varint = (value: number): number[] =>
  value < 128 ? [value] : [(value % 128) + 128, ...varint(Math.floor(value / 128))]

/** A PMTiles 3 file with one directory and no compression. `tileType` 2 is PNG, and 1 is vector tiles. */
export function pmtilesFile(tiles: { at: number[]; bytes: Uint8Array }[], { attribution = '', tileType = 2 } = {}) {
  const sorted = tiles
    .map(({ at: [z, x, y], bytes }) => ({ id: zxyToTileId(z, x, y), bytes }))
    .sort((a, b) => a.id - b.id)
  const columns = [
    sorted.map(({ id }, i) => id - (sorted[i - 1]?.id ?? 0)),
    sorted.map(() => 1),
    sorted.map(({ bytes }) => bytes.length),
    sorted.map((_, i) => (i === 0 ? 1 : 0)),
  ]
  const directory = Buffer.from([sorted.length, ...columns.flat()].flatMap(varint))
  const parts = [
    directory,
    Buffer.from(JSON.stringify({ attribution })),
    Buffer.alloc(0),
    Buffer.concat(sorted.map(({ bytes }) => bytes)),
  ]
  const header = Buffer.alloc(127)
  header.write('PMTiles\x03')
  let offset = header.length
  for (const [index, { length }] of parts.entries()) {
    header.writeUInt32LE(offset, 8 + 16 * index)
    header.writeUInt32LE(length, 16 + 16 * index)
    offset += length
  }
  const zooms = tiles.map(({ at }) => at[0])
  header.set([1, 1, 1, tileType, Math.min(...zooms), Math.max(...zooms)], 96)
  return Buffer.concat([header, ...parts])
}
