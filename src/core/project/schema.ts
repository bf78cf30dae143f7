import { z } from 'zod'
import { uint8Array } from '../common/schema'
import { experimentResultSchema } from '../experiment/schema'
import { fitSettingsSchema, modelSchema } from '../model/schema'
import { scoresSchema } from '../learn/schema'
import { placementSchema, suggestionSchema } from '../plan/results'
import { creditSchema } from '../world/credit'
import { frameSchema } from '../world/frame'
import { terrainSchema } from '../world/terrain-schema'
import { scenarioSchema } from '../simulate/scenario'
import { importAccountSchema, surveySchema } from '../survey/schema'
import { ITEM_KINDS } from './items'
import type { Project } from './types'

const item = z.object({
  id: z.string().min(1),
  name: z.string(),
  createdAt: z.iso.datetime(),
  revision: z.string(),
  inputs: z.array(z.object({ id: z.string(), revision: z.string() })),
})

const ring = z.array(z.number()).refine((xy) => xy.length >= 6 && xy.length % 2 === 0, 'expected 3 or more corners')
const buildings = z.array(z.object({ rings: z.array(ring).min(1), heightM: z.number().nullable() }))
const bounds = z.object({ minX: z.number(), minY: z.number(), maxX: z.number(), maxY: z.number() })
const credits = z.array(creditSchema).optional()
const corner = z.tuple([z.number(), z.number()])
const jsonObject = z.record(z.string(), z.json())
const check = scoresSchema.extend({
  coverage90: z.number(),
  los: z.object({ errorRate: z.number(), calibrationError: z.number() }).nullable(),
  knn: scoresSchema.nullable(),
  account: importAccountSchema,
})

export const projectSchema: z.ZodType<Project> = z
  .object({
    scenarios: z.array(item.extend({ scenario: scenarioSchema })),
    surveys: z.array(
      item.extend({
        survey: surveySchema,
        account: importAccountSchema.nullable(),
        simulation: z.object({ scenario: scenarioSchema, city: buildings, test: surveySchema }).nullable(),
      }),
    ),
    models: z.array(item.extend({ model: modelSchema })),
    experiments: z.array(item.extend({ experiment: experimentResultSchema })),
    buildings: z.array(item.extend({ frame: frameSchema, buildings, bounds: bounds.optional(), credits })),
    terrains: z
      .array(
        item.extend({
          frame: frameSchema,
          bounds,
          terrain: terrainSchema,
          files: z.array(z.string()),
          sourceCellM: z.number().positive(),
          warnings: z.array(z.string()),
          credits,
        }),
      )
      .default([]),
    backgrounds: z.array(
      item.extend({
        frame: frameSchema,
        mediaType: z.enum(['image/png', 'image/jpeg', 'image/webp']),
        bytes: uint8Array,
        corners: z.object({ topLeft: corner, topRight: corner, bottomLeft: corner }),
      }),
    ),
    placements: z.array(item.extend({ placement: placementSchema })).default([]),
    flights: z.array(item.extend({ suggestion: suggestionSchema })).default([]),
    checks: z.array(item.extend({ check })).default([]),
    settings: fitSettingsSchema,
    activeModelId: z.string().nullable(),
    view: jsonObject,
    plan: jsonObject,
  })
  .refine((project) => {
    const ids = ITEM_KINDS.flatMap((kind) => project[kind].map(({ id }) => id))
    return new Set(ids).size === ids.length
  }, 'two items have the same id')
