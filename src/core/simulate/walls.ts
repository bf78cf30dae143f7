import type { Building } from '../world/types'

/** One side of a footprint, from the ground to the roof. */
export interface Wall {
  x: number
  y: number
  /** The unit direction from (x, y) to its other end. */
  east: number
  north: number
  lengthM: number
  heightM: number
}

/** Every wall, those of courtyards too. A building of unknown height has none. */
export function wallsOf(buildings: readonly Building[]): Wall[] {
  const walls: Wall[] = []
  for (const { rings, heightM } of buildings) {
    if (heightM === null) continue
    for (const ring of rings) {
      for (let to = 0, from = ring.length - 2; to < ring.length; from = to, to += 2) {
        const [x, y] = [ring[from], ring[from + 1]]
        const [dx, dy] = [ring[to] - x, ring[to + 1] - y]
        const lengthM = Math.hypot(dx, dy)
        if (lengthM > 0) walls.push({ x, y, east: dx / lengthM, north: dy / lengthM, lengthM, heightM })
      }
    }
  }
  return walls
}

/** The rectangle that reaches `marginM` beyond a wall on every side and above it. */
export function paddedWall({ x, y, east, north, lengthM, heightM }: Wall, marginM: number): Building {
  const ring = [0, 1, 2, 3].flatMap((corner) => {
    const alongM = corner === 1 || corner === 2 ? lengthM + marginM : -marginM
    const acrossM = corner >= 2 ? marginM : -marginM
    return [x + alongM * east - acrossM * north, y + alongM * north + acrossM * east]
  })
  return { rings: [ring], heightM: heightM + marginM }
}
