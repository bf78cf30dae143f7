import earcut from 'earcut'
import type { Rgb } from '../../../core/present/export/palette'
import { centreOfCell } from '../../../core/plan/maps/extent'
import type { Building, GroundGrid } from '../../../core/world/types'
import { baseHeightM, footHeightM } from '../../../core/world/walls'
import { SolidBuilder, type Mesh } from './mesh'
import { groundZ, type Stage } from './stage'

export const PLAIN_COLOUR: Rgb = [250, 250, 252]

const QUAD = [0, 1, 2, 0, 2, 3]

/** Calls `visit` with each run [start, end) of 0 … count − 1 whose members are the `same` as its first. */
function forRuns(
  count: number,
  same: (a: number, b: number) => boolean,
  visit: (start: number, end: number) => void,
): void {
  for (let start = 0, end = 1; start < count; end++) {
    if (end < count && same(start, end)) continue
    visit(start, end)
    start = end
  }
}

/**
 * The outer skin of a column per cell: roofs, and walls only where a column stands above its neighbour.
 * Runs of equal faces become one. `heightM` is above the ground, and 0 where nothing stands.
 */
export function columnsMesh(
  stage: Stage,
  grid: GroundGrid,
  heightM: Float32Array,
  colourAt: (cell: number) => Rgb,
): Mesh {
  const { columns, rows, cellM } = grid
  const builder = new SolidBuilder(stage.topM / 2)
  const x = (column: number): number => grid.minX - stage.bounds.minX + column * cellM
  const y = (row: number): number => grid.minY - stage.bounds.minY + row * cellM
  const cellAt = (column: number, row: number): number =>
    column >= 0 && column < columns && row >= 0 && row < rows ? row * columns + column : -1
  // On terrain, the walls go on down through the ground, which hides them. Rounding keeps level roofs equal.
  const topsZ = heightM.map((aboveM, cell) => {
    const centre = centreOfCell(grid, cell)
    return aboveM && Math.round(1024 * (aboveM + groundZ(stage, centre.x, centre.y))) / 1024
  })
  const heightOf = (cell: number): number => (cell < 0 ? 0 : topsZ[cell])
  const alike = (a: number, b: number): boolean =>
    heightOf(a) === heightOf(b) && (heightOf(a) === 0 || colourAt(a) === colourAt(b))

  /** The walls along one grid line, between the cells on its left and on its right. */
  const addWalls = (count: number, sides: (at: number) => number[], point: (at: number) => number[]): void =>
    forRuns(
      count,
      (a, b) => sides(a).every((cell, side) => alike(cell, sides(b)[side])),
      (start, end) => {
        const [left, right] = sides(start)
        if (heightOf(left) === heightOf(right)) return
        const [high, low, from, to] =
          heightOf(left) > heightOf(right) ? [left, right, start, end] : [right, left, end, start]
        builder.wall([...point(from), ...point(to)], heightOf(low), heightOf(high), colourAt(high))
      },
    )

  for (let row = 0; row <= rows; row++) {
    addWalls(
      columns,
      (column) => [cellAt(column, row), cellAt(column, row - 1)],
      (column) => [x(column), y(row)],
    )
    forRuns(
      columns,
      (a, b) => alike(cellAt(a, row), cellAt(b, row)),
      (start, end) => {
        const cell = cellAt(start, row)
        const outline = [x(start), y(row), x(end), y(row), x(end), y(row + 1), x(start), y(row + 1)]
        if (heightOf(cell) > 0) builder.roof(outline, QUAD, heightOf(cell), colourAt(cell))
      },
    )
  }
  for (let column = 0; column <= columns; column++) {
    addWalls(
      rows,
      (row) => [cellAt(column - 1, row), cellAt(column, row)],
      (row) => [x(column), y(row)],
    )
  }
  return builder.build()
}

function isClockwise(ring: number[]): boolean {
  let twiceArea = 0
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    twiceArea += ring[j] * ring[i + 1] - ring[i] * ring[j + 1]
  }
  return twiceArea < 0
}

/** The z of a building's lowest corner and of its level roof. */
function levelsOf({ relief }: Stage, building: Building): [footZ: number, roofZ: number] {
  const { terrain = null, floorM = 0 } = relief ?? {}
  return [footHeightM(building, terrain) - floorM, baseHeightM(building, terrain) + (building.heightM ?? 0) - floorM]
}

/** A prism for each building that has a height. */
export function buildingsMesh(stage: Stage, buildings: readonly Building[], colourAt: (heightM: number) => Rgb): Mesh {
  const builder = new SolidBuilder(stage.topM / 2)
  const origin = [stage.bounds.minX, stage.bounds.minY]
  for (const building of buildings) {
    const { rings: placedRings, heightM } = building
    if (!heightM) continue
    const [footZ, roofZ] = levelsOf(stage, building)
    const rings = placedRings.map((ring) => ring.map((value, i) => value - origin[i % 2]))
    const holeStarts = rings.slice(1).map((_, hole) => rings.slice(0, hole + 1).flat().length / 2)
    builder.roof(rings.flat(), earcut(rings.flat(), holeStarts), roofZ, colourAt(heightM))
    rings.forEach((ring, index) => {
      const backwards = isClockwise(ring) === (index === 0)
      for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
        const [from, to] = backwards ? [i, j] : [j, i]
        builder.wall([ring[from], ring[from + 1], ring[to], ring[to + 1]], footZ, roofZ, colourAt(heightM))
      }
    })
  }
  return builder.build()
}

/** The edges of the same prisms: their roofs' outlines and their upright corners. */
export function edgesMesh(stage: Stage, buildings: readonly Building[], colour: Rgb): Mesh {
  const { minX, minY } = stage.bounds
  const ends = buildings.flatMap((building) => {
    if (!building.heightM) return []
    const [footZ, roofZ] = levelsOf(stage, building)
    return building.rings.flatMap((ring) => {
      const corner = (i: number, z: number): number[] => [ring[i] - minX, ring[i + 1] - minY, z]
      return ring.flatMap((_, i) =>
        i % 2 ? [] : [corner(i, footZ), corner(i, roofZ), corner(i, roofZ), corner((i + 2) % ring.length, roofZ)],
      )
    })
  })
  const rgba = [...colour.map((part) => part / 255), 1]
  const [positions, colours] = [Float32Array.from(ends.flat()), Float32Array.from(ends.flatMap(() => rgba))]
  return { positions, colours, indices: Uint32Array.from(ends.keys()), lines: true, picture: null }
}
