import { partOf } from '../../core/common/context'
import { fit } from '../../core/model/fit'
import { DEFAULT_FIT_SETTINGS } from '../../core/learn/types'
import { addItem, emptyProject } from '../../core/project/items'
import type { Project } from '../../core/project/types'
import { PRESETS } from '../../core/simulate/scenario'
import { simulate } from '../../core/simulate/simulate'
import { defineJob } from '../pool/job'

/** The project behind the start screen's one click: the `sample` scenario, simulated and fitted like any other. */
export const sampleJob = defineJob('sample', async (_: null, context): Promise<Project> => {
  const { scenario } = PRESETS.sample
  const { survey, city, test } = await simulate(scenario, partOf(context, 0, 0.15))
  const model = await fit(survey, { ...DEFAULT_FIT_SETTINGS, buildings: null }, partOf(context, 0.15, 1))
  const planned = addItem(emptyProject(), 'scenarios', 'Sample city', { scenario })
  const measured = { survey, account: null, simulation: { scenario, city, test } }
  const surveyed = addItem(planned.project, 'surveys', 'Sample survey', measured, [planned.item])
  return addItem(surveyed.project, 'models', 'Sample model', { model }, [surveyed.item]).project
})
