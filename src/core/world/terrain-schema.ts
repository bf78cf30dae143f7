import { z } from 'zod'
import { float32Array } from '../common/schema'
import { cellCount } from './grid'
import type { Terrain } from './types'

const side = z.int().min(1)

export const gridSchema = z.object({
  minX: z.number(),
  minY: z.number(),
  cellM: z.number().positive(),
  columns: side,
  rows: side,
})

export const terrainSchema: z.ZodType<Terrain> = z
  .object({
    grid: gridSchema,
    heightM: float32Array,
  })
  .refine(({ grid, heightM }) => heightM.length === cellCount(grid), 'expected a height for each cell')
