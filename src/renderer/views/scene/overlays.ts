import type { HeightMap } from '../../../core/learn/types'
import type { Point3 } from '../../../core/world/types'
import { OBSTACLE_HEIGHT } from '../../../core/plan/maps/layers'
import { drawBackground, drawRaster, type Painter } from '../../map/draw-rasters'
import { zoneShapes } from '../../map/plan-shapes'
import { createRaster } from '../../map/raster'
import { INK, shapePainter } from '../../map/shapes'
import { pointShapes } from '../../map/survey-shapes'
import { useLayersStore, useMapStore, usePlanStore } from '../../stores'
import { apart } from './ground'
import { SITE_COLOUR, type Marker, type Path } from './stage'

// What the 2D map shows, brought into the scene. Each function follows the stores that it reads.

const MOST_UES = 500

/** The map's layers. Without its coloured surface, which has its own, hatching where no link crossed. */
export function groundPainters({ grid, heightM }: HeightMap): Painter[] {
  const { visible, background, raster, opacity } = useLayersStore()
  const quantity = OBSTACLE_HEIGHT
  const heights = createRaster({ name: 'heights', quantity, scale: quantity.scale, grid, values: heightM })
  // Only its hatch is wanted: the heights themselves stand on it.
  heights.colours.getContext('2d')?.clearRect(0, 0, grid.columns, grid.rows)
  const image = visible.background ? background.data : null
  const painters: (Painter | null | false)[] = [
    image && ((pen, view) => drawBackground(pen, view, image)),
    raster && apart((pen, view) => drawRaster(pen, view, raster), opacity),
    !raster && heights.unknown && apart((pen, view) => drawRaster(pen, view, heights)),
    shapePainter([...pointShapes(), ...zoneShapes()]),
  ]
  return painters.filter((painter) => !!painter)
}

const marker = ({ x, y, z }: Point3, colour: string, name: Pick<Marker, 'label' | 'number'> = {}): Marker => ({
  x,
  y,
  z,
  colour,
  ...name,
})

/** The most important first. */
export function sceneMarkers(): Marker[] {
  const [map, { place, placement, candidate, suggestion }] = [useMapStore(), usePlanStore()]
  const markers = (map.request?.sites ?? []).map((site, i) => marker(site, SITE_COLOUR, { label: map.siteName(i) }))
  if (map.probe) markers.push(marker(map.probe, INK.dark))
  const { visible } = useLayersStore()
  const planned = candidate && candidate.relays.length > 1 ? candidate.relays : placement?.candidates
  return [
    ...markers,
    ...(visible.plan && place.base ? [marker(place.base, INK.dark, { label: 'Base station' })] : []),
    ...((visible.candidates && planned) || []).map((at, i) => marker(at, '#b54708', { number: i + 1 })),
    ...((visible.waypoints && suggestion?.waypoints) || []).map((at) => marker(at, INK.flight)),
    ...place.ues.slice(0, visible.plan ? MOST_UES : 0).map((ue) => marker(ue, INK.area)),
  ]
}

/** The link whose profile is open, and the routes of the next flight and of the chosen relays. */
export function scenePaths(): Path[] {
  const [{ link }, { suggestion, candidate }, { visible }] = [useMapStore(), usePlanStore(), useLayersStore()]
  const relays = (visible.candidates && candidate?.relays) || []
  return [
    ...(link ? [{ points: [link.tx, link.rx], colour: SITE_COLOUR }] : []),
    ...(visible.waypoints && suggestion?.route ? [{ points: suggestion.route.points, colour: INK.flight }] : []),
    ...relays.flatMap(({ route }) => (route ? { points: route.points, colour: INK.route } : [])),
  ]
}
