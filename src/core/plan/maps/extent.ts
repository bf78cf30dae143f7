import { InputError } from '../../common/errors'
import { gridOver } from '../../world/grid'
import type { Bounds, GroundGrid, Point3 } from '../../world/types'
import type { MapRequest } from './types'

/** All the layers of the largest map take 200 MB. */
const MAX_PIXELS = 4_000_000

/** A position on the ground. */
export type Spot = Pick<Point3, 'x' | 'y'>

export const longerSideM = (bounds: Bounds): number => Math.max(bounds.maxX - bounds.minX, bounds.maxY - bounds.minY)

export const areaM2Of = (bounds: Bounds): number => (bounds.maxX - bounds.minX) * (bounds.maxY - bounds.minY)

/** The smallest rectangle that holds the points, grown by a margin on every side. */
export function boundsAround(points: readonly Spot[], marginM = 0): Bounds {
  const bounds = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity }
  for (const { x, y } of points) {
    bounds.minX = Math.min(bounds.minX, x - marginM)
    bounds.maxX = Math.max(bounds.maxX, x + marginM)
    bounds.minY = Math.min(bounds.minY, y - marginM)
    bounds.maxY = Math.max(bounds.maxY, y + marginM)
  }
  return bounds
}

export const cornersOf = ({ minX, minY, maxX, maxY }: Bounds): Spot[] => [
  { x: minX, y: minY },
  { x: maxX, y: minY },
  { x: maxX, y: maxY },
  { x: minX, y: maxY },
]

export const boundsOfGrid = ({ minX, minY, cellM, columns, rows }: GroundGrid): Bounds => ({
  minX,
  minY,
  maxX: minX + columns * cellM,
  maxY: minY + rows * cellM,
})

export const centreOfCell = ({ minX, minY, cellM, columns }: GroundGrid, cell: number): Spot => ({
  x: minX + ((cell % columns) + 0.5) * cellM,
  y: minY + (Math.floor(cell / columns) + 0.5) * cellM,
})

/** The round size (1, 1.5, 2, 2.5, 3, 4, 5, 6 or 8 times a power of ten) at or just above `sizeM`. */
export function roundSizeM(sizeM: number): number {
  const decade = 10 ** Math.floor(Math.log10(sizeM))
  const step = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8].find((each) => each * decade >= sizeM * (1 - 1e-9)) ?? 10
  return Number((step * decade).toPrecision(2))
}

export const resolutionOf = (request: MapRequest, bounds: Bounds): number =>
  request.resolutionM ?? roundSizeM(Math.max(longerSideM(bounds), 10) / request.pixelsAcross)

/** Pixels over a rectangle, with their edges on multiples of the resolution. */
export function pixelGrid(bounds: Bounds, resolutionM: number): GroundGrid {
  const pixelsAt = (sizeM: number): number =>
    ((bounds.maxX - bounds.minX) / sizeM + 2) * ((bounds.maxY - bounds.minY) / sizeM + 2)
  // A rectangle that ends on a pixel's edge needs no pixel beyond it.
  const within = (min: number, max: number): number => Math.max(min, max - 1e-6 * resolutionM)
  const inner = { ...bounds, maxX: within(bounds.minX, bounds.maxX), maxY: within(bounds.minY, bounds.maxY) }
  if (pixelsAt(resolutionM) <= MAX_PIXELS) return gridOver(inner, resolutionM)
  let fitsM = roundSizeM(resolutionM)
  // The margin covers an export, whose grid is turned a little against this one.
  while (pixelsAt(fitsM) > 0.8 * MAX_PIXELS) fitsM = roundSizeM(fitsM * 1.01)
  throw new InputError(
    `A resolution of ${resolutionM} m is too fine for this area: the limit is ${MAX_PIXELS.toLocaleString('en')} pixels. ` +
      `Use a resolution of ${fitsM} m or more, or a smaller area.`,
  )
}

/** Past this, a position is far likelier a slip (swapped coordinates, the wrong units) than a plan. */
const MAX_DISTANCE_M = 100_000

/** Refuses positions that are nowhere near the survey. `what` names them in the message. */
export function checkNearSurvey(survey: Bounds, points: readonly Spot[], what: string): void {
  for (const { x, y } of points) {
    const distanceM = Math.hypot(
      Math.max(survey.minX - x, 0, x - survey.maxX),
      Math.max(survey.minY - y, 0, y - survey.maxY),
    )
    if (distanceM <= MAX_DISTANCE_M) continue
    throw new InputError(
      `${what} is ${Math.round(distanceM / 1000).toLocaleString('en')} km from the surveyed area. ` +
        'Give positions in the survey’s own coordinates: X,Y,Z in its units, or LAT,LON,Z if it is geographic.',
    )
  }
}
