import { defineStore } from 'pinia'
import { computed, type ComputedRef } from 'vue'
import { z } from 'zod'
import { positionSchema } from '../../core/plan/maps/types'
import { placeRequestSchema, suggestRequestSchema } from '../../core/plan/types'
import { formKeyOf, groundKeyOf, isSameRequest, SETTINGS_CHANGED } from '../../core/project/results'
import { api, type ResultSummary } from '../api'
import { polygonsOn } from '../map/move-polygons'
import { useProjectStore } from './project'
import { readSaved, useSaved, type SavedOptions } from './saved'
import { useQuery } from './tasks'

const placeFormSchema = placeRequestSchema.extend({ base: positionSchema.nullable().default(null) })

const savedPlace = (groundKey: () => string): SavedOptions<z.infer<typeof placeFormSchema>> => ({
  part: 'plan',
  key: () => formKeyOf('place', groundKey()),
  schema: placeFormSchema,
  initial: () => placeFormSchema.parse({}),
  undoLabel: 'Change the plan',
})

/** The planner's questions and their answers, which are all kept in the project. */
export const usePlanStore = defineStore('plan', () => {
  const project = useProjectStore()
  const place = useSaved(savedPlace(() => project.groundKey))
  const suggest = useSaved({
    part: 'plan',
    key: () => formKeyOf('suggest', project.groundKey),
    schema: suggestRequestSchema,
    initial: () => suggestRequestSchema.parse({}),
    undoLabel: 'Change the next flight',
  })
  /** The no-fly zones hold for both questions. */
  const flightRequest = computed(() => ({ ...suggest.value, noFly: place.value.noFly }))

  /** A draft and its survey cover different ground, and so have a plan each. The zones of one must not be forgotten. */
  const zonesElsewhere = computed(() => {
    const { model, groundKey, summary } = project
    if (!model || place.value.noFly.length > 0) return undefined
    return summary.models
      .filter((other) => groundKeyOf(other) !== groundKey)
      .map((other) => ({
        name: other.name,
        zones: polygonsOn(model, other, readSaved(savedPlace(() => groundKeyOf(other))).noFly),
      }))
      .filter(({ zones }) => zones.length > 0)
      .at(-1)
  })

  /** The model's own answer, or else the newest from another model of this ground. */
  const itemOf = (kind: 'placements' | 'flights'): ComputedRef<ResultSummary | undefined> =>
    computed(() => {
      const { models, [kind]: items } = project.summary
      const here = items.filter(({ modelId }) =>
        models.some((model) => model.id === modelId && groundKeyOf(model) === project.groundKey),
      )
      return project.model && (here.find(({ modelId }) => modelId === project.modelId) ?? here.at(-1))
    })
  const [placementItem, flightItem] = [itemOf('placements'), itemOf('flights')]
  const idOf = (item: ResultSummary | undefined): { id: string } | undefined => item && { id: item.id }
  const placed = useQuery('Reading the plan', () => idOf(placementItem.value), api.plan.placement)
  const suggested = useQuery('Reading the flight', () => idOf(flightItem.value), api.plan.flight)
  const placement = computed(() => placed.data)
  const suggestion = computed(() => suggested.data)

  /** Why an answer must be worked out again before it is handed over, or null. */
  function whyStale(item: ResultSummary | undefined, isAsked: boolean): string | null {
    if (!item) return null
    if (item.modelId !== project.modelId) return 'This was made with another model.'
    return item.outdated ?? (isAsked ? null : SETTINGS_CHANGED)
  }
  const placementStale = computed(() =>
    whyStale(placementItem.value, !placement.value || isSameRequest('place', place.value, placement.value.request)),
  )
  const suggestionStale = computed(() =>
    whyStale(
      flightItem.value,
      !suggestion.value || isSameRequest('suggest', flightRequest.value, suggestion.value.request),
    ),
  )

  const choice = useSaved({
    key: () => `candidate ${project.groundKey}`,
    schema: z.object({ revision: z.string(), rank: z.int().min(0) }).nullable(),
    initial: () => null,
    outlastsUndo: true,
  })
  /** The candidate whose verdict and routes are shown and exported, from 0. A new answer starts at its best. */
  const rank = computed({
    get: () => {
      const { revision, rank = 0 } = choice.value ?? {}
      return revision === placementItem.value?.revision && placement.value?.candidates[rank] ? rank : 0
    },
    set: (rank) => (choice.value = { revision: placementItem.value?.revision ?? '', rank }),
  })
  const candidate = computed(() => placement.value?.candidates[rank.value])

  return {
    ...{ place, suggest, flightRequest, zonesElsewhere },
    ...{ placement, suggestion, placementStale, suggestionStale, rank, candidate },
  }
})
