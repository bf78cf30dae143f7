import { boundsAround, cornersOf } from '../../core/plan/maps/extent'
import type { Polygon } from '../../core/plan/types'
import { overlapOf } from '../../core/world/grid'
import type { Ground } from '../../core/world/types'
import { transformOf } from './coordinates'
import type { Spot } from './viewport'

/** Polygons that were drawn on one ground, in the metres of another. There are none unless the two grounds overlap. */
export function polygonsOn(to: Ground, from: Ground, polygons: readonly Polygon[]): Polygon[] {
  const isLocal = to.frame.kind === 'local'
  if (isLocal !== (from.frame.kind === 'local')) return []
  function move({ x, y }: Spot): Spot {
    if (isLocal) return { x, y }
    const { latDeg, lonDeg } = transformOf(from.frame).toLatLon(x, y)
    return transformOf(to.frame).fromLatLon(latDeg, lonDeg)
  }
  if (!overlapOf(boundsAround(cornersOf(from.bounds).map(move)), to.bounds)) return []
  const moveRing = (ring: number[]): number[] =>
    ring.flatMap((x, i) => (i % 2 ? [] : move({ x, y: ring[i + 1] }))).flatMap(({ x, y }) => [x, y])
  return polygons.map(({ rings }) => ({ rings: rings.map(moveRing) }))
}
