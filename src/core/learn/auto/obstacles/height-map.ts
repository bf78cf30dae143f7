import { sharedArray } from '../../../common/arrays'
import { defineKernel } from '../../../common/context'
import type { HeightMap } from '../../types'
import { footprintBounds, footprintContains } from '../../../world/buildings-shape'
import { cellCount, forCellsIn } from '../../../world/grid'
import { createTraversal } from '../../../world/traverse'
import type { GroundGrid, Links, Terrain } from '../../../world/types'
import { RAY_WIDTH, unpackBoxes } from './box'
import type { Ensemble } from './ensemble'
import { atOrigin, groundOfCells, writeRay } from './rays'

/** The lowest that any link passes over each cell's ground. NaN where none does. */
function lowestRays({
  links,
  grid,
  terrain,
}: {
  links: Links
  grid: GroundGrid
  terrain: Terrain | null
}): Float32Array {
  const lowestM = sharedArray(Float32Array, cellCount(grid)).fill(Infinity)
  const { cells, enter, walk } = createTraversal(atOrigin(grid))
  const ray = new Float32Array(RAY_WIDTH)
  for (let link = 0; link < links.count; link++) {
    writeRay(links, link, grid, ray, 0)
    for (let i = walk(ray[0], ray[1], ray[0] + ray[3], ray[1] + ray[4]) - 1; i >= 0; i--) {
      const heightM = ray[2] + enter[i] * ray[5]
      if (heightM < lowestM[cells[i]]) lowestM[cells[i]] = heightM
    }
  }
  groundOfCells(grid, terrain).forEach((groundM, cell) => {
    lowestM[cell] = lowestM[cell] === Infinity ? NaN : Math.max(0, lowestM[cell] - groundM)
  })
  return lowestM
}

export const lowestRaysKernel = defineKernel('lowest-rays', lowestRays)

/** The mean and spread, over the samples, of the height above ground at each cell's centre. */
export function mapHeights(
  ensemble: Ensemble,
  grid: GroundGrid,
  lowestRayM: Float32Array,
  terrain: Terrain | null = null,
): HeightMap {
  const { boxCounts, outlines, outlineHeightsM } = ensemble
  const shifted = { ...grid, minX: grid.minX - ensemble.grid.minX, minY: grid.minY - ensemble.grid.minY }
  const centreX = (cell: number): number => shifted.minX + ((cell % grid.columns) + 0.5) * grid.cellM
  const centreY = (cell: number): number => shifted.minY + (Math.floor(cell / grid.columns) + 0.5) * grid.cellM
  const outlineCells = outlines.map((rings) => {
    const inside: number[] = []
    forCellsIn(shifted, footprintBounds([{ rings, heightM: null }]), (cell) => {
      if (footprintContains(rings, centreX(cell), centreY(cell))) inside.push(cell)
    })
    return inside
  })

  const boxes = unpackBoxes(ensemble.boxes)
  const roofM = new Float32Array(cellCount(grid))
  const groundM = groundOfCells(grid, terrain)
  const sums = new Float64Array(roofM.length)
  const squares = new Float64Array(roofM.length)
  boxCounts.forEach((count, sample) => {
    roofM.set(groundM)
    for (const box of boxes.splice(0, count)) {
      const reachM = Math.hypot(box.halfUM, box.halfVM)
      const around = { minX: box.x - reachM, minY: box.y - reachM, maxX: box.x + reachM, maxY: box.y + reachM }
      forCellsIn(shifted, around, (cell) => {
        if (box.heightM > roofM[cell] && box.covers(centreX(cell), centreY(cell))) roofM[cell] = box.heightM
      })
    }
    outlineCells.forEach((inside, outline) => {
      for (const cell of inside)
        roofM[cell] = Math.max(roofM[cell], outlineHeightsM[sample * outlines.length + outline])
    })
    for (let cell = 0; cell < roofM.length; cell++) {
      sums[cell] += (roofM[cell] - groundM[cell]) / boxCounts.length
      squares[cell] += (roofM[cell] - groundM[cell]) ** 2 / boxCounts.length
    }
  })

  const unknown = new Uint8Array(roofM.length).map((_, cell) => +Number.isNaN(lowestRayM[cell]))
  // A given building is known whether or not a link crossed it.
  for (const inside of outlineCells) for (const cell of inside) unknown[cell] = 0
  return {
    grid,
    heightM: roofM.map((_, cell) => (unknown[cell] ? NaN : sums[cell])),
    heightSdM: roofM.map((_, cell) => (unknown[cell] ? NaN : Math.sqrt(Math.max(0, squares[cell] - sums[cell] ** 2)))),
    lowestRayM,
  }
}
