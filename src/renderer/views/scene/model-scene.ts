import { computed, type ComputedRef } from 'vue'
import { roundStep } from '../../../core/present/diagnostics/bins'
import { sliceTopM, type Slice } from '../../../core/present/diagnostics/slice'
import { colourOf, type Rgb } from '../../../core/present/export/palette'
import { type ColourScale } from '../../../core/plan/maps/scale'
import type { HeightMap } from '../../../core/learn/types'
import { boundsOfGrid } from '../../../core/plan/maps/extent'
import { OBSTACLE_HEIGHT } from '../../../core/plan/maps/layers'
import { useLayersStore } from '../../stores'
import { keyOf, type ColourKey } from '../chart/colour-key'
import { groundMesh, withRim } from './ground'
import { drawable, LOWEST_SHOWN_M, standingHeights } from './obstacles'
import { groundPainters, sceneMarkers, scenePaths } from './overlays'
import { BLOCKAGE, sliceMesh } from './slice-mesh'
import { buildingsMesh, columnsMesh, edgesMesh, PLAIN_COLOUR } from './solids'
import type { Pane, Scene } from './stage'

export interface SceneSources {
  colourBy: 'plain' | 'height' | 'uncertainty'
  heightScale: number
  heights: HeightMap
  slice: Slice | null
  /** Gives the true or known buildings a pane of their own. Otherwise they are outlines among the learned ones. */
  sideBySide: boolean
}

const OUTLINE_COLOUR: Rgb = [255, 112, 20]

/** The scene of a model. Each mesh is rebuilt only when what it shows has changed. */
export function useModelScene(sources: SceneSources): { scene: ComputedRef<Scene>; keys: ComputedRef<ColourKey[]> } {
  const layers = useLayersStore()
  const heights = computed(() => drawable(sources.heights))
  const stage = computed(() => ({
    bounds: withRim(boundsOfGrid(sources.heights.grid)),
    topM: sliceTopM(sources.heights),
  }))

  const colouring = computed<{ label: string; unit: string; scale: ColourScale } | null>(() => {
    if (sources.colourBy === 'height') return { ...OBSTACLE_HEIGHT, scale: layers.scaleOf('heights') }
    const scale = { palette: 'magma', min: 0, max: roundStep(stage.value.topM / 5) } as const
    return sources.colourBy === 'plain' ? null : { label: 'Height uncertainty (SD)', unit: 'm', scale }
  })
  const colourFor = (value: number): Rgb => (colouring.value ? colourOf(colouring.value.scale, value) : PLAIN_COLOUR)

  const ground = computed(() => groundMesh(stage.value, groundPainters(sources.heights)))
  const slices = computed(() => (sources.slice ? [sliceMesh(stage.value, sources.slice)] : []))
  const learned = computed(() => {
    const { grid, heightM, heightSdM } = heights.value
    const colours = Array.from(sources.colourBy === 'height' ? heightM : heightSdM, (value) =>
      colourFor(Math.round(value)),
    )
    return columnsMesh(stage.value, grid, standingHeights(heights.value, sources.slice), (cell) => colours[cell])
  })
  const outlines = computed(() => edgesMesh(stage.value, layers.buildings.data ?? [], OUTLINE_COLOUR))
  const buildings = computed(() =>
    buildingsMesh(
      stage.value,
      layers.buildings.data ?? [],
      sources.colourBy === 'height' ? colourFor : () => PLAIN_COLOUR,
    ),
  )

  const anyObstacle = computed(() => sources.heights.heightM.some((heightM) => heightM >= LOWEST_SHOWN_M))
  const panes = computed<Pane[]>(() => {
    const shared = [ground.value, ...slices.value]
    const own = {
      title: anyObstacle.value ? 'Learned obstacles' : 'No obstacles were found',
      meshes: layers.visible.obstacles ? [...shared, learned.value] : shared,
    }
    const kind = layers.knownBuildings ? 'Known' : 'True'
    if (!layers.buildings.data?.length || !(sources.sideBySide || layers.visible.buildings)) return [own]
    return sources.sideBySide
      ? [own, { title: `${kind} buildings`, meshes: [...shared, buildings.value] }]
      : [{ ...own, note: `${kind} buildings in orange outline`, meshes: [...own.meshes, outlines.value] }]
  })

  const scene = computed<Scene>(() => ({
    ...{ stage: stage.value, panes: panes.value, markers: sceneMarkers(), paths: scenePaths() },
    heightScale: sources.heightScale,
    seenFrom: sources.slice?.axis === 'x' ? 'east' : 'south',
  }))
  const keys = computed(() => [
    ...(colouring.value ? [keyOf(colouring.value)] : []),
    ...(sources.slice ? [BLOCKAGE] : []),
  ])
  return { scene, keys }
}
