import { zipSync, strToU8 } from 'fflate'
import { inlineContext } from '../src/core/common/context'
import { createRng } from '../src/core/common/random'
import { importSurvey } from '../src/core/survey/import'
import { importOptionsSchema } from '../src/core/survey/options'

export type Table = (string | number)[][]

/** The power gain of each beam of an N×N array that faces down, from the sum over its elements. */
export function beamGains(dx, dy, dz, yawDeg = 0, side = 8) {
  const [sin, cos] = [Math.sin((yawDeg * Math.PI) / 180), Math.cos((yawDeg * Math.PI) / 180)]
  const [u, v] = [dx * cos - dy * sin, dx * sin + dy * cos].map((along) => along / Math.hypot(dx, dy, dz))
  const line = (cosine, beam) => {
    const phases = Array.from({ length: side }, (_, n) => Math.PI * n * (cosine - (2 * beam - side + 1) / side))
    const sum = (part) => phases.reduce((total, phase) => total + part(phase), 0)
    return (sum(Math.cos) ** 2 + sum(Math.sin) ** 2) / side
  }
  const [east, north] = [u, v].map((cosine) => Array.from({ length: side }, (_, beam) => line(cosine, beam)))
  return north.flatMap((gain) => east.map((other) => gain * other))
}

/** A vector (east, north, up) along the right wing, the nose and the top of a platform that faces north, tilted. */
function seenTilted([east, north, up], pitchDeg, rollDeg): [number, number, number] {
  const [pitch, roll] = [pitchDeg, rollDeg].map((angleDeg) => (angleDeg * Math.PI) / 180)
  const overLevelWings = up * Math.cos(pitch) - north * Math.sin(pitch)
  return [
    east * Math.cos(roll) - overLevelWings * Math.sin(roll),
    north * Math.cos(pitch) + up * Math.sin(pitch),
    east * Math.sin(roll) + overLevelWings * Math.cos(roll),
  ]
}

/** Links from a few UAV positions to UEs in a 200 m square, with a wall along x = 100 that costs 25 dB. Tilt only at yaw 0. */
export function plantedLinks(count = 120, { yawDeg = 0, pitchDeg = 0, rollDeg = 0, side = 8 } = {}) {
  const rng = createRng(7)
  const coordinate = () => Math.round(20_000 * rng.uniform()) / 100
  const relays = Array.from({ length: 6 }, () => [coordinate(), coordinate(), 40])
  return Array.from({ length: count }, (_, link) => {
    const tx = relays[Math.floor((6 * link) / count)]
    const rx = [coordinate(), coordinate(), 1.5]
    const [dx, dy, dz] = rx.map((value, axis) => value - tx[axis])
    const blocked = tx[0] < 100 !== rx[0] < 100
    const dbm = -32 - 21 * Math.log10(Math.hypot(dx, dy, dz)) - (blocked ? 25 : 0) + 3 * rng.normal()
    const round = (value) => Math.round(10 * value) / 10
    const beams = beamGains(...seenTilted([dx, dy, dz], pitchDeg, rollDeg), yawDeg, side).map((gain) =>
      round(dbm + 10 * Math.log10(gain + (blocked ? 0.5 : 0.02))),
    )
    return { tx, rx, dbm: round(dbm), beams }
  })
}

/** The planted links, heard on a fan of beams around the compass that is like no array. */
export const fanLinks = (beamCount, count = 120) =>
  plantedLinks(count).map((link) => {
    const bearing = Math.atan2(link.rx[0] - link.tx[0], link.rx[1] - link.tx[1])
    const beams = Array.from({ length: beamCount }, (_, beam) => {
      const offAxis = 1 - Math.cos(bearing - (2 * Math.PI * beam) / beamCount)
      return Math.round(1000 * (link.dbm - 12 * Math.sqrt(offAxis))) / 1000
    })
    return { ...link, beams }
  })

/** The links with the other beams blank. */
export const keepingBeams = (links, keep) =>
  links.map((link) => ({ ...link, beams: link.beams.map((dbm, beam) => (keep(beam, link) ? dbm : '')) }))

export const withColumn = (table: Table, name, value): Table =>
  table.map((row, i) => [...row, i === 0 ? name : value(i)])

export const POSITIONS = ['tx_x', 'tx_y', 'tx_z', 'rx_x', 'rx_y', 'rx_z']

export const singleTable = (links): Table => [
  [...POSITIONS, 'rsrp_dbm'],
  ...links.map(({ tx, rx, dbm }) => [...tx, ...rx, dbm]),
]

export const wideTable = (links): Table => [
  [...POSITIONS, ...links[0].beams.map((_, beam) => `rsrp_${beam}`)],
  ...links.map(({ tx, rx, beams }) => [...tx, ...rx, ...beams]),
]

export const longTable = (links, firstBeam = 0): Table => [
  [...POSITIONS, 'beam', 'rsrp_dbm'],
  ...links.flatMap(({ tx, rx, beams }) =>
    beams.flatMap((dbm, beam) => (dbm === '' ? [] : [[...tx, ...rx, beam + firstBeam, dbm]])),
  ),
]

const strongest = ({ beams }, count) => [...beams.entries()].sort((a, b) => b[1] - a[1]).slice(0, count)

export const topBeams = (links, count) => {
  const tops = new Map<unknown, number[]>(links.map((link) => [link, strongest(link, count).map(([beam]) => beam)]))
  return keepingBeams(links, (beam, link) => tops.get(link)?.includes(beam))
}

export const rankedTable = (links, count): Table => [
  [...POSITIONS, ...Array.from({ length: count }, (_, i) => [`beam_${i + 1}`, `rsrp_${i + 1}`]).flat()],
  ...links.map((link) => [...link.tx, ...link.rx, ...strongest(link, count).flat()]),
]

export const csv = (table: Table, separator = ',', lineEnd = '\n') =>
  table.map((row) => row.join(separator) + lineEnd).join('')

/** A file for the core's readers, which arrives in chunks of `chunkBytes`. */
export function source(content: Table | string | Uint8Array, kind = 'survey', chunkBytes = 1 << 16) {
  const bytes = content instanceof Uint8Array ? content : strToU8(typeof content === 'string' ? content : csv(content))
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunkBytes) {
      yield { bytes: bytes.subarray(at, at + chunkBytes), fraction: at / bytes.length, converted: false }
    }
  }
  return { name: `${kind}.csv`, kind, chunks } as Parameters<typeof importSurvey>[0][number]
}

/** Imports at 30 dBm. `dropped` is the count for each reason. */
export async function load(content: Table | string | Uint8Array, options = {}, ...others: ReturnType<typeof source>[]) {
  const parsed = importOptionsSchema.parse({ txPowerDbm: 30, ...options })
  const result = await importSurvey([source(content), ...others], parsed, inlineContext)
  const dropped = Object.fromEntries(result.account.dropped.map(({ reason, count }) => [reason, count]))
  return { ...result, dropped, warnings: result.account.warnings }
}

/** The least that a spreadsheet writes. A Date becomes a day number with a date format. */
export function workbook(sheets: Record<string, (string | number | Date)[][]>, date1904 = '') {
  const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
  const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'
  const letters = (column) =>
    (column < 26 ? '' : letters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26))
  const cell = (value, place) => {
    if (value instanceof Date)
      return `<c r="${place}" s="1"><v>${value.getTime() / 86_400_000 + (date1904 ? 24_107 : 25_569)}</v></c>`
    if (typeof value === 'number') return `<c r="${place}"><v>${value}</v></c>`
    return value === '' ? '' : `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`
  }
  const rowXml = (row, i) =>
    `<row r="${i + 1}">${row.map((value, column) => cell(value, letters(column) + (i + 1))).join('')}</row>`
  const each = (write) => Object.keys(sheets).map(write).join('')
  const relation = (id, type, target) => `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${target}"/>`
  const files = {
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><workbookPr date1904="${date1904 || false}"/><sheets>${each((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, i) => relation(`r${i}`, 'worksheet', `worksheets/sheet${i}.xml`))}${relation('s', 'styles', 'styles.xml')}</Relationships>`,
    'xl/styles.xml': `<styleSheet ${MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(
      Object.values(sheets).map((rows, i) => [
        `xl/worksheets/sheet${i}.xml`,
        `<worksheet ${MAIN}><sheetData>${rows.map(rowXml).join('')}</sheetData></worksheet>`,
      ]),
    ),
  }
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, strToU8(xml)])))
}

export const START_MS = Date.UTC(2024, 2, 19, 14, 5)
export const MAST = { site: [-33.45, -70.66, 25] }
export const stamp = (seconds) => new Date(START_MS + 1000 * seconds).toISOString()

/** A table from a function for each header, which gives the cell of row i. */
export const tableOf = (count: number, cells: Record<string, (i: number) => string | number>): Table => [
  Object.keys(cells),
  ...Array.from({ length: count }, (_, i) => Object.values(cells).map((cell) => cell(i))),
]

/** A walk south-west from the mast, a row a second. */
export const WALK = {
  time: stamp,
  lat: (i) => Number((-33.451 - 2e-5 * i).toFixed(6)),
  lon: (i) => Number((-70.661 - 3e-5 * i).toFixed(6)),
  dbm: (i) => -70 - (i % 23),
}

/** The walk's log with some other columns. */
export const walkLog = (cells, count = 30) =>
  tableOf(count, { time: WALK.time, lat: WALK.lat, lon: WALK.lon, ...cells })

/** A flight that stands for 3 s, climbs to 48 m and has landed again after 30 s. `t` is in seconds. */
export const FLIGHT = {
  lat: (t) => Number((-33.45 + 1e-5 * t).toFixed(7)),
  lon: () => -70.66,
  heightM: (t) => Math.max(0, Math.min(48, 4 * (t - 3), 4 * (27 - t))),
}

export const heightsOf = (ends) =>
  Array.from({ length: ends.length / 3 }, (_, i) => Math.round(100 * ends[3 * i + 2]) / 100 + 0)
