import { chunkRanges, sharedArray, takeRows } from '../common/arrays'
import { unionOf } from './grid'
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

export function setPoint(ends: Float64Array, index: number, point: Point3): void {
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
export function boundsOfEnds(ends: Float64Array): Bounds {
  const bounds = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity }
  for (let at = 0; at < ends.length; at += 3) {
    bounds.minX = Math.min(bounds.minX, ends[at])
    bounds.maxX = Math.max(bounds.maxX, ends[at])
    bounds.minY = Math.min(bounds.minY, ends[at + 1])
    bounds.maxY = Math.max(bounds.maxY, ends[at + 1])
  }
  return bounds
}

export function boundsOf({ tx, rx }: Links): Bounds {
  return unionOf([boundsOfEnds(tx), boundsOfEnds(rx)])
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

export const sliceLinks = (links: Links, start: number, end: number): Links =>
  takeLinks(
    links,
    new Int32Array(end - start).map((_, i) => start + i),
  )

/** The links in consecutive parts of at most `size`, for threads to share. */
export const chunkLinks = (links: Links, size: number): Links[] =>
  chunkRanges(links.count, size).map(({ start, end }) => sliceLinks(links, start, end))
