import proj4 from 'proj4'
import { parseDefinition } from './crs-parse'
import type { LatLon } from './types'

export interface Projection {
  /** NaN outside the projection's domain. */
  toLatLon(easting: number, northing: number): LatLon
  fromLatLon(latDeg: number, lonDeg: number): [number, number]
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
