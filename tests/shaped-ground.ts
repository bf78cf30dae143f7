import { cellCount, gridOver } from '../src/core/world/grid'
import { centreOfCell } from '../src/core/plan/maps/extent'

export const rectangle = (minX, minY, maxX, maxY) => ({ minX, minY, maxX, maxY })

/** Terrain whose height at each cell's centre is `heightAt(x, y)`. */
export function terrainOver(bounds, cellM, heightAt) {
  const grid = gridOver(bounds, cellM)
  const heightM = new Float32Array(cellCount(grid)).map((_, cell) => {
    const { x, y } = centreOfCell(grid, cell)
    return heightAt(x, y)
  })
  return { grid, heightM }
}

/** A ridge that runs north, with straight sides, on a plain 300 m above the sea. */
export const ridge = (crestX, heightM, halfWidthM) => (x) =>
  300 + heightM * Math.max(0, 1 - Math.abs(x - crestX) / halfWidthM)

export const localGround = (bounds, { buildings = null, terrain = null }) => ({
  frame: { kind: 'local' },
  ...{ bounds, buildings, terrain },
})
