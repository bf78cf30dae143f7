import { defineStore } from 'pinia'
import { computed, watch, watchEffect } from 'vue'
import { z } from 'zod'
import { messageOf } from '../../core/common/errors'
import type { HeightMap } from '../../core/learn/types'
import type { Frame } from '../../core/world/types'
import type { RadioMap } from '../../core/plan/maps/types'
import { api, ApiError, type CallOptions } from '../api'
import { baseMap } from '../basemap/state'
import { createRaster, type Raster } from '../map/raster'
import { useMapStore } from './map'
import { usePlanStore } from './plan'
import { useProjectStore } from './project'
import { useSaved } from './saved'
import { useScalesStore, type ScaleName } from './scales'
import { useShellStore } from './shell'
import { useQuery } from './tasks'

const visibleSchema = z.object({
  obstacles: z.boolean().default(true),
  buildings: z.boolean().default(true),
  terrain: z.boolean().default(true),
  points: z.boolean().default(false),
  /** The base station and the UEs. */
  plan: z.boolean().default(true),
  zones: z.boolean().default(true),
  candidates: z.boolean().default(true),
  waypoints: z.boolean().default(true),
  grid: z.boolean().default(true),
  tracks: z.boolean().default(false),
  background: z.boolean().default(true),
})

const lookSchema = z.object({
  /** Rasters would hide each other, so one is shown at a time. */
  surface: z.enum(['radio', 'heights', 'score']).nullable().default('radio'),
  /** Null is solid, or see-through over a base map or a background image. */
  opacity: z.number().min(0).max(1).nullable().default(null),
  fadeUncovered: z.boolean().default(false),
  /** How the model's guess is shown on unknown ground. */
  guess: z.enum(['hidden', 'faint', 'full']).default('faint'),
})

const GUESS_OPACITY = { hidden: 0, faint: 0.25, full: 1 }

export const sameFrame = (a: Frame, b: Frame): boolean => JSON.stringify(a) === JSON.stringify(b)

async function loadBackground(id: string, call: CallOptions): Promise<Background> {
  const { bytes, mediaType, corners } = await api.backgrounds.get({ id }, call)
  const image = await createImageBitmap(new Blob([bytes.slice()], { type: mediaType })).catch((error: unknown) => {
    throw new ApiError(`The image cannot be shown: ${messageOf(error)}`)
  })
  return { image, corners }
}

export interface Background {
  image: ImageBitmap
  corners: Record<'topLeft' | 'topRight' | 'bottomLeft', [number, number]>
}

/** What is drawn on the map, and the data it is drawn from. */
export const useLayersStore = defineStore('layers', () => {
  const [project, map, plan, shell] = [useProjectStore(), useMapStore(), usePlanStore(), useShellStore()]
  const scales = useScalesStore()
  const visible = useSaved({ key: () => 'visible', schema: visibleSchema, initial: () => visibleSchema.parse({}) })
  const look = useSaved({ key: () => 'look', schema: lookSchema, initial: () => lookSchema.parse({}) })

  const surface = computed({
    get: () => (look.value.surface === 'score' && !plan.placement ? 'radio' : look.value.surface),
    set: (name) => (look.value.surface = name),
  })

  const newestHere = <T extends { frame: Frame }>(items: T[]): T | undefined =>
    project.ground && items.filter(({ frame }) => sameFrame(frame, project.frame)).at(-1)
  const knownBuildings = computed(() => newestHere(project.summary.buildings))
  const terrainItem = computed(() => newestHere(project.summary.terrains))
  const groundIds = computed(() => ({
    buildingsId: knownBuildings.value?.id ?? null,
    terrainId: terrainItem.value?.id ?? null,
  }))
  const hasGround = computed(() => Boolean(knownBuildings.value ?? terrainItem.value))
  const backgroundItem = computed(() => newestHere(project.summary.backgrounds))

  const heights = useQuery(
    'Reading the heights',
    () => project.model && { modelId: project.model.id },
    api.models.heights,
  )
  const hasTracks = computed(() => {
    const { hasSurvey, corrections } = project.fitted ?? {}
    return Boolean(hasSurvey && (corrections?.drift || corrections?.ueLag || corrections?.clockOffsetS))
  })
  const tracks = useQuery(
    'Reading the corrected tracks',
    () => (hasTracks.value && project.model ? { modelId: project.model.id } : null),
    api.models.tracks,
  )
  const background = useQuery('Reading the background', () => backgroundItem.value?.id, loadBackground)
  const terrain = useQuery(
    'Reading the terrain',
    () => terrainItem.value && { id: terrainItem.value.id, revision: terrainItem.value.revision },
    ({ id }, call) => api.ground.terrain({ id }, call),
  )
  const buildings = useQuery(
    'Reading the buildings',
    () => {
      const item = knownBuildings.value ?? (project.survey?.simulated ? project.survey : null)
      return item && { id: item.id, revision: item.revision }
    },
    ({ id }, call) => (knownBuildings.value ? api.buildings.get({ id }, call) : api.surveys.city({ id }, call)),
  )

  const hasUnderlay = computed(
    () => (background.data && visible.value.background) || (baseMap.value && project.frame.kind !== 'local'),
  )
  const opacity = computed({
    get: () => look.value.opacity ?? (hasUnderlay.value ? 0.65 : 1),
    set: (share) => (look.value.opacity = share),
  })

  /** The chosen surface of any model, on the shared scale. `isOwn` says that its sites are the map's. */
  function rasterOf(radio: RadioMap | null, learned: HeightMap | null, isOwn = true): Raster | null {
    const name: ScaleName = surface.value === 'heights' ? 'heights' : map.layer
    const style = { name, quantity: scales.quantityOf(name), scale: scales.scaleOf(name) }
    if (name === 'heights') return learned && createRaster({ ...style, grid: learned.grid, values: learned.heightM })
    if (!radio || surface.value === null) return null
    const { grid, layers } = radio
    const thresholdDbm = look.value.fadeUncovered ? map.request?.thresholdDbm : undefined
    const faded = thresholdDbm === undefined ? undefined : (cell: number) => layers.signal_dbm[cell] < thresholdDbm
    const guessOpacity = name === 'unknown' || name === 'evidence' ? 1 : GUESS_OPACITY[look.value.guess]
    const names = name === 'best_server' && isOwn ? map.servers.map((server) => server.name) : undefined
    return createRaster({ ...style, grid, values: layers[name], mask: layers.unknown, faded, guessOpacity, names })
  }

  const raster = computed(() => {
    if (surface.value !== 'score' || !plan.placement) return rasterOf(map.result, heights.data)
    const style = { quantity: scales.quantityOf('score'), scale: scales.scaleOf('score') }
    return createRaster({ name: 'score', ...style, ...plan.placement.scoreMap })
  })

  watchEffect(() => raster.value && scales.fitAtFirst(raster.value.name, raster.value.values))
  watch(
    [() => map.layer, () => shell.step === 'predict', () => project.summary.opened],
    ([layer, predicting, opened], [layerBefore, , openedBefore]) => {
      const hasChanged = layer !== layerBefore && opened === openedBefore
      if (hasChanged || (predicting && look.value.surface === 'score')) surface.value = 'radio'
    },
  )

  return {
    ...{ hasTracks, tracks },
    ...{ visible, look, surface, opacity, raster, rasterOf, scaleOf: scales.scaleOf },
    ...{ heights, buildings, knownBuildings, terrain, terrainItem, groundIds, hasGround, background, backgroundItem },
  }
})
