import { defineStore } from 'pinia'
import { computed, shallowRef, watch, type ComputedRef, type Ref } from 'vue'
import { positionSchema } from '../../core/plan/maps/types'
import type { Placement, Suggestion } from '../../core/plan/results'
import { placeRequestSchema, suggestRequestSchema } from '../../core/plan/types'
import { useProjectStore } from './project'
import { useSaved } from './saved'

const placeFormSchema = placeRequestSchema.extend({ base: positionSchema.nullable().default(null) })

/** The planner's questions, which are kept in the project, and their answers. */
export const usePlanStore = defineStore('plan', () => {
  const project = useProjectStore()
  const place = useSaved({
    part: 'plan',
    key: () => `place ${project.groundKey}`,
    schema: placeFormSchema,
    initial: () => placeFormSchema.parse({}),
    undoLabel: 'Change the plan',
  })
  const suggest = useSaved({
    part: 'plan',
    key: () => `suggest ${project.groundKey}`,
    schema: suggestRequestSchema,
    initial: () => suggestRequestSchema.parse({}),
    undoLabel: 'Change the next flight',
  })
  const placement = shallowRef<Placement | null>(null)
  const suggestion = shallowRef<Suggestion | null>(null)

  /** Whether the model or the form has changed since the answer came. */
  function staleness(answer: Ref<unknown>, form: () => unknown): ComputedRef<boolean> {
    const inputs = computed(() => JSON.stringify([project.model?.revision, form()]))
    const answered = shallowRef('')
    watch(answer, () => (answered.value = inputs.value), { flush: 'sync' })
    return computed(() => answer.value !== null && answered.value !== inputs.value)
  }

  const placementStale = staleness(placement, () => place.value)
  const suggestionStale = staleness(suggestion, () => [suggest.value, place.value.noFly])

  watch([() => project.groundKey, () => project.summary.opened], () => (placement.value = suggestion.value = null))

  return { place, suggest, placement, suggestion, placementStale, suggestionStale }
})
