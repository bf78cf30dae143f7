import { z } from 'zod'
import { terrainSchema } from '../../world/terrain-schema'
import type { Building, Terrain } from '../../world/types'
import { indexWalls, wallsSchema } from '../../world/walls'

/** The ground as the user gave it, laid out for tracing, and the frequency that it is traced at. */
export const scenerySchema = z.object({
  terrain: terrainSchema.nullable(),
  walls: wallsSchema.nullable(),
  frequencyGhz: z.number().positive(),
})
export type Scenery = z.infer<typeof scenerySchema>

export const sceneryOf = (buildings: readonly Building[], terrain: Terrain | null, frequencyGhz: number): Scenery => ({
  terrain,
  walls: indexWalls(buildings, terrain),
  frequencyGhz,
})
