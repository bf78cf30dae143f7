import { computed, type ComputedRef, type Ref } from 'vue'
import { roundStep } from '../../../core/diagnostics/bins'
import { sliceTopM, type Slice, type SlicePlane } from '../../../core/diagnostics/slice'
import { colourOf, paint, type Rgb } from '../../../core/export/palette'
import type { HeightMap } from '../../../core/fit/types'
import type { Building } from '../../../core/geo/types'
import { boundsOfGrid } from '../../../core/maps/extent'
import { OBSTACLE_HEIGHT } from '../../../core/maps/layers'
import { canvasOf } from '../../map/raster'
import { useLayersStore, useMapStore, usePlanStore } from '../../stores'
import { themeToken } from '../../ui'
import type { ColourKey } from '../chart/picture'
import { groundMesh, withRim } from './ground'
import { drawable, standingHeights } from './obstacles'
import type { SceneSettings } from './settings'
import { BLOCKAGE, sliceMesh } from './slice-mesh'
import { buildingsMesh, columnsMesh, PLAIN_COLOUR } from './solids'
import { SITE_COLOUR, type Marker, type Scene } from './stage'

export interface SceneSources {
  heights: HeightMap
  /** The true or known buildings, to stand beside the learned ones. */
  reference: { title: string; buildings: Building[] } | null
  slice: Slice | null
}

const MOST_UE_MARKERS = 200

function useMarkers(): ComputedRef<Marker[]> {
  const [map, plan, layers] = [useMapStore(), usePlanStore(), useLayersStore()]
  return computed(() => {
    const sites = map.request?.sites ?? []
    const markers = sites.map((site, i) => ({ ...site, label: map.siteName(i), colour: SITE_COLOUR }))
    if (!layers.visible.plan) return markers
    const { base, ues } = plan.place
    if (base) markers.push({ ...base, label: 'Base station', colour: themeToken('accent') })
    return [
      ...markers,
      ...ues.slice(0, MOST_UE_MARKERS).map((ue) => ({ ...ue, label: '', colour: themeToken('nlos') })),
    ]
  })
}

/** The scene of a model. Each mesh is rebuilt only when what it shows has changed. */
export function useModelScene(
  sources: SceneSources,
  settings: Ref<SceneSettings>,
): { scene: ComputedRef<Scene>; keys: ComputedRef<ColourKey[]> } {
  const layers = useLayersStore()
  const markers = useMarkers()
  const heights = computed(() => drawable(sources.heights))
  const land = computed(() => boundsOfGrid(sources.heights.grid))
  const stage = computed(() => ({ bounds: withRim(land.value), topM: sliceTopM(sources.heights) }))

  const unknown = computed(() => {
    const { grid, heightM } = sources.heights
    const mask = paint(
      grid,
      heightM.map((height) => (Number.isNaN(height) ? 0 : NaN)),
      BLOCKAGE.scale,
    )
    return heightM.some(Number.isNaN) ? { grid, canvas: canvasOf(grid, mask) } : null
  })
  const ground = computed(() => groundMesh(stage.value, land.value, layers.raster, unknown.value))

  const solidKey = computed<ColourKey | null>(() => {
    const { colourBy } = settings.value
    if (colourBy === 'height') return { ...OBSTACLE_HEIGHT, scale: layers.scaleOf('heights') }
    const scale = { palette: 'magma', min: 0, max: roundStep(stage.value.topM / 5) } as const
    return colourBy === 'plain' ? null : { label: 'Height uncertainty (SD)', unit: 'm', scale }
  })
  const colourFor = (value: number): Rgb => (solidKey.value ? colourOf(solidKey.value.scale, value) : PLAIN_COLOUR)

  const learned = computed(() => {
    const { grid, heightM, heightSdM } = heights.value
    const values = settings.value.colourBy === 'height' ? heightM : heightSdM
    const colours = Array.from(values, (value) => colourFor(Math.round(value)))
    const cut: SlicePlane | null = sources.slice
    return columnsMesh(stage.value, grid, standingHeights(heights.value, cut), (cell) => colours[cell])
  })
  const reference = computed(() => {
    const colourAt = settings.value.colourBy === 'height' ? colourFor : () => PLAIN_COLOUR
    return buildingsMesh(stage.value, sources.reference?.buildings ?? [], colourAt)
  })
  const slices = computed(() => (sources.slice ? [sliceMesh(stage.value, sources.slice)] : []))

  const scene = computed<Scene>(() => {
    const panes = [{ title: 'Learned obstacles', meshes: [ground.value, learned.value, ...slices.value] }]
    if (sources.reference && settings.value.showTruth) {
      panes.push({ title: sources.reference.title, meshes: [ground.value, reference.value, ...slices.value] })
    }
    const seenFrom = sources.slice?.axis === 'x' ? 'east' : 'south'
    return { stage: stage.value, panes, markers: markers.value, heightScale: settings.value.heightScale, seenFrom }
  })

  const keys = computed(() => [solidKey.value, sources.slice && BLOCKAGE].filter((key) => key !== null))
  return { scene, keys }
}
