import type { WorkContext } from '../common/context'
import { InputError } from '../common/errors'
import { lengthText } from '../common/text'
import { looksLikeDegrees, placeBuildings } from './buildings'
import { footprintBounds } from './buildings-shape'
import { createProjection, crsNear, resolveCrs, type Crs } from './crs'
import type { Dem } from './dem/dem'
import { locateDem, middleOf, seemsInDegrees } from './dem/locate'
import { openDems } from './dem/open'
import { readTerrain } from './dem/read-terrain'
import { crsAt, resolveFileCrs } from './file-crs'
import { layersName } from './file-formats'
import { readFootprints, type Footprints } from './footprints/read'
import { MAX_SIDE_M, originNear } from './frame-plane'
import { centreOf, gapM, unionOf } from './grid'
import type { SourceFile } from './source-file'
import type { Bounds, Building, Frame, Ground, PlacedTerrain } from './types'

export interface GroundRequest<File = SourceFile> {
  terrain: readonly File[]
  buildings: readonly File[]
  /** The ground to read them for, and what messages call it. Null takes it from the buildings, or else from the terrain. */
  on: (Ground & { subject: string }) | null
  /** With no `on`: the grid that positions are to be given in, and that of any file that names none. */
  crs?: string | null
}

export interface GroundFiles extends Ground {
  terrain: PlacedTerrain | null
  buildings: Building[] | null
  /** Those of the terrain among them. */
  warnings: string[]
}

/** The middle of the files, in the system that they name or else in `given`. */
async function middleIn(
  footprints: Footprints | null,
  dems: Dem[],
  given: Crs | null,
): Promise<{ x: number; y: number; crs: Crs | null }> {
  const degrees = await resolveCrs('+proj=longlat +datum=WGS84')
  if (footprints) {
    const { x, y } = centreOf(footprintBounds(footprints.polygons))
    const [firstX] = footprints.polygons[0].rings[0]
    // Shapes on both sides of the antimeridian have their mean on the far side of the Earth.
    return looksLikeDegrees(footprints)
      ? { x: Math.abs(x - firstX) > 90 ? firstX : x, y, crs: degrees }
      : { x, y, crs: given }
  }
  const dem = dems.find(({ crs }) => crs !== null) ?? dems[0]
  const [x, y] = middleOf(dem.levels[0])
  return {
    x,
    y,
    crs: dem.crs !== null ? await resolveFileCrs(dem.crs, dem.name) : seemsInDegrees(dem) ? degrees : given,
  }
}

async function frameOf(footprints: Footprints | null, dems: Dem[], given: Crs | null, name: string): Promise<Frame> {
  // Shapes in metres that name no system are most likely in the terrain's.
  const named = footprints && !looksLikeDegrees(footprints) && dems.find(({ crs }) => crs !== null)
  const grid = given ?? (named && named.crs ? await resolveFileCrs(named.crs, named.name) : null)
  const { x, y, crs } = await middleIn(footprints, dems, grid)
  if (!crs) return { kind: 'local' }
  const { latDeg, lonDeg } = createProjection(crsAt(crs, x, y).definition).toLatLon(x, y)
  if (!(Math.abs(latDeg) <= 90 && Number.isFinite(lonDeg)))
    throw new InputError(`${name} lies outside its coordinate system. Check its .prj file, or --crs.`)
  const origin = originNear(latDeg, lonDeg)
  return grid && !grid.geographic
    ? { kind: 'projected', origin, crs: grid.name, definition: crsNear(grid, origin).definition }
    : { kind: 'geographic', origin }
}

function checkSize(bounds: Bounds | null, name: string, remedy: string): Bounds {
  const sideM = bounds ? Math.max(bounds.maxX - bounds.minX, bounds.maxY - bounds.minY) : Infinity
  if (bounds && sideM <= MAX_SIDE_M) return bounds
  const size = Number.isFinite(sideM) ? `is ${lengthText(sideM)} across` : 'reaches round the Earth'
  throw new InputError(`The area of ${name} ${size}, and the limit is ${lengthText(MAX_SIDE_M)}. ${remedy}`)
}

async function boundsOfDems(dems: Dem[], frame: Frame): Promise<Bounds> {
  const each = await Promise.all(dems.map(async (dem) => (await locateDem(dem, frame, { x: 0, y: 0 })).bounds))
  const known = each.filter((bounds) => bounds !== null)
  const remedy = 'Crop it, or give buildings or a survey too, so that only their ground is read.'
  return checkSize(known.length < each.length ? null : unionOf(known), layersName(dems), remedy)
}

/** A warning if the buildings stand wholly apart from the ground that they were placed on. */
function apartWarnings(buildings: readonly Building[], on: Ground & { subject: string }, name: string): string[] {
  const awayM = gapM(footprintBounds(buildings), on.bounds)
  return awayM > 0
    ? [`The buildings of ${name} lie ${lengthText(awayM)} from ${on.subject}. Check that they are of this place.`]
    : []
}

/** Reads terrain and buildings into one frame: that of a survey, or with no survey one of their own. */
export async function readGround(request: GroundRequest, context?: WorkContext): Promise<GroundFiles> {
  const { on } = request
  if (request.terrain.length + request.buildings.length === 0) throw new InputError('Give terrain, buildings or both.')
  const dems = request.terrain.length > 0 ? await openDems(request.terrain) : []
  const footprints =
    request.buildings.length > 0 ? await readFootprints(request.buildings, on?.frame.kind === 'local') : null
  const given = !on && request.crs ? await resolveCrs(request.crs) : null
  const frame = on?.frame ?? (await frameOf(footprints, dems, given, footprints?.name ?? layersName(dems)))

  const placed = footprints && { name: footprints.name, ...placeBuildings(footprints, frame, footprints.name) }
  const bounds =
    on?.bounds ??
    (placed
      ? checkSize(footprintBounds(placed.buildings), placed.name, 'Clip it to the area that you need.')
      : await boundsOfDems(dems, frame))
  const subject = on?.subject ?? (placed && 'the buildings')
  const terrain = dems.length > 0 ? await readTerrain(dems, { frame, bounds, subject }, context) : null
  const apart = on && placed ? apartWarnings(placed.buildings, on, placed.name) : []
  return {
    ...{ frame, bounds, terrain, buildings: placed?.buildings ?? null },
    warnings: [...(placed?.warnings ?? []), ...apart, ...(terrain?.warnings ?? [])],
  }
}
