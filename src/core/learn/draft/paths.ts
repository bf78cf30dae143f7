import { allRows, sharedArray } from '../../common/arrays'
import { dbToPower, normalCdf, powerToDb } from '../../common/math'
import { wavelengthMOf } from '../../radio/diffraction'
import { entryLossDb, freeSpaceLossDb, urbanBlockedLossDb } from '../../radio/path-loss'
import { rangeM } from '../../world/links'
import { groundHeightM, profileSteps, terrainClearChance } from '../../world/terrain'
import type { Links, Terrain } from '../../world/types'
import { CLEAR_M, Profile, PROFILE_WIDTH } from './profile'
import type { Scenery } from './scenery'
import { STREET, STREET_WIDTH, StreetTracer } from './street'
import { WallRays } from './wall-rays'

/** What the scenery does to a link. It holds no coordinates, so what is learned from it carries over to new places. */
export const PATH = {
  /** 10·log10(range), and the elevation of the higher end. The lower end is the one nearer the ground. */
  logRangeDb: 0,
  elevationRad: 1,
  /** The draft's loss beyond free space if the path is clear and if it is blocked, and the chance that it is clear. */
  clearDb: 2,
  blockedDb: 3,
  pClear: 4,
  /** How far apart the two estimates are that `blockedDb` is the mean of. */
  doubtDb: 5,
  /** Bullington's loss over everything, and over the terrain alone with its ν, through asinh. */
  bullingtonDb: 6,
  terrainDb: 7,
  terrainNu: 8,
  /** How steeply the path leaves the ground near the lower end. */
  grazingRad: 9,
  indoors: 10,
  /** The walls in the way, and the length under roofs. */
  walls: 11,
  underM: 12,
  /** The edges' loss and the walls in the way, were the higher end to one side or the other, or higher still. */
  besideDb: 13,
  besideWalls: 14,
  raisedDb: 15,
  raisedWalls: 16,
  profile: 17,
  street: 17 + PROFILE_WIDTH,
} as const
export const PATH_WIDTH = PATH.street + STREET_WIDTH

/** A stated roof is about this far off. */
const ROOF_ERROR_M = 1.5
const BESIDE_M = 20
const RAISED_M = 10
/** The most that an edge under the path can take: Bullington's loss at grazing. */
const GRAZING_DB = 12.4

const aboveGroundM = (ends: Float64Array, link: number, terrain: Terrain | null): number =>
  ends[3 * link + 2] - groundHeightM(terrain, ends[3 * link], ends[3 * link + 1])

const endsOf = ({ tx, rx }: Links, link: number, terrain: Terrain | null): [low: Float64Array, high: Float64Array] =>
  aboveGroundM(tx, link, terrain) < aboveGroundM(rx, link, terrain) ? [tx, rx] : [rx, tx]

/** Puts links with one higher end together, so that they share the lighting of the walls. */
export function tracingOrder(links: Links, terrain: Terrain | null): Int32Array {
  const keys = Float64Array.from(allRows(links.count), (link) => {
    const [, high] = endsOf(links, link, terrain)
    return high[3 * link] + Math.PI * high[3 * link + 1] + Math.E * high[3 * link + 2]
  })
  return allRows(links.count).sort((a, b) => keys[a] - keys[b] || a - b)
}

/** Traces links of `onTerrain` over the terrain and among the buildings. */
export class PathTracer {
  private readonly profile: Profile
  private readonly built: { rays: WallRays; street: StreetTracer } | null
  /** Measured from the walls' corner. */
  private readonly low = { x: NaN, y: NaN, z: NaN }
  private readonly high = { x: NaN, y: NaN, z: NaN }
  private readonly moved = { x: NaN, y: NaN, z: NaN }
  private readonly origin: { minX: number; minY: number }

  constructor(private readonly scenery: Scenery) {
    const { walls, terrain, frequencyGhz } = scenery
    const rays = walls && new WallRays(walls)
    this.profile = new Profile(wavelengthMOf(frequencyGhz))
    this.built = rays && { rays, street: new StreetTracer(rays, this.profile, terrain) }
    this.origin = walls?.grid ?? { minX: 0, minY: 0 }
  }

  /** A row of `PATH` for each link. */
  trace(links: Links): Float32Array {
    const { terrain } = this.scenery
    const out = sharedArray(Float32Array, links.count * PATH_WIDTH)
    for (const link of tracingOrder(links, terrain)) {
      const [low, high] = endsOf(links, link, terrain)
      for (const [point, ends] of [
        [this.low, low],
        [this.high, high],
      ] as const) {
        point.x = ends[3 * link] - this.origin.minX
        point.y = ends[3 * link + 1] - this.origin.minY
        point.z = ends[3 * link + 2]
      }
      this.traceLink(
        links,
        link,
        aboveGroundM(low, link, terrain),
        out.subarray(link * PATH_WIDTH, (link + 1) * PATH_WIDTH),
      )
    }
    return out
  }

  private traceLink(links: Links, link: number, lowHeightM: number, row: Float32Array): void {
    const { profile, built, low, high } = this
    const { terrain, frequencyGhz } = this.scenery
    const range = rangeM(links, link)
    const groundM = profile.begin(low, high)
    row[PATH.logRangeDb] = powerToDb(range)
    row[PATH.grazingRad] = row[PATH.elevationRad] = Math.atan2(high.z - low.z, groundM)
    if (terrain) {
      this.addTerrain(terrain, groundM)
      row[PATH.terrainDb] = profile.bullingtonDb()
      row[PATH.terrainNu] = Math.asinh(profile.nu())
      const nearM = Math.min(groundM, 2 * terrain.grid.cellM)
      row[PATH.grazingRad] -= Math.atan2(this.groundAt(terrain, nearM / groundM) - this.groundAt(terrain, 0), nearM)
    }

    let pBuilt = 0
    if (built) {
      const { rays } = built
      rays.highHome = rays.buildingAround(high)
      rays.lowHome = rays.buildingAround(low)
      rays.addWalls(profile, low, high, CLEAR_M)
      row[PATH.indoors] = +(rays.lowHome >= 0)
      row[PATH.walls] = rays.crossed
      row[PATH.underM] = Math.max(0, rays.underM)
      pBuilt = normalCdf(profile.depthM() / ROOF_ERROR_M)
      if (terrain) this.addTerrain(terrain, groundM)
    }
    profile.describe(row, PATH.profile)
    const directDb = (row[PATH.bullingtonDb] = profile.bullingtonDb())
    const pOpen = terrainClearChance(terrain, links, link)
    row[PATH.pClear] = row[PATH.indoors] ? 0 : pOpen * (1 - pBuilt)
    row[PATH.clearDb] = Math.min(directDb, GRAZING_DB)
    row[PATH.blockedDb] = directDb
    if (!built) return

    this.traceNeighbours(built.rays, groundM, row)
    built.street.trace(low, high, row, PATH.street)
    // Diffraction with a few bounces misses paths, and so loses too much; an average city knows nothing of this street.
    const tracedDb = -powerToDb(
      dbToPower(-directDb) + dbToPower(row[PATH.street + STREET.reflectedDb] - row[PATH.terrainDb]),
    )
    const urbanDb = urbanBlockedLossDb(range, frequencyGhz, lowHeightM) - freeSpaceLossDb(range, frequencyGhz)
    const averageDb = Math.max(0, urbanDb) + row[PATH.terrainDb]
    const builtShare = pBuilt / Math.max(1e-6, 1 - row[PATH.pClear])
    row[PATH.blockedDb] += builtShare * ((Math.max(0, tracedDb) + averageDb) / 2 - directDb)
    row[PATH.doubtDb] = builtShare * Math.abs(tracedDb - averageDb)
    if (row[PATH.indoors]) row[PATH.blockedDb] += entryLossDb(frequencyGhz)
  }

  /** Paths beside and above the direct one, which tell a wall that can be passed from one that can't. */
  private traceNeighbours(rays: WallRays, groundM: number, row: Float32Array): void {
    const { profile, low, high, moved } = this
    row[PATH.besideDb] = Infinity
    for (const side of [-1, 1, 0]) {
      moved.x = high.x + (side * BESIDE_M * (high.y - low.y)) / groundM
      moved.y = high.y - (side * BESIDE_M * (high.x - low.x)) / groundM
      moved.z = high.z + (side === 0 ? RAISED_M : 0)
      rays.addWalls(profile, low, moved, 0)
      if (side === 0) break
      row[PATH.besideDb] = Math.min(row[PATH.besideDb], profile.edgesDb())
      row[PATH.besideWalls] += rays.crossed / 2
    }
    row[PATH.raisedDb] = profile.edgesDb()
    row[PATH.raisedWalls] = rays.crossed
  }

  private groundAt(terrain: Terrain, t: number): number {
    const { low, high, origin } = this
    return groundHeightM(
      terrain,
      origin.minX + low.x + t * (high.x - low.x),
      origin.minY + low.y + t * (high.y - low.y),
    )
  }

  private addTerrain(terrain: Terrain, groundM: number): void {
    const steps = profileSteps(terrain, groundM)
    for (let step = 1; step < steps; step++)
      this.profile.add((groundM * step) / steps, this.groundAt(terrain, step / steps))
  }
}

/** The draft's expected loss beyond free space. */
export const draftLossDb = (paths: Float32Array, at: number): number =>
  paths[at + PATH.pClear] * paths[at + PATH.clearDb] + (1 - paths[at + PATH.pClear]) * paths[at + PATH.blockedDb]
