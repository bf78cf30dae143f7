import FlatQueue from 'flatqueue'
import { cellCount, forCellsIn, gridOver } from '../../world/grid'
import { groundHeightM } from '../../world/terrain'
import type { Bounds } from '../../world/types'
import { LEG_STEP_M, type Airspace } from '../airspace'
import { groundDistanceM } from '../distance'
import { boundsAround, centreOfCell, cornersOf, longerSideM, type Spot } from '../maps/extent'
import { gateAt, isTrackOpen } from './corridor'

const CELLS_ACROSS = 250
/** An end may be too near an obstacle for its own cell to be open, so it joins any in sight within this many. */
const JOIN_CELLS = 3
const NEIGHBOURS = [-1, 0, 1].flatMap((east) => [-1, 0, 1].map((north) => [east, north])).filter(([a, b]) => a || b)

export interface Detours {
  /** The corners of a short track between two spots, with both, or null if there is none in the area. */
  between(from: Spot, to: Spot): Spot[] | null
  /** Whether `between` would find one from a spot to each of many others. */
  reachFrom(from: Spot): (to: Spot) => boolean
}

/** Ways round whatever can't be passed below a ceiling: A* on a grid over an area, then pulled straight. */
export function createDetours(airspace: Airspace, area: Bounds, ceilingM: number): Detours {
  const grid = gridOver(area, Math.max(LEG_STEP_M, longerSideM(area) / CELLS_ACROSS))
  const { columns, rows, cellM } = grid
  const isInSight = (from: Spot, to: Spot): boolean => isTrackOpen(airspace, from, to, ceilingM)
  const opens = new Int8Array(cellCount(grid)).fill(-1)

  /** All of the cell must be open, and then so is the way from its centre to an open neighbour's. */
  function isOpenCell(cell: number): boolean {
    if (opens[cell] < 0) {
      const centre = centreOfCell(grid, cell)
      const { lowM, highM, groundM } = gateAt(airspace, centre, ceilingM, Math.SQRT1_2 * cellM + LEG_STEP_M)
      // On a slope the ceiling is lower at one corner. So is the lowest altitude, but a roof is level.
      const isOverRoof = lowM > groundM + airspace.minAltitudeM + LEG_STEP_M
      const corners = isOverRoof ? cornersOf(boundsAround([centre], cellM / 2)) : []
      const dipM = Math.max(0, ...corners.map(({ x, y }) => groundM - groundHeightM(airspace.terrain, x, y)))
      opens[cell] = Number(lowM <= highM - dipM)
    }
    return opens[cell] === 1
  }

  function cellsNear(spot: Spot): number[] {
    const near: number[] = []
    forCellsIn(grid, boundsAround([spot], JOIN_CELLS * cellM), (cell) => isOpenCell(cell) && near.push(cell))
    return near
  }

  /** Spreads from a spot until it reaches `to`, or else everywhere it can. Gives the cell that each was reached from. */
  function spread(from: Spot, to: Spot | null): { cameFrom: Int32Array; lengthsM: Float64Array; last: number | null } {
    const cameFrom = new Int32Array(opens.length).fill(-1)
    const lengthsM = new Float64Array(opens.length).fill(Infinity)
    const done = new Uint8Array(opens.length)
    const queue = new FlatQueue<number>()
    function reach(cell: number, before: number, lengthM: number): void {
      if (lengthM >= lengthsM[cell]) return
      cameFrom[cell] = before
      lengthsM[cell] = lengthM
      queue.push(cell, lengthM + (to ? groundDistanceM(centreOfCell(grid, cell), to) : 0))
    }
    for (const cell of cellsNear(from)) {
      const centre = centreOfCell(grid, cell)
      if (isInSight(from, centre)) reach(cell, -1, groundDistanceM(from, centre))
    }
    const ends = new Set(to ? cellsNear(to) : [])
    for (let cell = queue.pop(); cell !== undefined; cell = queue.pop()) {
      if (done[cell]) continue
      done[cell] = 1
      if (to && ends.has(cell) && isInSight(centreOfCell(grid, cell), to)) return { cameFrom, lengthsM, last: cell }
      for (const [east, north] of NEIGHBOURS) {
        const [column, row] = [(cell % columns) + east, Math.floor(cell / columns) + north]
        const next = row * columns + column
        if (column < 0 || column >= columns || row < 0 || row >= rows || done[next] || !isOpenCell(next)) continue
        reach(next, cell, lengthsM[cell] + cellM * (east && north ? Math.SQRT2 : 1))
      }
    }
    return { cameFrom, lengthsM, last: null }
  }

  /** From each corner, on to a far one that is in sight, found by bisection. */
  function pullStraight(track: Spot[]): Spot[] {
    const corners = [track[0]]
    for (let here = 0; here < track.length - 1;) {
      let [seen, hidden] = [here + 1, track.length]
      for (let next = hidden - 1; next > seen; next = (seen + hidden) >> 1) {
        if (isInSight(track[here], track[next])) seen = next
        else hidden = next
      }
      corners.push(track[(here = seen)])
    }
    return corners
  }

  return {
    between(from, to) {
      const { cameFrom, last } = spread(from, to)
      if (last === null) return null
      const back = [to]
      for (let cell = last; cell >= 0; cell = cameFrom[cell]) back.push(centreOfCell(grid, cell))
      return pullStraight(pullStraight([...back, from].reverse()))
    },
    reachFrom(from) {
      const { lengthsM } = spread(from, null)
      return (to) => cellsNear(to).some((cell) => lengthsM[cell] < Infinity && isInSight(centreOfCell(grid, cell), to))
    },
  }
}
