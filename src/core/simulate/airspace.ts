import type { Point3 } from '../world/types'
import { baseHeightM, footHeightM } from '../world/walls'
import type { City } from './city'
import { createLosTest, type LosTest } from './los'
import { paddedWall, wallsOf } from './walls'

/** How far a flown route's legs keep from every wall and roof. */
export const CLEARANCE_M = 3

const UNSEEN = -1

/** Where a UAV can fly at one height: a lattice over the area, whose node `row · columns + column` has four neighbours. */
export class Airspace {
  readonly columns: number
  readonly rows: number
  /** 1 for the nodes of the largest connected part, which leaves out buildings and closed courtyards. */
  readonly open: Uint8Array
  private readonly isClear: LosTest
  private readonly southWest: Point3
  private readonly cameFrom: Int32Array

  constructor(
    { bounds, buildings, terrain = null }: City,
    heightM: number,
    private readonly stepM: number,
  ) {
    const tall = buildings.flatMap((building) => {
      // The UAV follows the ground, so a building is tallest on its downhill side.
      const roofM = (building.heightM ?? -Infinity) + baseHeightM(building, terrain) - footHeightM(building, terrain)
      return roofM + CLEARANCE_M > heightM ? { rings: building.rings, heightM: Infinity } : []
    })
    this.isClear = createLosTest([...tall, ...wallsOf(tall).map((wall) => paddedWall(wall, CLEARANCE_M))])
    this.columns = Math.max(1, Math.floor((bounds.maxX - bounds.minX) / stepM))
    this.rows = Math.max(1, Math.floor((bounds.maxY - bounds.minY) / stepM))
    this.southWest = {
      x: (bounds.minX + bounds.maxX - (this.columns - 1) * stepM) / 2,
      y: (bounds.minY + bounds.maxY - (this.rows - 1) * stepM) / 2,
      z: heightM,
    }
    this.cameFrom = new Int32Array(this.columns * this.rows).fill(UNSEEN)
    this.open = new Uint8Array(this.cameFrom.length)
    if (tall.length === 0) this.open.fill(1)
    else for (const node of this.largestPart()) this.open[node] = 1
  }

  positionOf(node: number): Point3 {
    const { southWest, columns, stepM } = this
    const { x, y, z } = southWest
    return { x: x + (node % columns) * stepM, y: y + Math.floor(node / columns) * stepM, z }
  }

  /** The corners of a short way between two open nodes, `to` included. */
  wayBetween(from: number, to: number): number[] {
    if (this.joins(from, to)) return [to]
    const seen = this.spread(to, from)
    const corners: number[] = []
    for (let node = from; node !== to; node = this.cameFrom[node]) {
      if (!this.joins(corners.at(-1) ?? from, this.cameFrom[node])) corners.push(node)
    }
    for (const node of seen) this.cameFrom[node] = UNSEEN
    return [...corners, to]
  }

  /** Always asked in one order, so that rounding can't make a way open in one direction only. */
  private joins(a: number, b: number): boolean {
    return this.isClear(this.positionOf(Math.min(a, b)), this.positionOf(Math.max(a, b)))
  }

  /** Searches breadth first until it meets `goal`. Gives the nodes seen, and leaves their `cameFrom` set. */
  private spread(start: number, goal?: number): number[] {
    const { cameFrom, columns } = this
    const seen = [start]
    cameFrom[start] = start
    for (let i = 0; i < seen.length && seen[i] !== goal; i++) {
      const node = seen[i]
      const column = node % columns
      const [west, east] = [column > 0 ? node - 1 : node, column < columns - 1 ? node + 1 : node]
      for (const next of [west, east, node - columns, node + columns]) {
        if (next < 0 || next >= cameFrom.length || cameFrom[next] !== UNSEEN || !this.joins(node, next)) continue
        cameFrom[next] = node
        seen.push(next)
      }
    }
    return seen
  }

  private largestPart(): number[] {
    let largest: number[] = []
    for (let node = 0; node < this.cameFrom.length; node++) {
      const part = this.cameFrom[node] === UNSEEN && this.joins(node, node) ? this.spread(node) : []
      if (part.length > largest.length) largest = part
    }
    this.cameFrom.fill(UNSEEN)
    return largest
  }
}
