import { defineStore } from 'pinia'
import { computed, watchEffect } from 'vue'
import { z } from 'zod'
import { strongestSiteAtEachSpot } from '../../core/present/overlay/sites'
import { api } from '../api'
import { meanAtEachSpot, nearestOf, sitesOf } from '../map/spots'
import { useLayersStore } from './layers'
import { useMapStore } from './map'
import { useProjectStore } from './project'
import { useSaved } from './saved'
import { useScalesStore } from './scales'
import { useShellStore } from './shell'
import { useSitesStore } from './sites'
import { useQuery } from './tasks'

/** A larger survey is sampled: more dots than this only cover each other. */
const MOST_LINKS = 60_000

const COLOURINGS = ['power', 'cell', 'class', 'residual'] as const
type ColourBy = (typeof COLOURINGS)[number]

const styleSchema = z.object({
  colourBy: z.enum(COLOURINGS).default('power'),
  nearestSiteOnly: z.boolean().default(true),
})

/** The measured points on the map. */
export const usePointsStore = defineStore('points', () => {
  const [project, map, layers, scales] = [useProjectStore(), useMapStore(), useLayersStore(), useScalesStore()]
  const [sites, shell] = [useSitesStore(), useShellStore()]
  const style = useSaved({ key: () => 'points', schema: styleSchema, initial: () => styleSchema.parse({}) })

  /** Until there is a model, they are all there is to see. */
  const shown = computed(() => project.survey !== undefined && (layers.visible.points || !project.model))
  const canColour = (by: ColourBy): boolean =>
    by === 'power' || (by === 'cell' ? sites.all.length > 1 : Boolean(project.model?.hasSurvey))
  const colourings = computed(() =>
    COLOURINGS.map((value) => ({ value, label: `By ${value}`, disabled: !canColour(value) })),
  )
  const colourBy = computed({
    get: () => (canColour(style.value.colourBy) ? style.value.colourBy : 'power'),
    set: (value) => (style.value.colourBy = value),
  })

  const links = useQuery(
    'Reading the measurements',
    () => {
      const modelId = colourBy.value === 'power' || colourBy.value === 'cell' ? null : project.modelId
      return shown.value && project.survey
        ? { id: project.survey.id, revision: project.survey.revision, modelId, most: MOST_LINKS }
        : null
    },
    ({ revision: _, ...input }, call) => api.surveys.points(input, call),
  )

  const surveyedSites = computed(() => (links.data ? sitesOf(links.data[map.siteEnd]) : []))
  const canFilter = computed(() => map.request?.sites.length === 1 && !map.overSky && surveyedSites.value.length > 1)

  /** The surveyed site whose links are shown, so that the dots can be read against the map around them. */
  const site = computed(() => {
    const relay = canFilter.value && style.value.nearestSiteOnly ? map.request?.sites[0] : undefined
    return relay && surveyedSites.value[nearestOf(surveyedSites.value, relay)]
  })

  /** While a site is being edited, its readings are shown alone. */
  const onlySite = computed(() => (shell.step === 'data' && sites.chosen?.links ? sites.chosen : undefined))

  const spots = computed(() => {
    if (!links.data) return null
    const { powerDbm, pLos, residualDb, tx, rx, site: siteOf } = links.data
    const [high, low] = map.siteEnd === 'tx' ? [tx, rx] : [rx, tx]
    const only = onlySite.value?.place
    if (colourBy.value === 'cell') {
      const { spots, sites: values } = strongestSiteAtEachSpot({ ends: low, site: siteOf, powerDbm }, only)
      return { low: spots, values, high: [] }
    }
    const values = { power: powerDbm, class: pLos, residual: residualDb }[colourBy.value]
    const kept = only === undefined ? site.value : (link: number) => siteOf[link] === only
    const means = values && meanAtEachSpot({ high, low, values }, kept)
    // The survey's own sites have symbols of their own, which leave out those with no position.
    return means && sites.all.length > 0 && !site.value ? { ...means, high: [] } : means
  })

  /** With a model, the dots share the radio map's scale. Their means span too little to set it. */
  const scaleName = computed(() =>
    colourBy.value === 'residual' ? 'residual' : project.model ? map.powerLayer : 'measured',
  )
  watchEffect(
    () =>
      spots.value && !project.model && colourBy.value === 'power' && scales.fitAtFirst('measured', spots.value.values),
  )

  return { style, shown, colourBy, colourings, onlySite, scaleName, links, canFilter, site, spots }
})
