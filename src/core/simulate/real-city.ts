import { quantile } from '../common/math'
import { looksLikeDegrees, placeBuildings } from '../world/buildings'
import { parseGeoJsonPolygons } from '../world/buildings-geojson'
import { footprintBounds } from '../world/buildings-shape'
import type { Footprints } from '../world/footprints/read'
import { padBounds } from '../world/grid'
import type { Frame } from '../world/types'
import type { City } from './city'
import type { Scenario } from './scenario'

/**
 * A city from footprints, in longitude and latitude or in metres. The survey covers them all, or a square
 * of side `areaM` at their middle. A footprint with no height gets the median of the others.
 */
export function cityOfFootprints(
  { file, areaM }: { file: Footprints; areaM: number | null },
  { heightModeM }: Scenario,
): { city: City; warnings: string[] } {
  const [lonDeg, latDeg] = file.polygons[0].rings[0]
  const frame: Frame = looksLikeDegrees(file) ? { kind: 'geographic', origin: { latDeg, lonDeg } } : { kind: 'local' }
  const { buildings, warnings } = placeBuildings(file, frame, file.name)

  const knownM = buildings.flatMap(({ heightM }) => heightM ?? [])
  const usualM = knownM.length > 0 ? quantile(knownM, 0.5) : heightModeM
  if (knownM.length < buildings.length)
    warnings.push(`Footprints with no height were made ${usualM.toFixed(1)} m tall.`)

  const whole = footprintBounds(buildings)
  const [x, y] = [(whole.minX + whole.maxX) / 2, (whole.minY + whole.maxY) / 2]
  const bounds = areaM === null ? whole : padBounds({ minX: x, minY: y, maxX: x, maxY: y }, areaM / 2)
  return {
    city: { frame, bounds, buildings: buildings.map(({ rings, heightM }) => ({ rings, heightM: heightM ?? usualM })) },
    warnings,
  }
}

/** The same from GeoJSON text. */
export const readCity = (
  { text, fileName, areaM }: { text: string; fileName: string; areaM: number | null },
  scenario: Scenario,
): ReturnType<typeof cityOfFootprints> =>
  cityOfFootprints({ file: { ...parseGeoJsonPolygons(text, fileName), name: fileName }, areaM }, scenario)
