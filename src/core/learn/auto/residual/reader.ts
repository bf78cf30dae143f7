import type { Links } from '../../../world/types'
import type { ResidualField } from './field'
import { Kriging } from './kriging'
import { NeighbourFinder } from './neighbours'
import { POINT, POINT_WIDTH, snapToTile, TERMS, writePoint } from './support'

/** What a field is asked of each link, beside its ends. */
export interface FieldQueries {
  pLos: Float32Array
  /** The far end's device, or −1. */
  device: Int32Array
  /** The surveyed site, or −1. */
  site: Float32Array
}

export interface FieldReadings {
  /** Each of the `TERMS`, in standard deviations. */
  terms: Float32Array[]
  /** The residual from the plain law. */
  plainDb: Float32Array
  /** The share of the variance that is left. */
  varianceLeft: Float32Array
  /** How much the nearest neighbours differ among themselves. */
  roughnessDb: Float32Array
  /** To the very nearest. */
  gapM: Float32Array
}

/** The neighbours that show how rough the field is about a link. */
const NEAREST = 12
/** A tile is known by the fields of `POINT` up to the device, and by this one: 1 at a surveyed site. */
const AT_SITE = POINT.device + 1
const [PLAIN, RESIDUAL] = [0, 1]

function hashOf(tileBits: Int32Array, at: number): number {
  let hash = 0
  for (let k = 0; k <= AT_SITE; k++) hash = Math.imul(hash ^ (hash >>> 15) ^ tileBits[at + k], 0x9e3779b1)
  return hash >> 2
}

/** Kriges a field. Links are taken tile by tile, but none's result depends on which others are asked with it. */
export class FieldReader {
  private readonly finder: NeighbourFinder
  private readonly kriging: Kriging
  /** The tile whose neighbours are factorised, and what goes with it. */
  private readonly tile = new Float32Array(POINT_WIDTH).fill(NaN)
  private wholeVariance = NaN
  private nearest = 0
  private roughnessDb = NaN

  constructor(private readonly field: ResidualField) {
    this.finder = new NeighbourFinder(field.layout, field.points, field.orders)
    this.kriging = new Kriging(field.points)
  }

  read(links: Links, { pLos, device, site }: FieldQueries): FieldReadings {
    const queries = new Float32Array(links.count * POINT_WIDTH)
    const tiles = new Float32Array(queries.length)
    const tileBits = new Int32Array(tiles.buffer)
    // Each tile's links are chained, last to first. Tiles with the same hash are only slower.
    const lastInTile = new Map<number, number>()
    const before = new Int32Array(links.count)
    for (let link = 0, at = 0; link < links.count; link++, at += POINT_WIDTH) {
      writePoint(this.field.layout, links, link, queries, at)
      queries[at + POINT.pLos] = pLos[link]
      queries[at + POINT.device] = device[link]
      queries[at + AT_SITE] = +(site[link] >= 0)
      for (let k = 0; k <= AT_SITE; k++) tiles[at + k] = queries[at + k]
      snapToTile(this.field.layout, tiles, at)
      const hash = hashOf(tileBits, at)
      before[link] = lastInTile.get(hash) ?? -1
      lastInTile.set(hash, link)
    }
    const column = (): Float32Array => new Float32Array(links.count)
    const out = {
      terms: Array.from({ length: TERMS }, column),
      ...{ plainDb: column(), varianceLeft: column(), roughnessDb: column(), gapM: column() },
    }
    for (const last of lastInTile.values())
      for (let link = last; link >= 0; link = before[link]) this.readLink(queries, tiles, link, out)
    return out
  }

  private readLink(queries: Float32Array, tiles: Float32Array, link: number, out: FieldReadings): void {
    const { kriging, tile } = this
    const at = link * POINT_WIDTH
    let same = 0
    while (same <= AT_SITE && tile[same] === tiles[at + same]) same++
    if (same <= AT_SITE) this.enterTile(tiles, at)
    kriging.setQuery(queries, at)
    kriging.solve(PLAIN)
    out.plainDb[link] = kriging.estimate(POINT.plain)
    kriging.solve(RESIDUAL)
    for (let term = 0; term < TERMS; term++) out.terms[term][link] = kriging.estimate(POINT.residual + term)
    out.varianceLeft[link] = kriging.variance / this.wholeVariance
    out.roughnessDb[link] = this.roughnessDb
    const { points } = this.field
    let leastM2 = Infinity
    for (let i = 0; i < this.nearest; i++) {
      const point = this.finder.ids[i] * POINT_WIDTH
      let squaredM2 = 0
      for (let k = POINT.nearX; k <= POINT.farZ; k++) squaredM2 += (points[point + k] - queries[at + k]) ** 2
      if (squaredM2 < leastM2) leastM2 = squaredM2
    }
    out.gapM[link] = Math.sqrt(leastM2)
  }

  private enterTile(tiles: Float32Array, at: number): void {
    const { field, finder, kriging, tile } = this
    const isAtSite = tiles[at + AT_SITE] === 1
    const { plain, residual } = (isAtSite && field.siteCovariances) || field.covariances
    if (tile[AT_SITE] !== tiles[at + AT_SITE]) {
      kriging.setCovariances(plain, residual)
      this.wholeVariance = residual.directional + residual.place + residual.pair + residual.nugget
    }
    for (let k = 0; k <= AT_SITE; k++) tile[k] = tiles[at + k]
    const found = finder.find(tile, 0, isAtSite || field.layout.farIsFixed)
    kriging.setNeighbours(finder.ids, found)
    const count = (this.nearest = Math.min(found, NEAREST))
    let sum = 0
    let squares = 0
    for (let i = 0; i < count; i++) {
      const db = field.points[finder.ids[i] * POINT_WIDTH + POINT.plain]
      sum += db
      squares += db * db + (field.scatter?.[finder.ids[i]] ?? 0)
    }
    this.roughnessDb = Math.sqrt(Math.max(0, squares / count - (sum / count) ** 2))
  }
}
