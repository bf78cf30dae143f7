import { defineStore } from 'pinia'
import { computed, ref, toRefs, watch } from 'vue'
import { z } from 'zod'
import type { Point3 } from '../../core/world/types'
import { colourOf, cssColour } from '../../core/present/export/palette'
import { MOVED } from '../../core/radio/sites'
import { captionOf, LAYER_NAMES, LAYERS, type LayerName } from '../../core/plan/maps/layers'
import {
  layerNameSchema,
  mapRequestSchema,
  positionSchema,
  type MapRequest,
  type Site,
} from '../../core/plan/maps/types'
import { groundKeyOf } from '../../core/project/results'
import { project as summary, type ModelSummary } from '../api'
import { useProjectStore } from './project'
import { useLiveMap } from './radio-map'
import { readSaved, useSaved, type SavedOptions } from './saved'
import { useSitesStore } from './sites'

/** Something on the map that has properties to show. */
export interface Selection {
  kind: 'site' | 'probe' | 'base' | 'ue' | 'candidate' | 'waypoint'
  index: number
}

/** It stands for RSRP where the two are the same. */
const FIRST_LAYER: LayerName = 'signal_dbm'
const FIRST_SITE: Selection = { kind: 'site', index: 0 }
export const USUAL_RELAY_HEIGHT_M = 40

/** The app counts outdoor ground unless it is told otherwise. */
const requestSchema = mapRequestSchema.extend({ outdoorOnly: z.boolean().default(true) })

function firstRequest(model: ModelSummary | undefined): MapRequest | null {
  if (!model) return null
  const survey = summary.value.surveys.find(({ id }) => id === model.surveyId)
  const { minX, minY, maxX, maxY } = model.bounds
  const middle = { x: (minX + maxX) / 2, y: (minY + maxY) / 2, z: USUAL_RELAY_HEIGHT_M }
  return requestSchema.parse({ ...(survey?.sites.firstMap ?? { sites: [middle] }), outdoorOnly: true })
}

const savedRequest = (modelOf: () => ModelSummary | undefined): SavedOptions<MapRequest | null> => ({
  key: () => {
    const model = modelOf()
    return model ? `map ${groundKeyOf(model)}` : ''
  },
  schema: requestSchema,
  initial: () => firstRequest(modelOf()),
  undoLabel: 'Change the map',
})

/** The map last asked of a model's ground. */
export const lastRequestOf = (model: ModelSummary): MapRequest | null => readSaved(savedRequest(() => model))

/** What the radio map is asked, what it answers, and what is selected on it. */
export const useMapStore = defineStore('map', () => {
  const project = useProjectStore()
  const request = useSaved(savedRequest(() => project.model))
  const chosenLayer = useSaved({ key: () => 'layer', schema: layerNameSchema, initial: () => FIRST_LAYER })
  /** Where the signal differs from the RSRP, it is what the threshold and the figures go by. */
  const powerLayer = computed((): LayerName => (project.fitted?.hasOwnSignal ? 'signal_dbm' : 'rsrp_dbm'))
  const isOffered = (name: LayerName): boolean =>
    name === 'best_beam' ? Boolean(project.model?.radio.antenna) : name !== 'signal_dbm' || name === powerLayer.value
  const layerChoices = computed(() =>
    LAYER_NAMES.map((value) => ({ value, label: captionOf(LAYERS[value]), disabled: !isOffered(value) })),
  )
  const layer = computed({
    get: () => (isOffered(chosenLayer.value) ? chosenLayer.value : powerLayer.value),
    set: (name) => (chosenLayer.value = name),
  })
  const live = useLiveMap(
    'Computing the map',
    () => project.model,
    () => request.value,
  )
  const selection = ref<Selection>(FIRST_SITE)
  /** The far end of the link whose profile is open. */
  const probe = useSaved<Point3 | null>({
    key: () => `probe ${project.groundKey}`,
    schema: positionSchema.nullable(),
    initial: () => null,
    outlastsUndo: true,
  })
  const probedSite = useSaved({
    key: () => `probed site ${project.groundKey}`,
    schema: z.int().min(0),
    initial: () => 0,
    outlastsUndo: true,
  })

  const siteEnd = computed(() => {
    if (project.survey || !request.value) return project.survey?.sites.siteEnd ?? 'tx'
    // The survey was deleted, and only the map still says which end flies.
    const { fixed, sites, heightM } = request.value
    return sites[0].z >= heightM === (fixed === 'tx') ? 'tx' : 'rx'
  })
  /** Whether the pixels are places for the high end, over a fixed UE. */
  const overSky = computed(() => request.value !== null && request.value.fixed !== siteEnd.value)
  /** Positions with no names may well be a UAV's, hovering at each in turn. */
  const hasMasts = computed(
    () =>
      siteEnd.value === 'rx' ||
      (useSitesStore().all.length > 0 && request.value?.sites.some(({ name }) => name !== undefined)),
  )
  const siteNoun = computed(() => (overSky.value ? 'UE' : hasMasts.value ? 'Site' : 'Relay'))

  function siteName(index: number): string {
    const sites = request.value?.sites ?? []
    return sites[index]?.name ?? (sites.length > 1 ? `${siteNoun.value} ${index + 1}` : siteNoun.value)
  }

  /** The map's sites, each in its colour on the best-server map and facing as the survey says or the model learned. */
  const servers = computed(() => {
    const facings = new Map([
      ...(project.fitted?.radios ?? []).map(({ name, learnedAzimuthDeg }) => [name, learnedAzimuthDeg] as const),
      ...useSitesStore().all.flatMap(({ name, azimuthDeg }) =>
        azimuthDeg === null ? [] : [[name, azimuthDeg] as const],
      ),
    ])
    return (request.value?.sites ?? []).map(({ x, y, z, name }, index) => ({
      ...{ x, y, z, name: siteName(index), colour: cssColour(colourOf(LAYERS.best_server.scale, index + 1)) },
      azimuthDeg: facings.get(name?.replace(MOVED, '') ?? '') ?? null,
    }))
  })

  /** A device's learned offset holds only where that device is, so its name goes. Its own radio comes along. */
  function moveSite(index: number, { x, y, z }: Point3): void {
    const site = request.value?.sites[index]
    if (!site) return
    const radio = project.fitted?.radios.find(({ name }) => name === site.name || name + MOVED === site.name)
    const moved = { x, y, z, ...(radio && { name: radio.name + MOVED }) }
    request.value?.sites.splice(index, 1, site.x === x && site.y === y ? { ...site, z } : moved)
  }

  /** After a fit, the survey's sites on the map go to where the survey now has them. */
  function followSurvey(): void {
    const surveyed = (request.value && project.survey?.sites[request.value.fixed].sites) ?? []
    const sites = request.value?.sites.map(
      (site) => surveyed.find(({ name }) => name !== undefined && name === site.name) ?? site,
    )
    if (sites) setSites(sites)
  }

  function setSites(sites: readonly Site[]): void {
    if (request.value) request.value.sites = sites.map((site) => ({ ...site }))
  }

  function addSite(site: Site): void {
    if (request.value) selection.value = { kind: 'site', index: request.value.sites.push({ ...site }) - 1 }
  }

  function removeSite(index: number): void {
    if (request.value && request.value.sites.length > 1) request.value.sites.splice(index, 1)
    selection.value = FIRST_SITE
  }

  const link = computed({
    get(): { tx: Site; rx: Site; yawDeg: number } | null {
      if (!request.value || !probe.value) return null
      const { sites, fixed, yawDeg } = request.value
      const [near, far] = [{ ...(sites[probedSite.value] ?? sites[0]) }, { ...probe.value }]
      return fixed === 'tx' ? { tx: near, rx: far, yawDeg } : { tx: far, rx: near, yawDeg }
    },
    set: (ends) => (probe.value = ends && { ...(request.value?.fixed === 'rx' ? ends.tx : ends.rx) }),
  })

  watch(
    [() => project.groundKey, () => project.summary.opened, overSky],
    ([ground, opened], [groundBefore, openedBefore]) => {
      // Other ground brings its own profile.
      if (ground === groundBefore && opened === openedBefore) probe.value = null
      selection.value = FIRST_SITE
    },
  )

  return {
    ...toRefs(live),
    ...{ request, layer, layerChoices, powerLayer, selection, probe, probedSite, link, siteEnd, overSky, siteNoun },
    ...{ servers, siteName, moveSite, followSurvey, setSites, addSite, removeSite },
  }
})
