import proj4 from 'proj4'
import type { LatLon } from './types'

export interface Projection {
  /** NaN outside the projection's domain. */
  toLatLon(easting: number, northing: number): LatLon
  fromLatLon(latDeg: number, lonDeg: number): [number, number]
}

/** What proj4 works out from a definition, and its types leave out. */
export type Parsed = InstanceType<typeof proj4.Proj> & {
  a: number
  b: number
  to_meter?: number
  datumCode?: string
  datum?: unknown
}

/** WKT, and the PROJ terms that may follow it to say what proj4 doesn't read from it. */
const WKT_AND_TERMS = /^([^+].*[\])])(?: (\+[^\])]*))?$/s

export function parseDefinition(definition: string): Parsed {
  const [, wkt, terms] = WKT_AND_TERMS.exec(definition) ?? []
  const parsed = new proj4.Proj(wkt ?? definition) as Parsed
  if (!terms?.includes('+towgs84')) return parsed
  const { datum, datumCode } = new proj4.Proj(`+proj=longlat +a=${parsed.a} +b=${parsed.b} ${terms}`) as Parsed
  return Object.assign(parsed, { datum, datumCode })
}

/**
 * `definition` is a PROJ string, WKT, or the EPSG code of a WGS 84 UTM zone, such as "EPSG:32633".
 * In a grid with `+axis`, "easting" and "northing" are its first and second coordinates, whichever way they run.
 */
export function createProjection(definition: string): Projection {
  const converter = proj4(new proj4.Proj('WGS84'), parseDefinition(definition))
  // proj4's own `enforceAxis` would also obey the order in a WKT, which files of rasters and features don't.
  const axes = /\+axis=([ewns]{2})/.exec(definition)?.[1] ?? 'en'
  const turned = /^[ns]/.test(axes)
  const [east, north] = ['w', 's'].map((backward) => (axes.includes(backward) ? -1 : 1))
  const guarded = (convert: (pair: number[]) => number[], a: number, b: number): [number, number] => {
    try {
      const [x, y] = convert([a, b])
      return [x, y]
    } catch {
      return [NaN, NaN]
    }
  }
  return {
    toLatLon(first, second) {
      const [lonDeg, latDeg] = guarded(
        converter.inverse,
        east * (turned ? second : first),
        north * (turned ? first : second),
      )
      return { latDeg, lonDeg }
    },
    fromLatLon(latDeg, lonDeg) {
      const [x, y] = guarded(converter.forward, lonDeg, latDeg)
      return turned ? [north * y, east * x] : [east * x, north * y]
    },
  }
}
