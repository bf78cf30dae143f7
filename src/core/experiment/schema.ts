import { z } from 'zod'
import { METHODS } from '../learn/types'
import { PRESETS, scenarioSchema } from '../simulate/scenario'

export const experimentSettingsSchema = z.object({
  /** Its shadowing is replaced by each σ in turn, and its seed is that of the first city. */
  scenario: scenarioSchema.default(PRESETS.paper.scenario),
  sigmasDb: z.array(z.number().min(0).max(30)).min(1).max(50).default([2, 4, 6]),
  /** How many cities, each with its own survey, are averaged at each σ. */
  seeds: z.int().min(1).max(1000).default(5),
  /** For the paper's four curves. Null lets cross-validation choose. */
  cellM: z.number().positive().nullable().default(5),
  includeAuto: z.boolean().default(false),
  /** Adds the paper's and auto's curves for the same surveys without the scenario's faults, if it has any. */
  compareFaults: z.boolean().default(false),
})

const pointSchema = z.object({
  sigmaDb: z.number(),
  mean: z.number(),
  /** The sample standard deviation over the seeds; 0 for one seed. */
  sd: z.number(),
  /** One per seed. */
  values: z.array(z.number()),
})

const curveSchema = z.object({
  label: z.string(),
  method: z.enum(METHODS),
  /** The λ it was held at. Null where cross-validation chose it, or it plays no part. */
  lambda: z.number().nullable(),
  /** Set on the curves that `compareFaults` adds. */
  withoutFaults: z.literal(true).optional(),
  /** In the order of `sigmasDb`. */
  points: z.array(pointSchema),
})

export const experimentResultSchema = z.object({
  settings: experimentSettingsSchema,
  /** Fig. 3: the share of survey links given the wrong class. */
  labelError: z.array(curveSchema),
  /** Fig. 4: the error of predicted gain at new positions, against the mean gain. */
  rmseDb: z.array(curveSchema),
})

export type ExperimentSettings = z.infer<typeof experimentSettingsSchema>
export type Curve = z.infer<typeof curveSchema>
export type ExperimentResult = z.infer<typeof experimentResultSchema>
