import { computed, type ComputedRef } from 'vue'
import { roundStep } from '../../../core/present/diagnostics/bins'
import { sliceTopM, type Slice } from '../../../core/present/diagnostics/slice'
import { colourOf, type Rgb } from '../../../core/present/export/palette'
import { type ColourScale } from '../../../core/plan/maps/scale'
import type { HeightMap } from '../../../core/learn/types'
import { boundsOfGrid } from '../../../core/plan/maps/extent'
import { heightQuantityOf } from '../../../core/plan/maps/layers'
import type { Terrain } from '../../../core/world/types'
import { usualHeightM } from '../../../core/world/walls'
import { useLayersStore, useProjectStore } from '../../stores'
import { keyOf, type ColourKey } from '../chart/colour-key'
import { groundMeshes, withRim } from './ground'
import { drawable, LOWEST_SHOWN_M, standingHeights } from './obstacles'
import { groundPainters, sceneMarkers, scenePaths } from './overlays'
import { BLOCKAGE, sliceMesh } from './slice-mesh'
import { buildingsMesh, columnsMesh, edgesMesh, PLAIN_COLOUR } from './solids'
import { type Pane, type Scene, stageOf } from './stage'

export interface SceneSources {
  colourBy: 'plain' | 'height' | 'uncertainty'
  heightScale: number
  heights: HeightMap
  terrain: Terrain | null
  slice: Slice | null
  /** Gives the true or known buildings a pane of their own. Otherwise they are outlines among the learned ones. */
  sideBySide: boolean
}

const OUTLINE_COLOUR: Rgb = [255, 112, 20]

/** The scene of a model. Each mesh is rebuilt only when what it shows has changed. */
export function useModelScene(sources: SceneSources): { scene: ComputedRef<Scene>; keys: ComputedRef<ColourKey[]> } {
  const [layers, project] = [useLayersStore(), useProjectStore()]
  const heights = computed(() => drawable(sources.heights))
  const skyM = computed(() => sliceTopM(sources.heights))
  const stage = computed(() => stageOf(withRim(boundsOfGrid(sources.heights.grid)), skyM.value, sources.terrain))

  const colouring = computed<{ label: string; unit: string; scale: ColourScale } | null>(() => {
    if (sources.colourBy === 'height')
      return { ...heightQuantityOf(project.model?.method), scale: layers.scaleOf('heights') }
    const scale = { palette: 'magma', min: 0, max: roundStep(skyM.value / 5) } as const
    return sources.colourBy === 'plain' ? null : { label: 'Height uncertainty (SD)', unit: 'm', scale }
  })
  const colourFor = (value: number): Rgb => (colouring.value ? colourOf(colouring.value.scale, value) : PLAIN_COLOUR)

  const ground = computed(() => groundMeshes(stage.value, groundPainters(sources.heights)))
  const slices = computed(() => (sources.slice ? [sliceMesh(stage.value, sources.slice)] : []))
  const learned = computed(() => {
    const { grid, heightM, heightSdM } = heights.value
    const colours = Array.from(sources.colourBy === 'height' ? heightM : heightSdM, (value) =>
      colourFor(Math.round(value)),
    )
    return columnsMesh(
      stage.value,
      grid,
      standingHeights(heights.value, sources.slice, stage.value),
      (cell) => colours[cell],
    )
  })
  const outlines = computed(() => edgesMesh(stage.value, layers.buildings.data ?? [], OUTLINE_COLOUR))
  const buildings = computed(() => {
    const given = layers.buildings.data ?? []
    // A draft stands in for a missing height, so it is drawn that way.
    const usualM = project.isDraft ? usualHeightM(given) : null
    const standing = given.map((building) => ({ ...building, heightM: building.heightM ?? usualM }))
    return buildingsMesh(stage.value, standing, sources.colourBy === 'height' ? colourFor : () => PLAIN_COLOUR)
  })

  const anyObstacle = computed(() => sources.heights.heightM.some((heightM) => heightM >= LOWEST_SHOWN_M))
  const panes = computed<Pane[]>(() => {
    const shared = [...ground.value, ...slices.value]
    if (project.isDraft) {
      // Only the height map can be cut open, or show which heights are guessed.
      const asCells = !layers.buildings.data || sources.slice || sources.colourBy === 'uncertainty'
      const solids = anyObstacle.value && layers.visible.obstacles ? [asCells ? learned.value : buildings.value] : []
      return [{ title: 'Uncalibrated draft', meshes: [...shared, ...solids] }]
    }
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
