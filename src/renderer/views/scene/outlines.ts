import { douglasPeucker } from 'ol/geom/flat/simplify'
import { mean } from '../../../core/common/math'
import { footprintContains, signedRingAreaOf } from '../../../core/world/buildings-shape'

// Everything here is in cells, from the grid's south-west corner.

type Point = [x: number, y: number]

/** East, north, west and south: the step along a side, the corner that it starts from, and the cell across it. */
const SIDES = [
  { step: [1, 0], from: [0, 0], across: [0, -1] },
  { step: [0, 1], from: [1, 0], across: [1, 0] },
  { step: [-1, 0], from: [1, 1], across: [0, 1] },
  { step: [0, -1], from: [0, 1], across: [-1, 0] },
]
/** How far a wall may leave its cells' edges: enough for any staircase, and then less for a shape that this spoils. */
const TOLERANCES = [1.1, 0.6]
const MOST_AREA_CHANGE = 0.15
/** Two walls that meet further than this from their cells are nearly parallel, and are not extended to meet. */
const MOST_CORNER_SHIFT = 1.8

/** The cells' boundaries in steps of one cell, with the cells on the left. */
function traceRings(cells: ReadonlySet<number>, columns: number): Point[][] {
  const has = (x: number, y: number): boolean => x >= 0 && x < columns && cells.has(y * columns + x)
  const keyOf = (x: number, y: number, side: number): number => 4 * (y * (columns + 1) + x) + side
  const open = new Map<number, Point>()
  for (const cell of cells) {
    const [x, y] = [cell % columns, Math.floor(cell / columns)]
    SIDES.forEach(({ from, across }, side) => {
      const start: Point = [x + from[0], y + from[1]]
      if (!has(x + across[0], y + across[1])) open.set(keyOf(...start, side), start)
    })
  }
  const rings: Point[][] = []
  for (const first of open.keys()) {
    const ring: Point[] = []
    let key = first
    do {
      const [start, side] = [open.get(key) as Point, key % 4]
      open.delete(key)
      ring.push(start)
      const [x, y] = [start[0] + SIDES[side].step[0], start[1] + SIDES[side].step[1]]
      // Left before right, so that cells which touch at a corner stay apart.
      key =
        [1, 0, 3].map((turn) => keyOf(x, y, (side + turn) % 4)).find((next) => next === first || open.has(next)) ??
        first
    } while (key !== first)
    rings.push(ring)
  }
  return rings
}

/** The line of least squares through some points, as a point on it and its direction. */
function lineThrough(points: Point[]): { at: Point; along: Point } {
  const [x, y] = [0, 1].map((axis) => mean(points.map((point) => point[axis])))
  const product = mean(points.map(([u, v]) => (u - x) * (v - y)))
  const angle = Math.atan2(2 * product, mean(points.map(([u, v]) => (u - x) ** 2 - (v - y) ** 2))) / 2
  return { at: [x, y], along: [Math.cos(angle), Math.sin(angle)] }
}

/** Douglas–Peucker finds where the walls turn. Each wall is then fitted to its own stretch, which keeps corners sharp. */
function straightened(ring: Point[], tolerance: number): Point[] {
  const middles = ring.map(([x, y], i): Point => {
    const [nextX, nextY] = ring[(i + 1) % ring.length]
    return [(x + nextX) / 2, (y + nextY) / 2]
  })
  const [x, y] = lineThrough(middles).at
  const reaches = middles.map(([u, v]) => Math.hypot(u - x, v - y))
  const corner = reaches.reduce((best, reach, i) => (reach > reaches[best] ? i : best), 0)
  const path = [...middles.slice(corner), ...middles.slice(0, corner + 1)]
  const kept: number[] = []
  douglasPeucker(path.flat(), 0, 2 * path.length, 2, tolerance ** 2, kept, 0)
  const turns: number[] = []
  path.forEach(([u, v], i) => u === kept[2 * turns.length] && v === kept[2 * turns.length + 1] && turns.push(i))

  const walls = turns.slice(1).map((end, wall) => {
    // A turn's own point may belong to either wall.
    const trim = end - turns[wall] > 3 ? 1 : 0
    return lineThrough(path.slice(turns[wall] + trim, end + 1 - trim))
  })
  return walls.map(({ at, along }, wall): Point => {
    const before = walls[(wall + walls.length - 1) % walls.length]
    const across = ([u, v]: Point): number => u * before.along[1] - v * before.along[0]
    const t = across([before.at[0] - at[0], before.at[1] - at[1]]) / across(along)
    const [meeting, turn]: Point[] = [[at[0] + t * along[0], at[1] + t * along[1]], path[turns[wall]]]
    return Math.hypot(meeting[0] - turn[0], meeting[1] - turn[1]) < MOST_CORNER_SHIFT ? meeting : turn
  })
}

function cleanRing(ring: Point[]): number[] {
  const corners = ring.filter((_, i) => {
    const [before, after] = [ring[(i + ring.length - 1) % ring.length], ring[(i + 1) % ring.length]]
    return before[0] !== after[0] && before[1] !== after[1]
  })
  const exact = corners.flat()
  for (const tolerance of corners.length > 4 ? TOLERANCES : []) {
    const straight = straightened(ring, tolerance).flat()
    const change = Math.abs(signedRingAreaOf(straight) / signedRingAreaOf(exact) - 1)
    if (straight.length >= 8 && straight.length < exact.length && change < MOST_AREA_CHANGE) return straight
  }
  return exact
}

/** Polygons with straight walls around some cells of a grid. Each is an outline and then its holes, as x, y, x, y… */
export function outlinesOf(cells: ReadonlySet<number>, columns: number): number[][][] {
  const rings = traceRings(cells, columns).map((ring) => ({
    ring,
    flat: ring.flat(),
    area: signedRingAreaOf(ring.flat()),
  }))
  // The smallest first, so that a hole finds the outline just around it.
  const outer = rings.filter(({ area }) => area > 0).sort((one, other) => one.area - other.area)
  const polygons = outer.map(({ ring }) => [cleanRing(ring)])
  for (const { ring } of rings.filter(({ area }) => area < 0)) {
    const [[x0, y0], [x1, y1]] = ring
    const [x, y] = [(x0 + x1 - (y1 - y0)) / 2, (y0 + y1 + (x1 - x0)) / 2]
    polygons[outer.findIndex(({ flat }) => footprintContains([flat], x, y))].push(cleanRing(ring))
  }
  return polygons
}
