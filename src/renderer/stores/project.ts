import { defineStore } from 'pinia'
import { computed, ref, watch } from 'vue'
import { groundKeyOf } from '../../core/project/results'
import type { Frame, Ground } from '../../core/world/types'
import { api, project, type ModelSummary } from '../api'

const NOTHING_CHOSEN: Record<'surveyId' | 'modelId' | 'scenarioId', string | null> = {
  surveyId: null,
  modelId: null,
  scenarioId: null,
}

/** The open project, and which of its surveys, models and scenarios are being worked on. */
export const useProjectStore = defineStore('project', () => {
  const chosen = ref({ ...NOTHING_CHOSEN })
  const summary = computed(() => project.value)
  const modelWith = (id: string | null): ModelSummary | undefined => summary.value.models.find((each) => each.id === id)
  const lastModel = computed(() => modelWith(chosen.value.modelId) ?? modelWith(summary.value.activeModelId))

  const survey = computed(() => {
    const { surveys } = summary.value
    const picked = surveys.find(({ id }) => id === chosen.value.surveyId)
    return picked ?? (lastModel.value ? surveys.find(({ id }) => id === lastModel.value?.surveyId) : surveys.at(-1))
  })

  /** Always one of the survey's own, so that the map never shows one survey's points on another's model. */
  const model = computed(() =>
    !survey.value || lastModel.value?.surveyId === survey.value.id
      ? lastModel.value
      : summary.value.models.filter(({ surveyId }) => surveyId === survey.value?.id).at(-1),
  )

  const isDraft = computed(() => model.value?.method === 'draft')
  /** A draft of bare terrain has none. */
  const hasObstacles = computed(() => model.value && (model.value.method !== 'draft' || model.value.hasBuildings))
  /** The model, if it came from a survey. */
  const fitted = computed(() => (model.value?.method === 'draft' ? undefined : model.value))

  /** A draft learns no obstacles, and nor does Automatic from links that are all of one class. */
  const heightsAreGiven = computed(() => Boolean(model.value?.heightsAreGiven))
  const scenario = computed(() => {
    const { scenarios } = summary.value
    return scenarios.find(({ id }) => id === chosen.value.scenarioId) ?? scenarios.at(-1)
  })

  const surveyId = computed({
    get: () => survey.value?.id ?? null,
    set: (id) => (chosen.value.surveyId = id),
  })
  const modelId = computed({
    get: () => model.value?.id ?? null,
    set: (id) => Object.assign(chosen.value, { modelId: id, surveyId: modelWith(id)?.surveyId ?? null }),
  })
  const scenarioId = computed({
    get: () => scenario.value?.id ?? null,
    set: (id) => (chosen.value.scenarioId = id),
  })

  // What has just been made is what the user wants to see.
  watch(
    summary,
    (now, before) => {
      if (now.opened !== before.opened) return void (chosen.value = { ...NOTHING_CHOSEN })
      const added = (kind: 'scenarios' | 'surveys' | 'models'): string | undefined =>
        now[kind].find(({ id }) => !before[kind].some((old) => old.id === id))?.id
      const [newScenario, newSurvey, newModel] = [added('scenarios'), added('surveys'), added('models')]
      if (newScenario) scenarioId.value = newScenario
      if (newSurvey) surveyId.value = newSurvey
      if (newModel) modelId.value = newModel
    },
    { flush: 'sync' },
  )

  // The command line uses the saved project's active model.
  watch(modelId, (id) => {
    if (id && id !== summary.value.activeModelId) api.project.selectModel({ modelId: id }).catch(() => undefined)
  })

  /** Before there is a survey, buildings or terrain set the frame. */
  const unsurveyed = computed(() => summary.value.buildings.at(-1) ?? summary.value.terrains.at(-1))
  const ground = computed<Ground | undefined>(() => model.value ?? survey.value ?? unsurveyed.value)
  /** The item whose coordinates a new file is brought into. */
  const groundId = computed(() => surveyId.value ?? modelId.value ?? unsurveyed.value?.id ?? null)
  const groundKey = computed(() => (ground.value ? groundKeyOf(ground.value) : ''))
  const frame = computed<Frame>(() => ground.value?.frame ?? { kind: 'local' })

  return {
    ...{ summary, survey, model, isDraft, hasObstacles, heightsAreGiven, fitted, scenario },
    ...{ surveyId, modelId, scenarioId, ground, groundId, groundKey, frame },
  }
})
