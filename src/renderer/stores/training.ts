import { defineStore } from 'pinia'
import { ref, watch } from 'vue'
import type { FitSettings } from '../../core/learn/types'
import { api, type FittedSummary } from '../api'
import { inAppWords } from '../import/wording'
import { formatQuantity } from '../ui/format'
import { useLayersStore } from './layers'
import { useMapStore } from './map'
import { useProjectStore } from './project'
import { useShellStore } from './shell'
import { useTask } from './tasks'

/** The settings of the next fit, and the fit itself. */
export const useTrainingStore = defineStore('training', () => {
  const [project, shell, layers] = [useProjectStore(), useShellStore(), useLayersStore()]
  const task = useTask('Training')
  const settings = ref<FitSettings>({ ...project.summary.settings })
  const withBuildings = ref(true)

  watch(
    () => project.summary.opened,
    () => (settings.value = { ...project.summary.settings }),
  )

  async function fit(surveyId: string | null, chosen: FitSettings, replaceId: string | null): Promise<void> {
    if (surveyId === null || task.running) return
    const prior = withBuildings.value && chosen.method === 'auto' ? layers.knownBuildings : undefined
    const input = {
      surveyId,
      settings: { correct: true, ...chosen },
      buildingsId: prior?.id ?? null,
      terrainId: layers.terrainItem?.id ?? null,
      replaceId,
    }
    const sites = project.summary.surveys.find(({ id }) => id === surveyId)?.network.sites ?? []
    const placed = await task.run(async (call) => {
      if (sites.some((site) => site.position === 'unknown' && site.strongestDbm !== null))
        await api.sites.locate({ surveyId }, call)
      return api.models.fit(input, call)
    })
    const model = project.summary.models.find(({ id }) => id === placed?.id)
    if (model) useMapStore().followSurvey()
    if (model && model.method !== 'draft')
      shell.notify(`Trained. Held-out RMSE is ${formatQuantity(model.validation.rmseDb, 'dB')}.`)
    else if (task.error && shell.step !== 'model') shell.notify(inAppWords(task.error), 'danger')
  }

  const train = (): Promise<void> => fit(project.surveyId, settings.value, null)

  /** In place, with the settings it had. */
  function retrain(model: FittedSummary): Promise<void> {
    project.modelId = model.id
    return fit(model.surveyId, model.settings, model.id)
  }

  return { task, settings, withBuildings, train, retrain }
})
