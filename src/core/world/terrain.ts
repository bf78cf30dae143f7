import { clamp } from '../common/math'
import type { Terrain } from './types'

/** The ground's height at a spot, bilinear between the cells' centres. Beyond the grid, its edge carries on. */
export function groundHeightM({ grid, heightM }: Terrain, x: number, y: number): number {
  const across = clamp((x - grid.minX) / grid.cellM - 0.5, 0, grid.columns - 1)
  const up = clamp((y - grid.minY) / grid.cellM - 0.5, 0, grid.rows - 1)
  const column = Math.floor(across)
  const row = Math.floor(up)
  const cell = row * grid.columns + column
  const east = across > column ? 1 : 0
  const north = up > row ? grid.columns : 0
  const southM = heightM[cell] + (across - column) * (heightM[cell + east] - heightM[cell])
  const northM = heightM[cell + north] + (across - column) * (heightM[cell + north + east] - heightM[cell + north])
  return southM + (up - row) * (northM - southM)
}

export function heightRangeOf({ heightM }: Terrain): { lowestM: number; highestM: number } {
  let [lowestM, highestM] = [Infinity, -Infinity]
  for (let cell = 0; cell < heightM.length; cell++) {
    if (heightM[cell] < lowestM) lowestM = heightM[cell]
    if (heightM[cell] > highestM) highestM = heightM[cell]
  }
  return { lowestM, highestM }
}
