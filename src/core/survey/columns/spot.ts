import type { Crs, Projection } from '../../world/crs'
import { wrapDeg } from '../../world/frame-plane'
import type { LatLon } from '../../world/types'
import type { ImportOptions } from '../options'
import type { Row } from '../table/row'

/** A position on the ground: x and y in local metres, or else latitude and longitude. */
export interface Spot {
  a: number
  b: number
}

/** Reads one end's position on the ground from a row. */
export interface PositionReader {
  /** Whether spots are latitude and longitude. */
  onEarth: boolean
  /** Whether the columns are x and y of the `Crs`. */
  projected: boolean
  columns: number[]
  /** The unit of its first coordinate. */
  unit: string
  /** Does to a spot that was typed in the columns' own coordinates what `read` does to theirs. */
  place(spot: Spot): string | null
  /** Fills `spot`, or says why it can't. */
  read(row: Row, spot: Spot): string | null
}

export const NO_POSITION = 'missing or infinite position'

/** Checks a spot of latitude and longitude, and brings longitudes of 0 … 360 into −180 … 180. */
export function checkLatLon(spot: Spot): string | null {
  if (!Number.isFinite(spot.a + spot.b)) return NO_POSITION
  if (spot.a === 0 && spot.b === 0) return 'position 0,0'
  if (Math.abs(spot.a) > 90 || spot.b < -180 || spot.b > 360) return 'impossible latitude or longitude'
  if (spot.b > 180) spot.b = wrapDeg(spot.b)
  return null
}

/** Turns a spot of easting and northing into latitude and longitude. */
export function unproject(projection: Projection, spot: Spot): string | null {
  if (!Number.isFinite(spot.a + spot.b)) return NO_POSITION
  const { latDeg, lonDeg } = projection.toLatLon(spot.a, spot.b)
  spot.a = latDeg
  spot.b = lonDeg
  return checkLatLon(spot) && 'position outside the coordinate system'
}

/** How x and y columns are to be understood. */
export interface Coordinates {
  /** The first positions that are read in it settle its datum shift. */
  crs: Crs | null
  axes: ImportOptions['axes']
  /** Which pair to read where a file has both. */
  prefer: 'lat-lon' | 'x-y'
  /** The middle of the earlier survey that the positions belong to. */
  near: LatLon | null
  /** A fixed site as it was typed, for columns that are in degrees. */
  typed: LatLon | null
}
