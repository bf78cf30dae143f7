import { InputError } from '../../common/errors'
import { createProjection, utmEpsgOf } from '../../world/crs'
import { createFrameTransform } from '../../world/frame'
import { wrapDeg } from '../../world/frame-plane'
import { centreOf } from '../../world/grid'
import type { Bounds, Frame, LatLon } from '../../world/types'
import { boundsAround, cornersOf, pixelGrid, type Spot } from '../../plan/maps/extent'
import type { Pixels } from '../../plan/maps/pixels'

export const WGS84 = 4326

/** A coordinate system to export in, with x east (or longitude) and y north. */
export interface ExportCrs {
  /** Null for local metres. */
  epsg: number | null
  fromFrame(spot: Spot): Spot
  toFrame(spot: Spot): Spot
}

const LOCAL: ExportCrs = { epsg: null, fromFrame: (spot) => spot, toFrame: (spot) => spot }

/** A tangent plane distorts lengths by more than 1 in 10,000 past this. */
const MAX_ORIGIN_DISTANCE_M = 100_000

/** The survey's frame, or for one in local metres the frame that puts its 0, 0 at `origin`. */
export function placedFrame(survey: { frame: Frame; bounds: Bounds }, origin: LatLon | null): Frame {
  if (survey.frame.kind !== 'local' || !origin) return survey.frame
  if (cornersOf(survey.bounds).every(({ x, y }) => Math.hypot(x, y) < MAX_ORIGIN_DISTANCE_M)) {
    return { kind: 'geographic', origin }
  }
  throw new InputError(
    'The survey is over 100 km from its own 0, 0, so its x and y look like a map projection’s and an origin can’t ' +
      'place it. Import it again with its coordinate system (--crs EPSG:n).',
  )
}

/** Longitudes run on past ±180° rather than jump, so that a shape across the antimeridian stays whole. */
export function lonLatCrs(frame: Frame): ExportCrs {
  if (frame.kind === 'local') return LOCAL
  const transform = createFrameTransform(frame)
  return {
    epsg: WGS84,
    fromFrame({ x, y }) {
      const { latDeg, lonDeg } = transform.toLatLon(x, y)
      return { x: frame.origin.lonDeg + wrapDeg(lonDeg - frame.origin.lonDeg), y: latDeg }
    },
    toFrame: ({ x, y }) => transform.fromLatLon(y, x),
  }
}

export const isUtm = (epsg: number): boolean => /^32[67](0[1-9]|[1-5]\d|60)$/.test(String(epsg))

/** The survey's own projection if it has an EPSG code that the format `accepts`, or else its UTM zone. */
export function projectedCrs(frame: Frame, accepts: (epsg: number) => boolean): ExportCrs {
  if (frame.kind === 'local') return LOCAL
  const transform = createFrameTransform(frame)
  const own = frame.kind === 'projected' ? Number(/^EPSG:(\d+)$/.exec(frame.crs)?.[1]) : NaN
  const spotOf = ([x, y]: [number, number]): Spot => ({ x, y })
  if (own > 0 && accepts(own)) {
    return {
      epsg: own,
      fromFrame: ({ x, y }) => spotOf(transform.toOwn(x, y)),
      toFrame: ({ x, y }) => transform.fromOwn(x, y),
    }
  }
  const epsg = utmEpsgOf(frame.origin)
  const utm = createProjection(`EPSG:${epsg}`)
  return {
    epsg,
    fromFrame({ x, y }) {
      const { latDeg, lonDeg } = transform.toLatLon(x, y)
      return spotOf(utm.fromLatLon(latDeg, lonDeg))
    },
    toFrame({ x, y }) {
      const { latDeg, lonDeg } = utm.toLatLon(x, y)
      return transform.fromLatLon(latDeg, lonDeg)
    },
  }
}

/** Pixels that are square-on to an export's own coordinates. As on a ground grid, row 0 is the southernmost. */
export interface Layout extends Pixels {
  crs: ExportCrs
  columns: number
  rows: number
  west: number
  south: number
  /** In the units of `crs`. */
  pixelWidth: number
  pixelHeight: number
  resolutionM: number
  /** Of a pixel on the ground. */
  pixelAreaM2: number
}

export const northOf = (layout: Layout): number => layout.south + layout.rows * layout.pixelHeight

/** The metres on the ground in one unit of x and of y, at a place. */
function unitsM(crs: ExportCrs, at: Spot): Spot {
  const here = crs.fromFrame(at)
  const step = crs.epsg === WGS84 ? 1e-5 : 1
  const lengthM = (dx: number, dy: number): number => {
    const [from, to] = [crs.toFrame(here), crs.toFrame({ x: here.x + dx, y: here.y + dy })]
    return Math.hypot(to.x - from.x, to.y - from.y) / step
  }
  return { x: lengthM(step, 0), y: lengthM(0, step) }
}

/** Covers `bounds`, given in the frame, with pixels about `resolutionM` across on the ground. */
export function layOver(crs: ExportCrs, bounds: Bounds, resolutionM: number): Layout {
  const trueUnit = unitsM(crs, centreOf(bounds))
  // A grid's metre counts as a metre, so that pixels come in round sizes; only degrees differ between the axes.
  const eastM = Math.abs(trueUnit.x - 1) < 0.01 ? 1 : trueUnit.x
  const northM = crs.epsg === WGS84 ? trueUnit.y : eastM
  const corners = cornersOf(bounds).map(crs.fromFrame)
  const grid = pixelGrid(boundsAround(corners.map(({ x, y }) => ({ x: x * eastM, y: y * northM }))), resolutionM)
  const { columns, rows } = grid
  const [west, south] = [grid.minX / eastM, grid.minY / northM]
  const [pixelWidth, pixelHeight] = [resolutionM / eastM, resolutionM / northM]
  const centreOfPixel = (pixel: number): Spot =>
    crs.toFrame({
      x: west + ((pixel % columns) + 0.5) * pixelWidth,
      y: south + (Math.floor(pixel / columns) + 0.5) * pixelHeight,
    })
  const pixelAreaM2 = pixelWidth * trueUnit.x * pixelHeight * trueUnit.y
  const count = columns * rows
  return {
    crs,
    columns,
    rows,
    count,
    west,
    south,
    pixelWidth,
    pixelHeight,
    resolutionM,
    pixelAreaM2,
    centreOf: centreOfPixel,
  }
}
