import { InputError } from '../common/errors'
import { RAD_PER_DEG } from '../common/math'
import { parseDefinition } from './crs-parse'
import type { Area, Listed, Shift } from './crs-table'
import { wrapDeg } from './frame-plane'
import type { LatLon } from './types'

export { createProjection, type Projection } from './crs-projection'

/** The EPSG code of the WGS 84 UTM zone that holds a point. */
export const utmEpsgOf = ({ latDeg, lonDeg }: LatLon): number =>
  (latDeg < 0 ? 32700 : 32600) + (Math.floor((lonDeg + 180) / 6) % 60) + 1

export interface Crs {
  /** "EPSG:n", or the definition as it was given. */
  name: string
  /** For `createProjection`, with the datum shift. */
  definition: string
  /** Its x and y are longitude and latitude. */
  geographic: boolean
  /** Metres per unit of x and y: 0.3048 for a grid in feet. */
  unitM: number
  /** Where it is meant to be used, if it is listed. */
  area: Area | null
  northingFirst: boolean
  /** The datum shifts that `crsNear` chooses from. */
  shifts: Shift[]
  /** Its datum is not WGS 84's, and no shift between them is known for the place. That can be some hundreds of metres. */
  lacksShift: boolean
}

const widthDeg = ([west, , east]: Area): number => (east >= west ? east - west : east - west + 360)
const middleOf = (area: Area): LatLon => ({
  latDeg: (area[1] + area[3]) / 2,
  lonDeg: wrapDeg(area[0] + widthDeg(area) / 2),
})

/** How far a point lies outside an area, in degrees. It is 0 inside, and infinite for no point at all. */
export function degreesOutside(area: Area, { latDeg, lonDeg }: LatLon): number {
  const eastWest = Math.abs(wrapDeg(lonDeg - middleOf(area).lonDeg)) - widthDeg(area) / 2
  return Number.isFinite(latDeg + lonDeg) ? Math.max(0, eastWest, area[1] - latDeg, latDeg - area[3]) : Infinity
}

/** The system with the datum shift that suits a place: an old datum such as ED50 has one for each country. */
export function crsNear(crs: Crs, place: LatLon): Crs {
  if (crs.shifts.length === 0) return crs
  const { towgs84, area } = crs.shifts.reduce((best, shift) =>
    degreesOutside(shift.area, place) < degreesOutside(best.area, place) ? shift : best,
  )
  const definition = `${crs.definition.replace(/ \+towgs84=\S+$/, '')} +towgs84=${towgs84}`
  return { ...crs, definition, lacksShift: towgs84 !== '0,0,0' && degreesOutside(area, place) > 0.5 }
}

// Loaded only when needed, so that a start without --crs doesn't pay for the table.
const loadTable = (): Promise<typeof import('./crs-table')> => import('./crs-table')

type Described = Omit<Listed, 'area'> & { area: Area | null; shiftIsKnown: boolean }

/** Projections that proj4 misreads or lacks under these names. */
const RENAMED: [RegExp, string][] = [
  [/[ _]\(?South[ _]Orientated\)?/i, ''],
  [/"Stereographic_(?:North|South)_Pole"(.*)"Standard_Parallel_1"/is, '"Polar_Stereographic"$1"latitude_of_origin"'],
  [
    /"Rectified_Skew_Orthomorphic_Natural_Origin"(.*)"XY_Plane_Rotation"/is,
    '"Hotine_Oblique_Mercator"$1"rectified_grid_angle"',
  ],
  [/("New_Zealand_Map_Grid".*)"Longitude_Of_Origin"/is, '$1"central_meridian"'],
]

/** A .prj seldom has a TOWGS84, and proj4 then shifts nothing. So it is looked up by its code or its datum's name. */
async function describeWkt(wkt: string): Promise<Described> {
  const { listedSystem, shiftsOfDatum } = await loadTable()
  if (/^GEOG(CS|CRS)\[.*UNIT\[\s*"(grad|gon)/is.test(wkt))
    throw new InputError('Positions in grads cannot be read. Convert them to WGS 84 degrees.')
  const isShifted = /TOWGS84|^BOUNDCRS/i.test(wkt)
  const code = /(?:AUTHORITY|ID)\[\s*"EPSG",\s*"?(\d+)"?\s*\]\s*\]$/i.exec(wkt)?.[1]
  const listed = code && !isShifted ? listedSystem(Number(code)) : null
  if (listed) return { ...listed, shiftIsKnown: listed.shifts.length > 0 }
  const shifts = isShifted ? [] : (shiftsOfDatum(/\b(?:DATUM|ENSEMBLE)\[\s*"([^"]*)"/i.exec(wkt)?.[1] ?? '') ?? [])
  const axes = [...wkt.matchAll(/AXIS\[\s*"[^"]*",\s*([ewns])/gi)].map(([, way]) => way.toLowerCase()).join('')
  const named = /South[ _]Orientated/i.test(wkt) ? 'ws' : /"Krovak".*"X_Scale",1/is.test(wkt) ? 'sw' : null
  const backward = /(ws|sw)u?$/.exec(axes)?.[1] ?? named
  const plain = RENAMED.reduce((text, [name, known]) => text.replace(name, known), wkt)
    // proj4 passes over a Mercator's standard parallel, and takes a parameter of any other name as it is.
    .replace(
      /"Mercator(?:_2SP)?"(.*)"Standard_Parallel_1",([\d.-]+)/is,
      (_, between, latDeg) => `"Mercator"${between}"lat_ts",${latDeg * RAD_PER_DEG}`,
    )
  return {
    definition: backward ? `${plain} +axis=${backward}u` : plain,
    shifts: /Auxiliary_Sphere|Pseudo.Mercator/i.test(wkt) ? [] : shifts,
    area: null,
    northingFirst: false,
    shiftIsKnown: isShifted || shifts.length > 0,
  }
}

async function describe(name: string, code: number | null): Promise<Described> {
  if (code !== null) {
    const listed = (await loadTable()).listedSystem(code)
    if (listed) return { ...listed, shiftIsKnown: listed.shifts.length > 0 }
    throw new InputError(
      `${name} is not a coordinate system that Beamscape knows. Give its PROJ string to --crs instead.`,
    )
  }
  if (/^\w+\s*\[.*\]$/s.test(name)) return describeWkt(name)
  const shiftIsKnown = /\+(towgs84|datum)=/.test(name)
  return { definition: name, shifts: [], area: null, northingFirst: false, shiftIsKnown }
}

/**
 * Looks up "EPSG:n" (or a bare n), a PROJ string or WKT, with no network.
 * The datum shift is the one for `near`, or else for the middle of the system's area.
 */
export async function resolveCrs(text: string, near?: LatLon): Promise<Crs> {
  const code = /^(?:(?:urn:ogc:def:crs:)?epsg(?::[\d.]*:|:)?\s*)?(\d+)$/i.exec(text.trim())?.[1]
  const name = code ? `EPSG:${Number(code)}` : text.trim()
  const { shiftIsKnown, ...described } = await describe(name, code ? Number(code) : null)
  let parsed
  try {
    parsed = parseDefinition(described.definition)
  } catch {
    throw new InputError(
      code
        ? `${name} uses a projection that Beamscape can't compute. Convert the positions to latitude and longitude.`
        : `"${text.slice(0, 200)}" is not a usable coordinate system. Give --crs an EPSG code (EPSG:32633) or a PROJ string.`,
    )
  }
  // PROJ 9.1 spaces its parallels as on a sphere, and EPSG's formula as on the ellipsoid. A file doesn't say which it had.
  if (parsed.names?.includes('eqc') && parsed.a !== parsed.b) {
    throw new InputError(
      `${code ? name : 'This coordinate system'} is an equidistant cylindrical grid, which GIS tools compute in two ways ` +
        'that lie kilometres apart. Convert the positions to latitude and longitude with the tool that wrote them.',
    )
  }
  const crs: Crs = {
    ...described,
    name,
    geographic: parsed.names?.includes('longlat') ?? false,
    unitM: parsed.to_meter ?? 1,
    // Datums on WGS 84's own ellipsoid, or on GRS 80, lie within a metre or two of it.
    lacksShift: !shiftIsKnown && Math.abs(parsed.a - 6_378_137) > 1,
  }
  const area = crs.area ?? crs.shifts[0]?.area
  return area ? crsNear(crs, near ?? middleOf(area)) : crs
}
