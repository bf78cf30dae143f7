import { z } from 'zod'
import { float32Array, int32Array } from '../common/schema'
import { creditSchema } from '../world/credit'
import { frameSchema } from '../world/frame'
import { gridSchema } from '../world/terrain-schema'
import { modelRadioSchema, pathLossLawSchema } from '../radio/schema'
import { METHODS } from './types'

export const fitSettingsSchema = z.object({
  method: z.enum(METHODS),
  cellM: z.number().positive().nullable(),
  lambda: z.number().min(0).max(1).nullable(),
  seed: z.number().int(),
  correct: z.boolean().optional(),
})

const boundsSchema = z.object({ minX: z.number(), minY: z.number(), maxX: z.number(), maxY: z.number() })

const errorStatsSchema = z.object({
  links: z.number(),
  meanErrorDb: z.number(),
  sdDb: z.number(),
  rmseDb: z.number(),
  maeDb: z.number(),
})

const score = z.number().nullable()
export const scoresSchema = errorStatsSchema.extend({ rsrpRmseDb: score, beamLossDb: score, top1: score, top3: score })

const heldOutScoresSchema = scoresSchema.extend({
  split: z.string(),
  coverage90: z.number(),
  baselines: z.object({ logDistance: errorStatsSchema, knn: scoresSchema }),
})

/** The fields of `ModelBase`, which each method's schema extends. */
export const modelBaseSchema = z.object({
  settings: fitSettingsSchema,
  frame: frameSchema,
  radio: modelRadioSchema,
  bounds: boundsSchema,
  links: z.number().int(),
  los: pathLossLawSchema.nullable(),
  nlos: pathLossLawSchema.nullable(),
  losFraction: z.number(),
  psi: z.tuple([z.number(), z.number()]).nullable(),
  labels: z.object({ gainDb: float32Array, omegaDb: float32Array.nullable(), pLos: float32Array }),
  heights: z.object({ grid: gridSchema, heightM: float32Array, heightSdM: float32Array, lowestRayM: float32Array }),
  choices: z.array(z.object({ label: z.string(), value: z.string() })),
  validation: heldOutScoresSchema.extend({
    newSite: heldOutScoresSchema.nullable(),
    heldOut: z.object({
      link: int32Array,
      predictedDb: float32Array,
      sdDb: float32Array,
      pLos: float32Array,
      logDistanceDb: float32Array,
      knnDb: float32Array,
    }),
  }),
  warnings: z.array(z.string()),
  credits: z.array(creditSchema).optional(),
})
