import { RAD_PER_DEG } from '../../common/math'
import type { Spot } from '../../plan/maps/extent'

/** A marker on the screen, in pixels east and north. */
export interface Disc extends Spot {
  radius: number
  /** The way that it would rather stand aside, clockwise from north. With one, it never stands on its own place. */
  azimuthDeg: number | null
  /** It stays on its place, and nothing makes way for it. */
  isPinned: boolean
}

/** Leaves the dot on the true place in sight. */
const FIRST_RING_PX = 5
const RING_PX = 9
const RINGS = 12

/**
 * How far to show each disc from its place, so that none overlaps another. Those that fit keep their places, the last
 * first, and the others take the nearest room there is. One that finds none stays where it is.
 */
export function spreadOut(discs: readonly Disc[]): Spot[] {
  const asides = discs.map(() => ({ x: 0, y: 0 }))
  const placed: Disc[] = []

  function tryAt(index: number, distance: number, azimuthDeg: number): boolean {
    const disc = discs[index]
    const aside = { x: distance * Math.sin(azimuthDeg * RAD_PER_DEG), y: distance * Math.cos(azimuthDeg * RAD_PER_DEG) }
    const [x, y] = [disc.x + aside.x, disc.y + aside.y]
    if (placed.some((other) => (other.x - x) ** 2 + (other.y - y) ** 2 < (other.radius + disc.radius) ** 2))
      return false
    placed.push({ ...disc, x, y })
    asides[index] = aside
    return true
  }

  function moveAside(index: number): void {
    const { x, y, radius, azimuthDeg } = discs[index]
    const gapTo = (other: Disc): number => Math.hypot(other.x - x, other.y - y)
    const nearest = placed.reduce((best, other) => (gapTo(other) < gapTo(best) ? other : best))
    const wantedDeg = azimuthDeg ?? Math.atan2(x - nearest.x, y - nearest.y) / RAD_PER_DEG
    for (let ring = 0; ring < RINGS; ring++) {
      const distance = radius + FIRST_RING_PX + ring * RING_PX
      const turns = Math.ceil((Math.PI * distance) / RING_PX)
      for (let turn = 0; turn <= turns; turn++)
        for (const side of [1, -1]) if (tryAt(index, distance, wantedDeg + (180 * side * turn) / turns)) return
    }
  }

  function tryHome(index: number): boolean {
    const { radius, azimuthDeg, isPinned } = discs[index]
    return isPinned || tryAt(index, azimuthDeg === null ? 0 : radius + FIRST_RING_PX, azimuthDeg ?? 0)
  }

  const crowded = [...discs.keys()].reverse().filter((index) => !tryHome(index))
  crowded.forEach(moveAside)
  return asides
}
