import { defineStore } from 'pinia'
import { computed, watchEffect } from 'vue'
import { z } from 'zod'
import { api } from '../api'
import { meanAtEachSpot, sitesOf } from '../map/spots'
import { nearestOf } from '../map/viewport'
import { useLayersStore } from './layers'
import { useMapStore } from './map'
import { useProjectStore } from './project'
import { useSaved } from './saved'
import { useScalesStore } from './scales'
import { useQuery } from './tasks'

/** A larger survey is sampled: more dots than this only cover each other. */
const MOST_LINKS = 60_000

const styleSchema = z.object({
  colourBy: z.enum(['power', 'class', 'residual']).default('power'),
  nearestSiteOnly: z.boolean().default(true),
})

/** The measured points on the map. */
export const usePointsStore = defineStore('points', () => {
  const [project, map, layers, scales] = [useProjectStore(), useMapStore(), useLayersStore(), useScalesStore()]
  const style = useSaved({ key: () => 'points', schema: styleSchema, initial: () => styleSchema.parse({}) })

  /** Until there is a model, they are all there is to see. */
  const shown = computed(() => project.survey !== undefined && (layers.visible.points || !project.model))
  const colourBy = computed({
    get: () => (project.model?.hasSurvey ? style.value.colourBy : 'power'),
    set: (value) => (style.value.colourBy = value),
  })

  const links = useQuery(
    'Reading the measurements',
    () => {
      const modelId = colourBy.value === 'power' ? null : project.modelId
      return shown.value && project.survey ? { id: project.survey.id, modelId, most: MOST_LINKS } : null
    },
    api.surveys.points,
  )

  const surveyedSites = computed(() => (links.data ? sitesOf(links.data[map.highEnd]) : []))
  const canFilter = computed(() => map.request !== null && !map.overSky && surveyedSites.value.length > 1)

  /** The surveyed site whose links are shown, so that the dots can be read against the map around them. */
  const site = computed(() => {
    const relay = canFilter.value && style.value.nearestSiteOnly ? map.request?.sites[0] : undefined
    return relay && surveyedSites.value[nearestOf(surveyedSites.value, relay)]
  })

  const spots = computed(() => {
    if (!links.data) return null
    const { powerDbm, pLos, residualDb, tx, rx } = links.data
    const values = { power: powerDbm, class: pLos, residual: residualDb }[colourBy.value]
    const [high, low] = map.highEnd === 'tx' ? [tx, rx] : [rx, tx]
    return values && meanAtEachSpot({ high, low, values }, site.value)
  })

  /** With a model, the dots share the radio map's scale. Their means span too little to set it. */
  const scaleName = computed(() =>
    colourBy.value === 'residual' ? 'residual' : project.model ? 'rsrp_dbm' : 'measured',
  )
  watchEffect(() => spots.value && !project.model && scales.fitAtFirst('measured', spots.value.values))

  return { style, shown, colourBy, scaleName, links, canFilter, site, spots }
})
