import { RAD_PER_DEG } from '../common/math'
import type { LatLon } from './types'

const SEMI_MAJOR_M = 6_378_137
const ECCENTRICITY_SQUARED = (2 - 1 / 298.257223563) / 298.257223563
/** (a / b)²: stretches z so that the WGS 84 ellipsoid becomes a sphere. */
const POLAR_STRETCH = 1 / (1 - ECCENTRICITY_SQUARED)

/** The longer side of the ground that one frame holds. A whole SRTM tile fits. */
export const MAX_SIDE_M = 200_000

export interface TangentPlane {
  /** Infinite on the far side of the Earth, which would otherwise fold back onto the near side. */
  fromLatLon(latDeg: number, lonDeg: number): { x: number; y: number }
  toLatLon(x: number, y: number): LatLon
}

const primeVerticalM = (sinLat: number): number => SEMI_MAJOR_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * sinLat * sinLat)

/**
 * The east and north axes of the plane that touches the ellipsoid at `origin`: the ellipsoidal orthographic projection.
 * Lengths are true to 3 parts in 100,000 at 50 km, and zones, poles and the antimeridian need no special case.
 * Earth-centred coordinates here are turned so that the origin lies on their prime meridian.
 */
export function createTangentPlane(origin: LatLon): TangentPlane {
  const sin0 = Math.sin(origin.latDeg * RAD_PER_DEG)
  const cos0 = Math.cos(origin.latDeg * RAD_PER_DEG)
  const originX = primeVerticalM(sin0) * cos0
  const originZ = (primeVerticalM(sin0) * sin0) / POLAR_STRETCH
  return {
    fromLatLon(latDeg, lonDeg) {
      const sinLat = Math.sin(latDeg * RAD_PER_DEG)
      const cosLat = Math.cos(latDeg * RAD_PER_DEG)
      const turn = (lonDeg - origin.lonDeg) * RAD_PER_DEG
      const towardOrigin = cosLat * Math.cos(turn)
      if (towardOrigin * cos0 + sinLat * sin0 < 0) return { x: Infinity, y: Infinity }
      const radiusM = primeVerticalM(sinLat)
      return {
        x: radiusM * cosLat * Math.sin(turn),
        y: cos0 * ((radiusM * sinLat) / POLAR_STRETCH - originZ) - sin0 * (radiusM * towardOrigin - originX),
      }
    },
    toLatLon(x, y) {
      // Drop from the plane along its normal to the ellipsoid: the root of a·t² + 2b·t + c nearest 0.
      const planeX = originX - y * sin0
      const planeZ = originZ + y * cos0
      const a = cos0 * cos0 + POLAR_STRETCH * sin0 * sin0
      const b = planeX * cos0 + POLAR_STRETCH * planeZ * sin0
      const c = x * x + y * y * (sin0 * sin0 + POLAR_STRETCH * cos0 * cos0)
      const t = -c / (b + Math.sqrt(b * b - a * c))
      const earthX = planeX + t * cos0
      const lonDeg = origin.lonDeg + Math.atan2(x, earthX) / RAD_PER_DEG
      return {
        latDeg: Math.atan2(POLAR_STRETCH * (planeZ + t * sin0), Math.hypot(earthX, x)) / RAD_PER_DEG,
        lonDeg: wrapDeg(lonDeg),
      }
    },
  }
}

/** Rounded, so that the same ground has the same origin in whatever coordinates it comes. */
export const originNear = (latDeg: number, lonDeg: number): LatLon => ({
  latDeg: Math.round(1000 * latDeg) / 1000,
  lonDeg: Math.round(1000 * wrapDeg(lonDeg)) / 1000,
})

/** The same angle in −180 … 180. */
export const wrapDeg = (angleDeg: number): number => angleDeg - 360 * Math.round(angleDeg / 360)
