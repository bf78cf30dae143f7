import { z } from 'zod'
import { uint16Array, uint8Array } from '../common/schema'
import type { Antenna, LearnedBeams, PathLossLaw, RadioSetup } from './types'

export const MAX_BEAMS = 1024

const sideSchema = z.int().min(1).max(MAX_BEAMS)
const widthSchema = z.number().positive().max(360)

const mountingSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('down') }),
  z.object({ kind: z.literal('tilted'), azimuthDeg: z.number(), downtiltDeg: z.number().min(-90).max(90) }),
])

export const codebookBeamSchema = z.object({
  azimuthDeg: z.number(),
  elevationDeg: z.number().min(-90).max(90),
  azimuthWidthDeg: widthSchema,
  elevationWidthDeg: widthSchema,
  peakGainDb: z.number().min(-100).max(100),
})

export const antennaSchema = z.discriminatedUnion('kind', [
  z
    .object({
      kind: z.literal('array'),
      columns: sideSchema,
      rows: sideSchema,
      mounting: mountingSchema,
      element: z.enum(['isotropic', 'tr38901']),
    })
    .refine(({ columns, rows }) => columns * rows <= MAX_BEAMS, `An array has at most ${MAX_BEAMS} elements`),
  z.object({ kind: z.literal('codebook'), beams: z.array(codebookBeamSchema).min(1).max(MAX_BEAMS) }),
  z.object({ kind: z.literal('unknown'), beamCount: sideSchema }),
]) satisfies z.ZodType<Antenna>

const learnedBeamsSchema = z
  .object({
    beamCount: sideSchema,
    noiseFloorDbm: z.number().nullable(),
    grid: z.object({
      firstAzimuthDeg: z.number(),
      firstElevationDeg: z.number(),
      stepDeg: z.number().positive(),
      columns: z.int().min(2),
      rows: z.int().min(2),
    }),
    amplitudes: uint16Array,
    measured: uint8Array,
  })
  .refine(
    ({ beamCount, grid, amplitudes, measured }) =>
      measured.length === grid.columns * grid.rows && amplitudes.length === measured.length * beamCount,
    'its patterns do not match their grid',
  ) satisfies z.ZodType<LearnedBeams>

export const radioSetupSchema = z.object({
  txPowerDbm: z.number().nullable(),
  antenna: antennaSchema.nullable(),
  sensitivityDbm: z.number().nullable(),
  frequencyGhz: z.number().positive().nullable(),
}) satisfies z.ZodType<RadioSetup>

export const modelRadioSchema = radioSetupSchema.extend({ learned: learnedBeamsSchema.optional() })

export const pathLossLawSchema = z.object({
  alpha: z.number(),
  betaDb: z.number(),
  sigmaDb: z.number().nonnegative(),
}) satisfies z.ZodType<PathLossLaw>
