import { RAD_PER_DEG } from '../../common/math'
import type { LatLon } from '../types'

/** A square of the Web Mercator world, which has 2^z of them a side, counted from its north-west corner. */
export interface Tile {
  z: number
  x: number
  y: number
}

export const TILE_PX = 256
/** Where the square world ends. */
export const MAX_TILE_LAT_DEG = 85.05
const EQUATOR_M = 2 * Math.PI * 6_378_137

/** In tiles and their fractions. A longitude beyond ±180° runs on past the world's edge. */
export function tilePointOf({ latDeg, lonDeg }: LatLon, z: number): [number, number] {
  const north = Math.asinh(Math.tan(latDeg * RAD_PER_DEG)) / Math.PI
  return [2 ** z * (lonDeg / 360 + 0.5), (2 ** z * (1 - north)) / 2]
}

export const tilePixelM = (latDeg: number, z: number): number =>
  (EQUATOR_M * Math.cos(latDeg * RAD_PER_DEG)) / (TILE_PX * 2 ** z)
