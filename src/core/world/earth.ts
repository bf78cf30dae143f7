/** The standard atmosphere bends rays as if the Earth were a third larger. */
export const EFFECTIVE_EARTH_RADIUS_M = (4 / 3) * 6_371_000

/** How far the Earth's curve lifts the ground above the chord of a path, at a share `t` of the way along. */
export const earthBulgeM = (groundM: number, t: number): number =>
  (groundM * groundM * t * (1 - t)) / (2 * EFFECTIVE_EARTH_RADIUS_M)
