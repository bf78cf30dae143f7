import { sharedArray } from '../../common/arrays'
import { cellCount } from '../grid'
import type { GroundGrid } from '../types'
import type { Patch } from './patch'

/** What the files say of a cell. */
export const OUTSIDE = 0
export const NO_DATA = 1
/** Its own pixel has a height, but some pixel beside that may lie in another tile. */
const AT_EDGE = 2
export const KNOWN = 3

/** Projections are slow, so they are exact this many cells apart and linear in between. */
const EXACT_EVERY = 16

/** Heights from several files on one grid. The first file to give a cell a height keeps it. */
export class Mosaic {
  readonly heightM: Float32Array
  readonly state: Uint8Array
  private readonly weight: Float32Array

  constructor(private readonly grid: GroundGrid) {
    this.heightM = sharedArray(Float32Array, cellCount(grid))
    this.state = new Uint8Array(cellCount(grid))
    this.weight = new Float32Array(cellCount(grid))
  }

  /** Says whether the patch gave any height. */
  add(patch: Patch): boolean {
    const { minX, minY, cellM, columns, rows } = this.grid
    const nodesAt = (row: number): [number, number][] =>
      Array.from({ length: Math.ceil(columns / EXACT_EVERY) + 1 }, (_, node) =>
        patch.pixelAt(minX + (node * EXACT_EVERY + 0.5) * cellM, minY + (row + 0.5) * cellM),
      )
    let [south, north] = [nodesAt(0), nodesAt(0)]
    let gave = false
    for (let row = 0; row < rows; row++) {
      if (row % EXACT_EVERY === 0) [south, north] = [north, nodesAt(row + EXACT_EVERY)]
      const up = (row % EXACT_EVERY) / EXACT_EVERY
      const [us, vs] = [0, 1].map((axis) => south.map((node, i) => node[axis] + up * (north[i][axis] - node[axis])))
      for (let column = 0; column < columns; column++) {
        const node = Math.floor(column / EXACT_EVERY)
        const across = column / EXACT_EVERY - node
        const u = us[node] + across * (us[node + 1] - us[node])
        const v = vs[node] + across * (vs[node + 1] - vs[node])
        if (this.sample(row * columns + column, patch, u, v)) gave = true
      }
    }
    return gave
  }

  /** Ends a set of tiles of one resolution, whose pixels are neighbours across their seams. */
  settle(): void {
    const { heightM, state, weight } = this
    for (let cell = 0; cell < state.length; cell++) {
      if (state[cell] === KNOWN) continue
      heightM[cell] = state[cell] === AT_EDGE ? heightM[cell] / weight[cell] : 0
      if (state[cell] === AT_EDGE) state[cell] = KNOWN
      weight[cell] = 0
    }
  }

  /** Bilinear as in GDAL: pixels with no data drop out of the weights, and a cell on such a pixel has no data. */
  private sample(cell: number, { columns, rows, heightM }: Patch, u: number, v: number): boolean {
    if (this.state[cell] === KNOWN || !(u > -0.5 && v > -0.5 && u < columns + 0.5 && v < rows + 0.5)) return false
    const left = Math.floor(u - 0.5)
    const top = Math.floor(v - 0.5)
    let sum = 0
    let total = 0
    for (let row = Math.max(top, 0); row <= top + 1 && row < rows; row++) {
      for (let column = Math.max(left, 0); column <= left + 1 && column < columns; column++) {
        if (Number.isNaN(heightM[row * columns + column])) continue
        const share = (1 - Math.abs(u - 0.5 - column)) * (1 - Math.abs(v - 0.5 - row))
        sum += share * heightM[row * columns + column]
        total += share
      }
    }
    if (total > 1 - 1e-9) {
      this.heightM[cell] = sum
      this.state[cell] = KNOWN
      return true
    }
    this.heightM[cell] += sum
    this.weight[cell] += total
    if (u < 0 || v < 0 || u >= columns || v >= rows) return false
    const hasData = !Number.isNaN(heightM[Math.floor(v) * columns + Math.floor(u)])
    this.state[cell] = Math.max(this.state[cell], hasData ? AT_EDGE : NO_DATA)
    return hasData
  }
}
