import { footprintBounds, footprintContains } from '../world/buildings-shape'
import { cellCount, forCellsIn, gridOver, padBounds } from '../world/grid'
import { createTraversal } from '../world/traverse'
import type { Building, Point3 } from '../world/types'

/** Whether the straight line between two points clears every building. With one point twice: whether it is outdoors. */
export type LosTest = (a: Point3, b: Point3) => boolean

function meetsFootprint(rings: readonly number[][], x: number, y: number, dx: number, dy: number): boolean {
  for (const ring of rings) {
    for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
      const side = dx * (ring[i + 1] - y) - dy * (ring[i] - x)
      const lastSide = dx * (ring[j + 1] - y) - dy * (ring[j] - x)
      if (side > 0 === lastSide > 0) continue
      // The wall straddles the segment's line, and meets it at this fraction of the segment.
      const t =
        ((ring[j] - x) * (ring[i + 1] - ring[j + 1]) - (ring[j + 1] - y) * (ring[i] - ring[j])) / (side - lastSide)
      if (t >= 0 && t <= 1) return true
    }
  }
  return footprintContains(rings, x, y)
}

/** A prism blocks a ray if the part of the ray that is under its roof meets its footprint. */
function blocks(rings: readonly number[][], heightM: number, low: Point3, high: Point3): boolean {
  const underRoof = high.z <= heightM ? 1 : (heightM - low.z) / (high.z - low.z)
  return meetsFootprint(rings, low.x, low.y, (high.x - low.x) * underRoof, (high.y - low.y) * underRoof)
}

/** An exact test. A grid lists the buildings near each cell, so a ray meets only those. One of unknown height is ignored. */
export function createLosTest(buildings: readonly Building[]): LosTest {
  if (buildings.length === 0) return () => true
  const bounds = padBounds(footprintBounds(buildings), 1)
  const areaM2 = (bounds.maxX - bounds.minX) * (bounds.maxY - bounds.minY)
  const grid = gridOver(bounds, Math.sqrt(areaM2 / buildings.length) / 2)
  const near = Array.from({ length: cellCount(grid) }, (): number[] => [])
  buildings.forEach((building, index) => {
    forCellsIn(grid, padBounds(footprintBounds([building]), 1e-6), (cell) => near[cell].push(index))
  })
  const heightsM = Float64Array.from(buildings, (building) => building.heightM ?? -Infinity)
  const { cells, enter, walk } = createTraversal(grid)
  const lastQuery = new Float64Array(buildings.length)
  let query = 0

  return (a, b) => {
    // From the lower end, where an obstacle is likeliest.
    const low = a.z <= b.z ? a : b
    const high = a.z <= b.z ? b : a
    const crossed = walk(low.x, low.y, high.x, high.y)
    query++
    for (let i = 0; i < crossed; i++) {
      const lowestM = low.z + (high.z - low.z) * enter[i]
      for (const index of near[cells[i]]) {
        if (heightsM[index] <= lowestM || lastQuery[index] === query) continue
        lastQuery[index] = query
        if (blocks(buildings[index].rings, heightsM[index], low, high)) return false
      }
    }
    return true
  }
}
