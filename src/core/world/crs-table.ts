import table from './crs-table.json'

/** West, south, east and north, in degrees. West is the greater across the antimeridian. */
export type Area = readonly number[]

/** One way from a datum to WGS 84, as the value of `+towgs84`, and where it holds. */
export interface Shift {
  area: Area
  towgs84: string
}

export interface Listed {
  /** A PROJ string with no datum shift. */
  definition: string
  /** The most accurate first. */
  shifts: Shift[]
  area: Area
  /** Its surveyors write the northing first, or call it X. */
  northingFirst: boolean
}

/** Written by scripts/epsg-table.py. A system is its code, four places in the other lists, and `northingFirst`. */
const { areas, projections, ellipsoids, systems } = table
const datums = table.datums as [names: string, shifts: [area: number, towgs84: string][]][]

const shiftsOf = (datum: number): Shift[] => datums[datum][1].map(([area, towgs84]) => ({ area: areas[area], towgs84 }))

/** Web Mercator's older codes. */
const ALIASES: Record<number, number> = { 900913: 3857, 102100: 3857, 102113: 3857, 3785: 3857 }

export function listedSystem(code: number): Listed | null {
  const found = systems.find(([each]) => each === (ALIASES[code] ?? code))
  if (!found) return null
  const [, projection, ellipsoid, datum, area, northingFirst] = found
  const definition = projections[projection] + ellipsoids[ellipsoid]
  return {
    definition,
    // Web Mercator takes WGS 84's degrees as they are, onto a sphere.
    shifts: definition.includes('@null') ? [] : shiftsOf(datum),
    area: areas[area],
    northingFirst: northingFirst === 1,
  }
}

/** The shifts of a datum as EPSG, GDAL or Esri name it. Null for a name that isn't listed. */
export function shiftsOfDatum(name: string): Shift[] | null {
  const folded = name.toLowerCase().replace(/^d_| ensemble$|[^a-z0-9]/g, '')
  const datum = datums.findIndex(([names]) => names.split(' ').includes(folded))
  return datum < 0 ? null : shiftsOf(datum)
}
