import { computed, type ComputedRef } from 'vue'
import { quantile } from '../../../core/common/math'
import { roundStep } from '../../../core/present/diagnostics/bins'
import { sliceTopM, type Slice } from '../../../core/present/diagnostics/slice'
import { colourOf, type Rgb } from '../../../core/present/export/palette'
import { type ColourScale } from '../../../core/plan/maps/scale'
import type { HeightMap } from '../../../core/learn/types'
import { boundsOfGrid } from '../../../core/plan/maps/extent'
import type { Terrain } from '../../../core/world/types'
import { usualHeightM } from '../../../core/world/walls'
import { useLayersStore, useProjectStore } from '../../stores'
import { useScalesStore } from '../../stores/scales'
import { keyOf, type ColourKey } from '../chart/colour-key'
import { blockPrisms } from './block-prisms'
import { blocksOf } from './blocks'
import { groundMeshes, withRim } from './ground'
import { drawable, LOWEST_SHOWN_M } from './obstacles'
import { groundPainters, sceneMarkers, scenePaths } from './overlays'
import { BLOCKAGE, sliceMeshes } from './slice-mesh'
import { buildingPrisms, edgesMesh, PLAIN_COLOUR, prismsMesh } from './solids'
import { type Pane, type Scene, sizeOf, stageOf } from './stage'

export interface SceneSources {
  colourBy: 'plain' | 'height' | 'uncertainty'
  heightScale: number
  heights: HeightMap
  terrain: Terrain | null
  slice: Slice | null
  /** Gives the true or known buildings a pane of their own. Otherwise they are outlines among the learned ones. */
  sideBySide: boolean
  /** The model's heights are only those of the buildings that it was given, so it is drawn with their own outlines. */
  asGiven: boolean
}

const OUTLINE_COLOUR: Rgb = [255, 112, 20]
/** More outlines than this would bury what was learned. */
const MOST_OUTLINES = 1500
/** Obstacles that are mostly lower than this share of the scene's width look flat, and would only blank out the map. */
const FLAT_SHARE = 1 / 400
const FLAT_OPACITY = 0.4

/** The scene of a model. Each mesh is rebuilt only when what it shows has changed. */
export function useModelScene(sources: SceneSources): { scene: ComputedRef<Scene>; keys: ComputedRef<ColourKey[]> } {
  const [layers, project] = [useLayersStore(), useProjectStore()]
  const heights = computed(() => drawable(sources.heights))
  const skyM = computed(() => sliceTopM(sources.heights))
  const stage = computed(() => stageOf(withRim(boundsOfGrid(sources.heights.grid)), skyM.value, sources.terrain))

  const colouring = computed<{ label: string; unit: string; scale: ColourScale } | null>(() => {
    if (sources.colourBy === 'height')
      return { ...useScalesStore().quantityOf('heights'), scale: layers.scaleOf('heights') }
    const scale = { palette: 'magma', min: 0, max: roundStep(skyM.value / 5) } as const
    return sources.colourBy === 'plain' ? null : { label: 'Height uncertainty (SD)', unit: 'm', scale }
  })
  const colourFor = (value: number): Rgb => (colouring.value ? colourOf(colouring.value.scale, value) : PLAIN_COLOUR)

  const ground = computed(() => groundMeshes(stage.value, groundPainters(sources.heights)))
  const slices = computed(() => (sources.slice ? sliceMeshes(stage.value, sources.slice) : []))
  const blocks = computed(() => blocksOf(heights.value, stage.value))
  const standing = computed(() => blockPrisms(heights.value.grid, blocks.value, sources.slice))
  const looksFlat = computed(() => {
    const heightsM = blocks.value.flatMap(({ cells, heightM }) => cells.map(() => heightM))
    const usualM = heightsM.length > 0 ? quantile(heightsM, 0.5) : Infinity
    const isLow = usualM * sources.heightScale < FLAT_SHARE * sizeOf(stage.value.bounds).longestM
    return isLow && sources.colourBy === 'plain' && !sources.slice && layers.raster !== null && layers.visible.obstacles
  })
  const learned = computed(() =>
    prismsMesh(
      stage.value,
      // The tallest first, so that a sheer roof hides those that run on under it.
      [...standing.value].reverse(),
      ({ block }) => colourFor(sources.colourBy === 'height' ? block.heightM : block.heightSdM),
      looksFlat.value ? FLAT_OPACITY : 1,
    ),
  )
  const given = computed(() => {
    const all = layers.buildings.data ?? []
    // Such a model stands in for a missing height, so it is drawn that way.
    const usualM = sources.asGiven ? usualHeightM(all) : null
    return buildingPrisms(
      stage.value,
      boundsOfGrid(sources.heights.grid),
      all.map((building) => ({ ...building, heightM: building.heightM ?? usualM })),
    )
  })
  const outlines = computed(() => edgesMesh(stage.value, given.value, OUTLINE_COLOUR))
  const buildings = computed(() =>
    prismsMesh(stage.value, given.value, ({ heightM }) =>
      sources.colourBy === 'height' ? colourFor(heightM) : PLAIN_COLOUR,
    ),
  )

  const anyObstacle = computed(() => sources.heights.heightM.some((heightM) => heightM >= LOWEST_SHOWN_M))
  const panes = computed<Pane[]>(() => {
    const shared = [...ground.value, ...slices.value]
    const kind = layers.knownBuildings ? 'Known' : 'True'
    if (sources.asGiven) {
      // Only the height map can be cut open, or show which heights are guessed.
      const asCells = !layers.buildings.data || sources.slice || sources.colourBy === 'uncertainty'
      const isShown = anyObstacle.value && layers.visible.obstacles && layers.visible.buildings
      const solids = isShown ? [asCells ? learned.value : buildings.value] : []
      const heading = project.isDraft
        ? { title: 'Uncalibrated draft' }
        : { title: `${kind} buildings`, note: 'The model uses them as given, and learned no obstacles of its own' }
      return [{ ...heading, meshes: [...shared, ...solids] }]
    }
    const own = {
      title: anyObstacle.value ? 'Learned obstacles' : 'No obstacles were found',
      note: looksFlat.value ? 'Grey patches at this scale: stretch the heights to see them stand' : undefined,
      meshes: layers.visible.obstacles ? [...shared, learned.value] : shared,
    }
    const all = layers.buildings.data ?? []
    if (all.length === 0 || !(sources.sideBySide || layers.visible.buildings)) return [own]
    if (sources.sideBySide || !layers.visible.obstacles) {
      const note = all.some(({ heightM }) => heightM === null) ? 'Those with no height are left out' : undefined
      const beside = { title: `${kind} buildings`, note, meshes: [...shared, buildings.value] }
      return sources.sideBySide ? [own, beside] : [beside]
    }
    return given.value.length > MOST_OUTLINES
      ? [{ ...own, note: `Too many ${kind.toLowerCase()} buildings to outline: show them beside` }]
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
