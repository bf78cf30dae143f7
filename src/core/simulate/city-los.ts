import { earthBulgeM } from '../world/earth'
import { groundHeightM, heightRangeOf, pointOnTerrain } from '../world/terrain'
import type { Building, Terrain } from '../world/types'
import { baseHeightM } from '../world/walls'
import type { City } from './city'
import { createLosTest, type LosTest } from './los'

/** No slope of the bilinear surface is steeper than this. */
function steepestSlope({ grid: { columns, cellM }, heightM }: Terrain): number {
  let riseM = 0
  for (let cell = 0; cell < heightM.length; cell++) {
    if (cell % columns > 0) riseM = Math.max(riseM, Math.abs(heightM[cell] - heightM[cell - 1]))
    if (cell >= columns) riseM = Math.max(riseM, Math.abs(heightM[cell] - heightM[cell - columns]))
  }
  return (Math.SQRT2 * riseM) / cellM
}

/** Whether a line between two points above the terrain's datum clears it. Each step is as long as can't meet the ground. */
function createTerrainTest(terrain: Terrain): LosTest {
  const slope = steepestSlope(terrain)
  const { highestM } = heightRangeOf(terrain)
  const shortestM = Math.min(2, terrain.grid.cellM / 2)
  return (a, b) => {
    const [low, high] = a.z <= b.z ? [a, b] : [b, a]
    const [dx, dy, dz] = [high.x - low.x, high.y - low.y, high.z - low.z]
    const groundM = Math.sqrt(dx * dx + dy * dy)
    const mostBulgeM = earthBulgeM(groundM, 0.5)
    for (let t = shortestM / groundM; t < 1 && low.z + t * dz < highestM + mostBulgeM;) {
      const gapM = low.z + t * dz - earthBulgeM(groundM, t) - groundHeightM(terrain, low.x + t * dx, low.y + t * dy)
      if (gapM < 0) return false
      t += Math.max(shortestM / groundM, gapM / (slope * groundM + 4 * mostBulgeM))
    }
    return true
  }
}

export interface CityRays {
  /** The buildings with their heights above the terrain's datum. */
  roofs: Building[]
  /** For points above that datum, as `onTerrain` gives them. */
  isClear: LosTest
  /** For points above the ground. */
  isLos: LosTest
}

/** Line of sight past a city's buildings and over its terrain. */
export function cityRays({ buildings, terrain }: City): CityRays {
  if (!terrain) {
    const isLos = createLosTest(buildings)
    return { roofs: buildings, isClear: isLos, isLos }
  }
  const roofs = buildings.map((building) => ({
    ...building,
    heightM: building.heightM === null ? null : building.heightM + baseHeightM(building, terrain),
  }))
  const [pastBuildings, overTerrain] = [createLosTest(roofs), createTerrainTest(terrain)]
  const isClear: LosTest = (a, b) => pastBuildings(a, b) && overTerrain(a, b)
  return { roofs, isClear, isLos: (a, b) => isClear(pointOnTerrain(a, terrain), pointOnTerrain(b, terrain)) }
}
