import { allRows, chunkRanges, sharedArray, takeRows } from '../common/arrays'
import type { Bounds, DeviceIds, Links, Point3 } from './types'

/** `count` links at the origin, to be filled in. */
export const allocateLinks = (count: number): Links => ({
  count,
  tx: sharedArray(Float64Array, 3 * count),
  rx: sharedArray(Float64Array, 3 * count),
  yawDeg: null,
  txIds: null,
  rxIds: null,
})

export const pointAt = (ends: Float64Array, index: number): Point3 => ({
  x: ends[3 * index],
  y: ends[3 * index + 1],
  z: ends[3 * index + 2],
})

function setPoint(ends: Float64Array, index: number, point: Point3): void {
  ends[3 * index] = point.x
  ends[3 * index + 1] = point.y
  ends[3 * index + 2] = point.z
}

/** One link from each of `txs` to each of `rxs`; link `i · rxs.length + j` joins `txs[i]` and `rxs[j]`. */
export function linksBetween(txs: readonly Point3[], rxs: readonly Point3[]): Links {
  const links = allocateLinks(txs.length * rxs.length)
  for (let link = 0; link < links.count; link++) {
    setPoint(links.tx, link, txs[Math.floor(link / rxs.length)])
    setPoint(links.rx, link, rxs[link % rxs.length])
  }
  return links
}

/** The distance between a link's ends [m], at least 1 m: the laws' reference range, under which they mean nothing. */
export function rangeM({ tx, rx }: Links, link: number): number {
  const dx = rx[3 * link] - tx[3 * link]
  const dy = rx[3 * link + 1] - tx[3 * link + 1]
  const dz = rx[3 * link + 2] - tx[3 * link + 2]
  return Math.max(1, Math.sqrt(dx * dx + dy * dy + dz * dz))
}

/** The smallest rectangle that holds one end of some links. */
export function boundsOfEnds(ends: Float64Array, rows: Int32Array): Bounds {
  const bounds = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity }
  for (const link of rows) {
    bounds.minX = Math.min(bounds.minX, ends[3 * link])
    bounds.maxX = Math.max(bounds.maxX, ends[3 * link])
    bounds.minY = Math.min(bounds.minY, ends[3 * link + 1])
    bounds.maxY = Math.max(bounds.maxY, ends[3 * link + 1])
  }
  return bounds
}

/** The smallest rectangle that holds both ends of every link. */
export function boundsOf({ tx, rx, count }: Links): Bounds {
  const rows = allRows(count)
  const [a, b] = [boundsOfEnds(tx, rows), boundsOfEnds(rx, rows)]
  return {
    minX: Math.min(a.minX, b.minX),
    minY: Math.min(a.minY, b.minY),
    maxX: Math.max(a.maxX, b.maxX),
    maxY: Math.max(a.maxY, b.maxY),
  }
}

export function takeLinks(links: Links, rows: ArrayLike<number>): Links {
  const takeIds = (ids: DeviceIds | null): DeviceIds | null =>
    ids && { names: ids.names, index: takeRows(ids.index, rows) }
  return {
    count: rows.length,
    tx: takeRows(links.tx, rows, 3),
    rx: takeRows(links.rx, rows, 3),
    yawDeg: links.yawDeg && takeRows(links.yawDeg, rows),
    ...(links.pitchDeg && { pitchDeg: takeRows(links.pitchDeg, rows) }),
    ...(links.rollDeg && { rollDeg: takeRows(links.rollDeg, rows) }),
    txIds: takeIds(links.txIds),
    rxIds: takeIds(links.rxIds),
  }
}

/** The links in consecutive parts of at most `size`, for threads to share. */
export const chunkLinks = (links: Links, size: number): Links[] =>
  chunkRanges(links.count, size).map(({ start, end }) =>
    takeLinks(
      links,
      new Int32Array(end - start).map((_, i) => start + i),
    ),
  )
