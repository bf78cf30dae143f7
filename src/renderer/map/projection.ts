import { addCoordinateTransforms, addProjection, fromLonLat, get, toLonLat } from 'ol/proj'
import type { Coordinate } from 'ol/coordinate'
import Projection from 'ol/proj/Projection'
import { HALF_SIZE } from 'ol/proj/epsg3857'
import { RAD_PER_DEG } from '../../core/common/math'
import { createTangentPlane } from '../../core/world/frame-plane'
import type { Frame } from '../../core/world/types'

/** Frames about one origin share their plane, whatever coordinates their files had. */
const codeOf = (frame: Frame): string =>
  frame.kind === 'local' ? 'plane' : `plane:${frame.origin.latDeg},${frame.origin.lonDeg}`

/**
 * The frame's own metres as an OpenLayers projection. On Earth it has transforms to EPSG:4326 and EPSG:3857, so a tile
 * layer is reprojected onto the survey and the survey's data never is.
 */
export function projectionOf(frame: Frame): Projection {
  const code = codeOf(frame)
  const known = get(code)
  if (known) return known

  // An eighth of the Mercator world at this latitude, so that reprojected tiles are the size of their sources.
  const halfM =
    (HALF_SIZE / 8) * (frame.kind === 'local' ? 1 : Math.max(0.1, Math.cos(frame.origin.latDeg * RAD_PER_DEG)))
  const extent = [-halfM, -halfM, halfM, halfM]
  const projection = new Projection({ code, units: 'm', extent, getPointResolution: (metresPerPx) => metresPerPx })
  addProjection(projection)
  if (frame.kind === 'local') return projection

  const plane = createTangentPlane(frame.origin)
  function toDegrees([x, y]: Coordinate): Coordinate {
    const { latDeg, lonDeg } = plane.toLatLon(x, y)
    return [lonDeg, latDeg]
  }
  function fromDegrees([lonDeg, latDeg]: Coordinate): Coordinate {
    const { x, y } = plane.fromLatLon(latDeg, lonDeg)
    return [x, y]
  }
  addCoordinateTransforms(projection, 'EPSG:4326', toDegrees, fromDegrees)
  addCoordinateTransforms(
    projection,
    'EPSG:3857',
    (at) => fromLonLat(toDegrees(at)),
    (at) => fromDegrees(toLonLat(at)),
  )
  return projection
}
