import { z } from 'zod'
import { devicesSchema } from '../evidence/devices'
import { ensembleSchema } from '../obstacles/ensemble'
import { pathLossLawSchema } from '../radio/schema'
import { treesSchema } from '../regress/trees'
import { residualFieldSchema } from '../residual/field'

/** Everything `auto` learns from one set of links: a fold's, or the whole survey's. */
export const channelSchema = z.object({
  /** Set where the links show one class. Both laws are then that class's. */
  only: z.enum(['los', 'nlos']).nullable(),
  los: pathLossLawSchema,
  nlos: pathLossLawSchema,
  /** Log-odds of LOS from the positions alone: see `writeGeometry`. */
  geometryGate: z.array(z.number()),
  /** Log-odds of LOS with the map, as they hold on the links it was learned from: see `writeGate`. */
  mapGate: z.array(z.number()),
  txDevices: devicesSchema,
  rxDevices: devicesSchema,
  ensemble: ensembleSchema,
  /** Each class's departure from its law: see `writeLossFeatures`. */
  loss: z.object({ los: treesSchema, nlos: treesSchema }).nullable(),
  /** With one law for all links, which is kriged on its own as a hedge against a map that misleads. */
  field: residualFieldSchema
    .extend({ law: pathLossLawSchema, txDevices: devicesSchema, rxDevices: devicesSchema })
    .nullable(),
})
export type Channel = z.infer<typeof channelSchema>

/** What held-out links say of how far to trust each stage. */
export const calibrationSchema = z.object({
  /** Takes the place of `mapGate` at new links. */
  gate: z.array(z.number()),
  /** 0 turns the graded loss off. */
  lossWeight: z.number(),
  /** One for each of the residual field's `TERMS`, then one for the plain law's kriging. Null turns it off. */
  fieldWeights: z.array(z.number()).nullable(),
  losSdDb: z.number(),
  nlosSdDb: z.number(),
  /** Makes the 90 % intervals hold 90 % of held-out measurements. */
  sdScale: z.number(),
})
export type Calibration = z.infer<typeof calibrationSchema>
