// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- the package has no types of its own
/// <reference path="./crs-definitions.d.ts" />
import proj4 from 'proj4'
import { InputError } from '../common/errors'
import type { LatLon } from './types'

export interface Projection {
  /** NaN outside the projection's domain. */
  toLatLon(easting: number, northing: number): LatLon
  fromLatLon(latDeg: number, lonDeg: number): [number, number]
}

/** `definition` is a PROJ string, WKT, or the EPSG code of a WGS 84 UTM zone, such as "EPSG:32633". */
export function createProjection(definition: string): Projection {
  const converter = proj4('WGS84', definition)
  const guarded = (convert: (pair: number[]) => number[], a: number, b: number): [number, number] => {
    try {
      const [x, y] = convert([a, b])
      return [x, y]
    } catch {
      return [NaN, NaN]
    }
  }
  return {
    toLatLon(easting, northing) {
      const [lonDeg, latDeg] = guarded(converter.inverse, easting, northing)
      return { latDeg, lonDeg }
    },
    fromLatLon: (latDeg, lonDeg) => guarded(converter.forward, lonDeg, latDeg),
  }
}

/** The EPSG code of the WGS 84 UTM zone that holds a point. */
export const utmEpsgOf = ({ latDeg, lonDeg }: LatLon): number =>
  (latDeg < 0 ? 32700 : 32600) + (Math.floor((lonDeg + 180) / 6) % 60) + 1

export interface Crs {
  /** "EPSG:n", or the definition as it was given. */
  name: string
  definition: string
  /** Its x and y are longitude and latitude. */
  geographic: boolean
  /** Metres per unit of x and y: 0.3048 for a grid in feet. */
  unitM: number
}

async function definitionOf(name: string): Promise<string> {
  // Loaded only here, so that a start without --crs doesn't pay for the table.
  const { default: table } = await import('proj4js-definitions')
  const found = table.find(([code]) => code === name)?.[1] ?? newerUtmGrid(Number(name.slice(5)))
  if (found) return found
  throw new InputError(
    `${name} is not a coordinate system that Beamscape knows. Give its PROJ string to --crs instead.`,
  )
}

/** Australia's GDA2020 MGA zones 46 to 59, which are younger than the table. */
const newerUtmGrid = (code: number): string | null =>
  code >= 7846 && code <= 7859 ? `+proj=utm +zone=${code - 7800} +south +ellps=GRS80 +units=m +no_defs` : null

/** Looks up "EPSG:n" (or a bare n), a PROJ string or WKT, with no network. */
export async function resolveCrs(text: string): Promise<Crs> {
  const code = /^(?:epsg:{0,2}\s*)?(\d+)$/i.exec(text.trim())?.[1]
  const name = code ? `EPSG:${Number(code)}` : text.trim()
  const definition = code ? await definitionOf(name) : name
  try {
    const parsed = new proj4.Proj(definition) as { names?: string[]; to_meter?: number }
    return { name, definition, geographic: parsed.names?.includes('longlat') ?? false, unitM: parsed.to_meter ?? 1 }
  } catch {
    throw new InputError(
      `"${text}" is not a usable coordinate system. Give --crs an EPSG code (EPSG:32633) or a PROJ string.`,
    )
  }
}
