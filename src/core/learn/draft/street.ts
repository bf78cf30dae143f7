import { dbToPower, powerToDb } from '../../common/math'
import { groundHeightM } from '../../world/terrain'
import type { Point3, Terrain } from '../../world/types'
import { WALL, WALL_WIDTH } from '../../world/walls'
import type { Profile } from './profile'
import type { WallRays } from './wall-rays'

/** The street around a link's lower end, and what its walls pass on from the higher end. Gains are over free space. */
export const STREET = {
  /** What one and two bounces bring, most where a wall mirrors one end onto the other. */
  reflectedDb: 0,
  /** What reaches the foot of the first walls: its mean, the mean of its dB, and its mean by their nearness. */
  litDb: 1,
  typicalLitDb: 2,
  nearLitDb: 3,
  /** The same at the walls of the second bounce. */
  secondLitDb: 4,
  /** The least height, on any first wall, from which the higher end is seen. */
  shadowM: 5,
  /** To the first wall: towards the higher end, away from it, and the mean of the logarithm all round. */
  aheadM: 6,
  behindM: 7,
  logWidth: 8,
  /** The mean elevation of the first walls' tops. */
  skylineRad: 9,
  /** The cosine between the link and the longest view, which runs along the street. */
  alongStreet: 10,
} as const
export const STREET_WIDTH = 11

const RAYS = 24
const BOUNCES = 2
const REACH_M = 250
const FOOT_M = 1.5
/** The power that concrete reflects head on, from its permittivity of 5.24 in ITU-R P.2040. */
const REFLECTANCE = 0.154
/** A rough wall spreads it as ((1 + cos ψ) / 2)^α about the mirror direction: Degli-Esposti's directive lobe. */
const LOBE_EXPONENT = 16
const LOBE_PEAK = Math.sqrt(Math.PI * LOBE_EXPONENT)
const FAINTEST = 1e-13
const DEEPEST_SHADOW_M = 300

/** Sends a fan of level rays from the lower end, bounces them off the walls, and asks how well each wall is lit. */
export class StreetTracer {
  /** For each wall, under the higher end of `stamp`: the gain at its foot, and the height of its shadow. */
  private readonly footGain: Float32Array
  private readonly shadowM: Float32Array
  private readonly litAt: Int32Array
  private stamp = 0
  private readonly high = { x: NaN, y: NaN, z: NaN }
  private readonly foot = { x: NaN, y: NaN, z: NaN }
  private readonly sums = new Float64Array(STREET_WIDTH)

  constructor(
    private readonly rays: WallRays,
    private readonly profile: Profile,
    private readonly terrain: Terrain | null,
  ) {
    const count = rays.walls.rows.length / WALL_WIDTH
    this.footGain = new Float32Array(count)
    this.shadowM = new Float32Array(count)
    this.litAt = new Int32Array(count)
  }

  /** Writes the `STREET` into `out`, from `at` on. Links that follow each other with one higher end share its work. */
  trace(low: Point3, high: Point3, out: Float32Array, at: number): void {
    const { rays, sums } = this
    const { rows } = rays.walls
    if (high.x !== this.high.x || high.y !== this.high.y || high.z !== this.high.z) {
      Object.assign(this.high, high)
      this.stamp++
    }
    const squaredGroundM = (high.x - low.x) ** 2 + (high.y - low.y) ** 2
    const squaredRiseM = (high.z - low.z) ** 2 + 1
    const headingRad = Math.atan2(high.y - low.y, high.x - low.x)
    sums.fill(0)
    sums[STREET.shadowM] = DEEPEST_SHADOW_M
    let longestM = 0
    let hits = 0
    for (let ray = 0; ray < RAYS; ray++) {
      const turnRad = (2 * Math.PI * ray) / RAYS
      let ux = Math.cos(headingRad + turnRad)
      let uy = Math.sin(headingRad + turnRad)
      let { x, y } = low
      for (let bounce = 1, goneM = 0; bounce <= BOUNCES; bounce++) {
        const wall = rays.firstWall(x, y, low.z, ux, uy, REACH_M)
        const { awayM } = rays
        if (bounce === 1) {
          sums[STREET.logWidth] += Math.log(1 + awayM) / RAYS
          if (ray === 0) sums[STREET.aheadM] = awayM
          if (ray === RAYS / 2) sums[STREET.behindM] = awayM
          if (awayM > longestM) sums[STREET.alongStreet] = Math.abs(Math.cos(turnRad))
          longestM = Math.max(longestM, awayM)
          if (wall >= 0) sums[STREET.skylineRad] += Math.atan2(rows[wall + WALL.topM] - low.z, awayM) / RAYS
        }
        if (wall < 0) break
        const lengthM = Math.sqrt(rows[wall + WALL.dx] ** 2 + rows[wall + WALL.dy] ** 2)
        const normalX = rows[wall + WALL.dy] / lengthM
        const normalY = -rows[wall + WALL.dx] / lengthM
        const facing = ux * normalX + uy * normalY
        if (facing > 0) break
        x += ux * awayM + 0.05 * normalX
        y += uy * awayM + 0.05 * normalY
        ux -= 2 * facing * normalX
        uy -= 2 * facing * normalY
        goneM += awayM

        const id = this.light(wall, normalX, normalY)
        const toHighM = Math.sqrt((high.x - x) ** 2 + (high.y - y) ** 2) + 1e-3
        const spreading = (squaredGroundM + squaredRiseM) / ((goneM + toHighM) ** 2 + squaredRiseM)
        const gain = (this.footGain[id] * spreading) / RAYS
        const lobe = ((1 + (ux * (high.x - x) + uy * (high.y - y)) / toHighM) / 2) ** LOBE_EXPONENT
        sums[STREET.reflectedDb] += gain * LOBE_PEAK * lobe * REFLECTANCE ** bounce
        sums[bounce === 1 ? STREET.litDb : STREET.secondLitDb] += gain
        if (bounce > 1) continue
        hits++
        sums[STREET.typicalLitDb] += powerToDb(this.footGain[id] + FAINTEST)
        sums[STREET.nearLitDb] += gain / (goneM + 5)
        sums[STREET.shadowM] = Math.min(sums[STREET.shadowM], this.shadowM[id])
      }
    }
    sums[STREET.typicalLitDb] = hits > 0 ? sums[STREET.typicalLitDb] / hits : powerToDb(FAINTEST)
    for (const k of [STREET.reflectedDb, STREET.litDb, STREET.nearLitDb, STREET.secondLitDb])
      sums[k] = powerToDb(sums[k] + FAINTEST)
    out.set(sums, at)
  }

  /** Traces from just in front of a wall's foot to the higher end, unless that has been done. Returns the wall's number. */
  private light(wall: number, normalX: number, normalY: number): number {
    const id = wall / WALL_WIDTH
    if (this.litAt[id] === this.stamp) return id
    const { rays, foot, profile } = this
    const { rows, grid } = rays.walls
    foot.x = rows[wall + WALL.x] + rows[wall + WALL.dx] / 2 + 0.3 * normalX
    foot.y = rows[wall + WALL.y] + rows[wall + WALL.dy] / 2 + 0.3 * normalY
    foot.z = groundHeightM(this.terrain, grid.minX + foot.x, grid.minY + foot.y) + FOOT_M
    rays.addEdges(profile, foot, this.high)
    this.footGain[id] = dbToPower(-profile.edgesDb())
    this.shadowM[id] = profile.shadowM()
    this.litAt[id] = this.stamp
    return id
  }
}
