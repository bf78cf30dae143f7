import { computed } from 'vue'
import { colourOf, cssColour } from '../../core/present/export/palette'
import { facingLine, uncertaintyRing } from '../../core/present/overlay/sites'
import type { HeightMap } from '../../core/learn/types'
import type { Bounds } from '../../core/world/types'
import { cornersOf } from '../../core/plan/maps/extent'
import { useLayersStore, useMapStore, usePickStore, usePlanStore, useProjectStore } from '../stores'
import { usePointsStore } from '../stores/points'
import { useSitesStore } from '../stores/sites'
import { useViewportStore } from '../stores/viewport'
import { themeToken } from '../ui'
import { drawAreas, drawDots, drawLine, drawOutlines, drawSurveyedSites, drawTracks, INK, trace } from './draw-features'
import { drawBackground, drawCells, drawGrid, type Painter } from './draw-rasters'
import { hillshadeOf } from './hillshade'
import { obstacleShade } from './raster'

// Each painter has a canvas of its own, so that a drag redraws only what it changes.

/** More UEs than this are dots, not markers to drag. */
export const MOST_UE_MARKERS = 40
/** More sites than this would hide the map, so only the selected one has a marker. */
export const MOST_SITE_MARKERS = 32
const FACING_PX = 22

export const paintBase: Painter = (context, view) => {
  const { visible, background, terrain } = useLayersStore()
  drawGrid(context, view)
  if (visible.background && background.data) drawBackground(context, view, background.data)
  if (!visible.terrain || !terrain.data) return
  const { grid, cells } = hillshadeOf(terrain.data)
  drawCells(context, view, grid, cells)
}

interface Learned {
  heights: HeightMap | null
  /** Of the survey. The learned grid reaches past them, so the shade is cut to them. */
  bounds?: Bounds
}

const activeModel = (): Learned => ({ heights: useLayersStore().heights.data, bounds: useProjectStore().model?.bounds })

export function obstaclePainter(learned = activeModel): Painter {
  const layers = useLayersStore()
  const shade = computed(() => {
    const heights = layers.visible.obstacles && layers.surface !== 'heights' ? learned().heights : null
    return heights && { grid: heights.grid, cells: obstacleShade(heights) }
  })
  return (context, view) => {
    const { bounds } = learned()
    if (!shade.value || !bounds) return
    context.beginPath()
    trace(context, view, cornersOf(bounds))
    context.clip()
    drawCells(context, view, shade.value.grid, shade.value.cells)
  }
}

export const paintBuildings: Painter = (context, view) => {
  const { visible, buildings } = useLayersStore()
  if (visible.buildings && buildings.data) drawOutlines(context, view, buildings.data)
}

export const paintTracks: Painter = (context, view) => {
  const { visible, hasTracks, tracks } = useLayersStore()
  if (visible.tracks && hasTracks && tracks.data) drawTracks(context, view, tracks.data)
}

export const paintPoints: Painter = (context, view) => {
  const { spots, colourBy, scaleName } = usePointsStore()
  if (!spots) return
  const scale = { ...useLayersStore().scaleOf(scaleName) }
  const [los, nlos, silent] = ['los', 'nlos', 'map-unknown'].map(themeToken)
  const cellColours = new Map(useSitesStore().all.map(({ place, colour }) => [place, colour]))
  drawDots(context, view, spots.low, (index) => {
    const value = spots.values[index]
    if (Number.isNaN(value)) return silent
    if (colourBy === 'cell') return cellColours.get(value) ?? silent
    return colourBy === 'class' ? (value >= 0.5 ? los : nlos) : cssColour(colourOf(scale, value))
  })
  drawSurveyedSites(context, view, spots.high)
}

/** The survey's sites while they are edited or stand alone, and those of a map with too many for markers. */
export const paintSites: Painter = (context, view) => {
  const { request } = useMapStore()
  const { placed, chosen, areShown, ringed } = useSitesStore()
  if (request && !areShown) {
    if (request.sites.length > MOST_SITE_MARKERS) drawSurveyedSites(context, view, request.sites)
    return drawAreas(context, view, request.areas, INK.light, false)
  }
  const rings = ringed.map(uncertaintyRing).flatMap((ring) => (ring ? { rings: [ring] } : []))
  drawAreas(context, view, rings, INK.area, chosen !== undefined)
  for (const line of placed.map((site) => facingLine(site, FACING_PX * view.metresPerPx)))
    if (line) drawLine(context, view, line, INK.light)
  drawSurveyedSites(context, view, placed)
  if (chosen && placed.includes(chosen)) drawSurveyedSites(context, view, [chosen], 10)
}

export const paintPlan: Painter = (context, view) => {
  if (!useLayersStore().visible.plan) return
  const { place, placement, suggestion } = usePlanStore()
  const { selection } = useMapStore()
  drawAreas(context, view, place.ueAreas, INK.area)
  drawAreas(context, view, place.noFly, INK.noFly)
  if (place.ues.length > MOST_UE_MARKERS) drawDots(context, view, place.ues, () => INK.area)
  suggestion?.waypoints.forEach((to, index, all) => {
    const from = index > 0 ? all[index - 1] : suggestion.request.start
    if (from) drawLine(context, view, [from, to], INK.flight, to.legClear ? [] : [4, 5])
  })
  const candidate = placement?.candidates[selection.kind === 'candidate' ? selection.index : 0]
  if (placement && candidate) {
    drawLine(context, view, [placement.request.base, candidate, placement.ues[candidate.worstUe]], INK.light, [2, 4])
  }
}

/** The link whose profile is open, and an outline being drawn. */
export const paintSketch: Painter = (context, view) => {
  const { link } = useMapStore()
  const { corners } = usePickStore()
  if (link) drawLine(context, view, [link.tx, link.rx], INK.light)
  if (corners.length === 0) return
  const pointer = useViewportStore().cursor?.spot
  drawLine(context, view, [...corners, ...(pointer ? [pointer] : []), corners[0]], INK.light, [5, 4])
  drawDots(context, view, corners, () => INK.light)
}
