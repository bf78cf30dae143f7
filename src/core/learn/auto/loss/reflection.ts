import { instantiate, type WasmLoops } from '../../../common/wasm'
import { groundHeightM } from '../../../world/terrain'
import type { GroundGrid, Terrain } from '../../../world/types'
import { type Box, LANES, PACK_WIDTH, unpackBoxes, writePacked } from '../obstacles/box'
import type { Ensemble } from '../obstacles/ensemble'
import { WASM_BASE64 } from './reflection-wasm'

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

/** Only the boxes that loom largest over the lower end are tried, as mirrors and as obstacles. */
const NEAR_BOXES = 48
const NEIGHBOURHOOD_M = 25
const MOST_SAMPLES = 6
/** Bounds the memory of the boxes that are kept for each neighbourhood. */
const MOST_SQUARES = 4000

/** The export of assembly/reflection.ts, and where that module wants its packs. */
interface ReflectionLoops extends WasmLoops {
  trace(samples: number, packsEach: number, x: number, y: number, z: number, dx: number, dy: number, dz: number): void
}
const PACKS_AT = PACK_WIDTH
/** A thread has one memory, which holds the boxes near the last ray that it traced. */
let loaded: { loops: ReflectionLoops; floats: Float32Array; packs?: Float32Array } | undefined

function load(packs: Float32Array): NonNullable<typeof loaded> {
  if (!loaded) {
    const loops = instantiate<ReflectionLoops>(WASM_BASE64)
    loaded = { loops, floats: new Float32Array(loops.memory.buffer) }
  }
  if (loaded.packs !== packs) loaded.floats.set((loaded.packs = packs), PACKS_AT)
  return loaded
}

/** The image method, for one bounce off the learned boxes. Given outlines are not used. */
export class ReflectionTracer {
  private readonly nearBySquare = new Map<number, Float32Array>()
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

  /** Writes a ray's `REFLECTION` into `out`, from `offset` on. */
  trace(ray: Float32Array, out: Float32Array, offset: number): void {
    const { loops, floats } = load(this.near(ray[0], ray[1]))
    loops.trace(this.samples.length, NEAR_BOXES / LANES, ray[0], ray[1], ray[2], ray[3], ray[4], ray[5])
    for (let k = 0; k < REFLECTION_WIDTH; k++) out[offset + k] = floats[k]
  }

  private near(x: number, y: number): Float32Array {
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
        const awayM = Math.sqrt((box.x - midX) ** 2 + (box.y - midY) ** 2)
        return (box.heightM - groundM) / Math.max(5, awayM - Math.max(box.halfUM, box.halfVM))
      }
      near = new Float32Array((this.samples.length * NEAR_BOXES * PACK_WIDTH) / LANES)
      for (const [sample, boxes] of this.samples.entries()) {
        const ranks = new Float64Array(boxes.length).map((_, i) => looming(boxes[i]))
        const least = ranks.slice().sort()[Math.max(0, boxes.length - NEAR_BOXES)]
        const chosen = boxes.filter((_, i) => ranks[i] >= least)
        for (let i = 0; i < NEAR_BOXES; i++) writePacked(near, sample * NEAR_BOXES + i, chosen[i])
      }
      if (this.nearBySquare.size >= MOST_SQUARES) this.nearBySquare.clear()
      this.nearBySquare.set(key, near)
    }
    return near
  }
}
