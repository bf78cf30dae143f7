import { footprintBounds, footprintContains } from '../../world/buildings-shape'
import { cellAt, centreOf, forCellsIn } from '../../world/grid'
import { groundHeightM } from '../../world/terrain'
import type { Building, Terrain } from '../../world/types'
import { baseHeightM, usualHeightM } from '../../world/walls'
import type { HeightMap } from '../types'

/** Raises a map to the given buildings' roofs. A height that had to be guessed is doubted by half. */
export function addBuildings(map: HeightMap, buildings: readonly Building[], terrain: Terrain | null): void {
  const { grid, heightM, heightSdM } = map
  const usualM = usualHeightM(buildings)
  for (const building of buildings) {
    const roofM = baseHeightM(building, terrain) + (building.heightM ?? usualM)
    const bounds = footprintBounds([building])
    const centre = centreOf(bounds)
    const middle = cellAt(grid, centre.x, centre.y)
    // A chimney may hold no cell's centre, and must still be flown round.
    const isThin = Math.min(bounds.maxX - bounds.minX, bounds.maxY - bounds.minY) < 1.5 * grid.cellM
    forCellsIn(grid, bounds, (cell) => {
      const x = grid.minX + ((cell % grid.columns) + 0.5) * grid.cellM
      const y = grid.minY + (Math.floor(cell / grid.columns) + 0.5) * grid.cellM
      const aboveM = Math.max(0, roofM - groundHeightM(terrain, x, y))
      if (heightM[cell] >= aboveM || !((isThin && cell === middle) || footprintContains(building.rings, x, y))) return
      heightM[cell] = aboveM
      heightSdM[cell] = building.heightM === null ? usualM / 2 : 0
    })
  }
}
