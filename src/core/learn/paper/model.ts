import { z } from 'zod'
import { float32Array, uint8Array } from '../../common/schema'
import { gridSchema } from '../../world/terrain-schema'
import type { ModelBase } from '../types'
import { pathLossLawSchema } from '../../radio/schema'
import type { PathLossLaw } from '../../radio/types'
import type { BlockageMap } from './blockage/blockage-map'
import type { Rates } from './blockage/updates'
import { voxelCount } from './blockage/voxels'

/** How one answer of eq. (35) fared on held-out links. */
export interface Reliability {
  /** The share of links given that answer whose measurements were LOS. */
  pLos: number
  /** Their root mean squared error. */
  sdDb: number
}

/** The published method's model, with the beam-ratio prior (`paper`) or without it (`conventional`). */
export interface PaperModel extends ModelBase {
  method: 'paper' | 'conventional'
  los: PathLossLaw
  nlos: PathLossLaw
  /** ln p(Y | θ), eq. (15). */
  logLikelihood: number
  blockage: BlockageMap
  /** What built the map, beside its cell size. */
  hyperparameters: Rates & { lambda: number }
  reliability: { clear: Reliability; blocked: Reliability }
}

const probability = z.number().min(0).max(1)
const reliabilitySchema = z.object({ pLos: probability, sdDb: z.number().nonnegative() })

/** What a saved `PaperModel` has beyond `ModelBase`, or holds more strictly. */
export const paperModelFields = {
  method: z.enum(['paper', 'conventional']),
  los: pathLossLawSchema,
  nlos: pathLossLawSchema,
  logLikelihood: z.number(),
  blockage: z
    .object({
      grid: gridSchema,
      floorM: z.number(),
      levelM: z.number().positive(),
      levels: z.int().positive(),
      logOdds: float32Array,
      updates: uint8Array,
    })
    .refine(
      (map) => map.logOdds.length === voxelCount(map) && map.updates.length === voxelCount(map),
      'the map does not fill its grid',
    ),
  hyperparameters: z.object({ muLos: probability, muNlos: probability, lambda: probability }),
  reliability: z.object({ clear: reliabilitySchema, blocked: reliabilitySchema }),
}
