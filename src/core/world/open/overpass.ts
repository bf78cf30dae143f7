import { z } from 'zod'
import { InputError } from '../../common/errors'
import { placeBuildings, type BuildingsFile } from '../buildings'
import { polygonsOf } from '../buildings-geojson'
import { checkCornerCount } from '../footprints/limits'
import { overpassFeatures } from '../footprints/osm'
import { standingShapes } from '../footprints/osm-tags'
import { buildingsDegrees, type Area } from './area'

/** A busy server admits a query by what it declares, so these are half of its defaults. */
export const OVERPASS_TIMEOUT_S = 90
const OVERPASS_MEMORY_BYTES = 256 * 2 ** 20

const NAME = 'OpenStreetMap'

/** Overpass QL for the buildings that touch an area, with their corners in place. */
export function buildingsQuery(area: Area): string {
  const { minX, minY, maxX, maxY } = buildingsDegrees(area)
  // Across the antimeridian it takes two boxes.
  const boxes = [-360, 0, 360]
    .map((turnDeg) => [minY, Math.max(-180, minX + turnDeg), maxY, Math.min(180, maxX + turnDeg)])
    .filter(([, west, , east]) => west < east)
    .map((box) => box.map((edgeDeg) => edgeDeg.toFixed(6)).join())
  const filters = ['building', 'building:part'].map((key) => `["${key}"]["${key}"!="no"]`)
  const clauses = boxes.flatMap((box) =>
    filters.map((filter) => `way${filter}(${box});relation${filter}["type"="multipolygon"](${box});`),
  )
  return `[out:json][timeout:${OVERPASS_TIMEOUT_S}][maxsize:${OVERPASS_MEMORY_BYTES}];(${clauses.join('')});out geom qt;`
}

const replySchema = z.object({ elements: z.array(z.unknown()), remark: z.string().optional() })

function parseReply(bytes: Uint8Array, host: string): z.infer<typeof replySchema> {
  try {
    return replySchema.parse(JSON.parse(new TextDecoder().decode(bytes)))
  } catch (error) {
    throw new InputError(
      `The reply of ${host} is cut short, or is not Overpass JSON. Try again, or check the address of the Overpass server.`,
      { cause: error },
    )
  }
}

/** The buildings of a reply to `buildingsQuery`. */
export function buildingsOfReply(area: Area, { host, bytes }: { host: string; bytes: Uint8Array }): BuildingsFile {
  const { elements, remark } = parseReply(bytes, host)
  // A query that runs out of time or memory still has status 200, and holds some of its buildings or none.
  if (remark && /error/i.test(remark))
    throw new InputError(
      `${host} gave up on the buildings (“${remark.trim().slice(0, 200)}”). Try later, or a smaller area.`,
    )
  const none = new InputError(`${NAME} has no buildings in this area.`)
  if (elements.length === 0) throw none
  const features = overpassFeatures(elements)
  if (features.length === 0) throw new InputError(`The reply of ${host} holds nothing that can be read as a building.`)
  const read = polygonsOf(features, NAME)
  // Only buildings were asked for, so any other element is one that could not be read.
  const shapes = standingShapes({ ...read, skipped: read.skipped + elements.length - features.length }, NAME)
  if (shapes.polygons.length === 0) throw none
  checkCornerCount(
    shapes.polygons.flatMap(({ rings }) => rings).reduce((sum, ring) => sum + ring.length / 2, 0),
    NAME,
  )
  return placeBuildings(shapes, area.frame, NAME)
}
