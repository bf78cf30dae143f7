import { z } from 'zod'
import { allRows } from '../../../common/arrays'
import { defineKernel } from '../../../common/context'
import type { Stage } from '../stage'
import { type Classes, classify } from './classes'

export const classifyKernel = defineKernel('classify-auto', classify)

const stored = z.object({
  /** Set where the links show one class. Both laws are then that class's. */
  only: z.enum(['los', 'nlos']).nullable(),
  /** Log-odds of LOS from the positions alone: see `writeGeometry`. */
  geometryGate: z.array(z.number()),
})
type Stored = z.infer<typeof stored>

/** How strongly each link's own measurement says LOS or NLOS. */
export const evidenceStage: Stage<object, Classes, Stored> = {
  name: 'evidence',
  progress: { text: 'Telling LOS from NLOS', share: 1 },
  stored,
  async fit(folds, { links, observations, foldObservations, buildings, seed }, context) {
    const tasks = [allRows(links.count), ...folds.map(({ rows }) => rows)].map((rows, i) => ({
      links,
      observations: i === 0 ? observations : foldObservations[i - 1],
      rows,
      seed,
      isBuilt: buildings.length > 0,
    }))
    const [whole, ...found] = await context.map(classifyKernel, tasks)
    const agreeing = found.map(async (classes, i) =>
      classes.only === whole.only
        ? classes
        : (await context.map(classifyKernel, [{ ...tasks[1 + i], surveyOnly: whole.only }]))[0],
    )
    return { folds: await Promise.all(agreeing), refit: async () => whole }
  },
}
