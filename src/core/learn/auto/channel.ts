import { z } from 'zod'
import type { FieldsSchema } from './stage'
import { type AllOf, type AnyStage, STAGES, WEIGHTED_STAGES } from './stages'

const fieldsOf = (schemas: FieldsSchema<object>[]): z.ZodRawShape =>
  Object.assign({}, ...schemas.map(({ shape }) => shape))

/** What a model keeps of the stages. */
export type Channel = AllOf<z.infer<AnyStage['stored']>>
const channelFields = fieldsOf(STAGES.map(({ stored }) => stored))
export const channelSchema = z.object(channelFields) as unknown as z.ZodType<Channel>

export const channelOf = (fitted: Channel): Channel =>
  Object.fromEntries(Object.entries(fitted).filter(([name]) => name in channelFields)) as Channel

const spreadSchema = z.object({
  /** Takes the place of `mapGate` at new links. */
  gate: z.array(z.number()),
  losSdDb: z.number(),
  nlosSdDb: z.number(),
  /** Makes the 90 % intervals hold 90 % of held-out measurements. */
  sdScale: z.number(),
  /** The spread's logarithm changes by this much for each dB of predicted gain above the pivot. */
  sdPerDb: z.number(),
  sdPivotDb: z.number(),
  /** The same for each of the terms' `doubts`. */
  sdByDoubt: z.array(z.object({ slope: z.number(), pivot: z.number() })).default([]),
  /** Scatter that no trend narrows, such as a receiver's own. It is added in quadrature, before `sdScale`. */
  sdFloorDb: z.number().default(0),
})

export type StageWeights = AllOf<z.infer<Extract<AnyStage, { off: object }>['weighting']['stored']>>

/** What held-out links say of how far to trust each stage. */
export type Calibration = z.infer<typeof spreadSchema> & StageWeights
export const calibrationSchema = spreadSchema.extend(
  fieldsOf(WEIGHTED_STAGES.map(({ weighting }) => weighting.stored)),
) as unknown as z.ZodType<Calibration>

export interface Calibrations {
  /** For links at a new position, and for all links where there is no other. */
  calibration: Calibration
  /** For links at a surveyed site. */
  siteCalibration: Calibration | null
}
