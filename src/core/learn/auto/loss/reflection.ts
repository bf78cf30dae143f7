import { groundHeightM } from '../../../world/terrain'
import type { GroundGrid, Terrain } from '../../../world/types'
import { type Box, entryHeightM, RAY_WIDTH, unpackBoxes } from '../obstacles/box'
import type { Ensemble } from '../obstacles/ensemble'

/** What single bounces off walls offer a blocked link. Each is a mean over the samples. */
export const REFLECTION = {
  /** 1 where a wall mirrors one end onto the other, with both legs clear. */
  found: 0,
  /** How near the best wall comes to that, from 0 to 1: learned walls are only roughly placed. */
  nearness: 1,
  /** How many walls do, or nearly do. */
  walls: 2,
  /** As `nearness`, for a wall that the lower end sees, however deep in shadow it is. */
  lowerLeg: 3,
} as const

export const REFLECTION_WIDTH = 4

/** A bounce point further than this from its wall, or a lower leg further under a roof, is no near miss. */
const MOST_MISS_M = 12
/** Only the boxes that loom largest over the lower end are tried, as mirrors and as obstacles. */
const NEAR_BOXES = 48
const NEIGHBOURHOOD_M = 25
const MOST_SAMPLES = 6

/** The image method, for one bounce off the learned boxes. Given outlines are not used. */
export class ReflectionTracer {
  private readonly leg = new Float32Array(RAY_WIDTH)
  private readonly nearBySquare = new Map<number, Box[][]>()
  private readonly samples: Box[][]
  private readonly grid: GroundGrid

  constructor(
    { boxes, boxCounts, grid }: Ensemble,
    private readonly terrain: Terrain | null = null,
  ) {
    const all = unpackBoxes(boxes)
    const stride = Math.ceil(boxCounts.length / MOST_SAMPLES)
    this.samples = Array.from(boxCounts, (count) => all.splice(0, count)).filter((_, sample) => sample % stride === 0)
    this.grid = grid
  }

  /** Writes a ray's `REFLECTION` into zeros in `out`, from `offset` on. */
  trace(ray: Float32Array, out: Float32Array, offset: number): void {
    const share = 1 / this.samples.length
    for (const boxes of this.near(ray[0], ray[1])) {
      let found = 0
      let nearness = 0
      let lowerLeg = 0
      for (const box of boxes) {
        for (let wall = 0; wall < 4; wall++) {
          const alongV = wall % 2 === 1
          const normalX = (wall < 2 ? 1 : -1) * (alongV ? -box.sin : box.cos)
          const normalY = (wall < 2 ? 1 : -1) * (alongV ? box.cos : box.sin)
          const outM = alongV ? box.halfVM : box.halfUM
          const lowFrontM = (ray[0] - box.x) * normalX + (ray[1] - box.y) * normalY - outM
          const highFrontM = lowFrontM + ray[3] * normalX + ray[4] * normalY
          if (lowFrontM <= 0 || highFrontM <= 0) continue

          const t = lowFrontM / (lowFrontM + highFrontM)
          const halfWidthM = alongV ? box.halfUM : box.halfVM
          const sideM = (ray[1] + t * ray[4] - box.y) * normalX - (ray[0] + t * ray[3] - box.x) * normalY
          const heightM = ray[2] + t * ray[5]
          const missM = Math.max(0, Math.abs(sideM) - halfWidthM) + 2 * Math.max(0, heightM - box.heightM)
          if (missM > MOST_MISS_M) continue

          const onWallM = Math.max(-halfWidthM, Math.min(halfWidthM, sideM))
          const x = box.x + outM * normalX - onWallM * normalY
          const y = box.y + outM * normalY + onWallM * normalX
          const z = Math.min(heightM, box.heightM)
          this.setLeg(ray[0], ray[1], ray[2], x, y, z)
          const lowDepthM = this.depthM(boxes, box)
          if (lowDepthM > MOST_MISS_M) continue
          this.setLeg(x, y, z, ray[0] + ray[3], ray[1] + ray[4], ray[2] + ray[5])
          const highDepthM = this.depthM(boxes, box)

          nearness = Math.max(nearness, 1 / (1 + (lowDepthM + highDepthM) / 2 + missM / 4) ** 2)
          if (lowDepthM === 0) lowerLeg = Math.max(lowerLeg, 1 / (1 + highDepthM / 6 + missM / 4))
          if (lowDepthM + highDepthM > 0) continue
          out[offset + REFLECTION.walls] += share / (1 + missM / 4)
          if (missM < 1) found = 1
        }
      }
      out[offset + REFLECTION.found] += share * found
      out[offset + REFLECTION.nearness] += share * nearness
      out[offset + REFLECTION.lowerLeg] += share * lowerLeg
    }
  }

  private near(x: number, y: number): Box[][] {
    const { minX, minY, columns, rows, cellM } = this.grid
    const squareOf = (atM: number, cells: number): number =>
      Math.floor(Math.min(Math.max(atM, 0), cells * cellM) / NEIGHBOURHOOD_M)
    const column = squareOf(x, columns)
    const row = squareOf(y, rows)
    const key = row * 100_000 + column
    let near = this.nearBySquare.get(key)
    if (!near) {
      const [midX, midY] = [(column + 0.5) * NEIGHBOURHOOD_M, (row + 0.5) * NEIGHBOURHOOD_M]
      const groundM = groundHeightM(this.terrain, minX + midX, minY + midY)
      const looming = (box: Box): number => {
        const awayM = Math.hypot(box.x - midX, box.y - midY)
        return (box.heightM - groundM) / Math.max(5, awayM - Math.max(box.halfUM, box.halfVM))
      }
      near = this.samples.map((boxes) => {
        const ranked = boxes.map((box) => ({ box, rank: looming(box) })).sort((a, b) => b.rank - a.rank)
        return ranked.slice(0, NEAR_BOXES).map(({ box }) => box)
      })
      this.nearBySquare.set(key, near)
    }
    return near
  }

  private setLeg(x0: number, y0: number, z0: number, x1: number, y1: number, z1: number): void {
    const { leg } = this
    leg[0] = x0
    leg[1] = y0
    leg[2] = z0
    leg[3] = x1 - x0
    leg[4] = y1 - y0
    leg[5] = z1 - z0
  }

  /** The most that a roof other than the mirror's stands above the leg. */
  private depthM(boxes: Box[], mirror: Box): number {
    let depthM = 0
    for (const box of boxes) {
      if (box !== mirror && box.heightM > this.leg[2])
        depthM = Math.max(depthM, box.heightM - entryHeightM(box, this.leg, 0))
    }
    return depthM
  }
}
