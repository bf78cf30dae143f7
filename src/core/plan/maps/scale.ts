import { z } from 'zod'

/** The first three are perceptually uniform; `diverging` is for residuals and `categories` for indices. */
export const PALETTE_NAMES = ['viridis', 'magma', 'cividis', 'red-green', 'diverging', 'categories'] as const
export type PaletteName = (typeof PALETTE_NAMES)[number]

export interface ColourScale {
  palette: PaletteName
  min: number
  max: number
  /** Makes it stepped: the colour changes only at multiples of this. */
  step?: number
}

/** More classes than this can't be told apart, or labelled. */
export const MOST_STEPS = 20

export const leastStepOf = ({ min, max }: ColourScale): number => Number(((max - min) / MOST_STEPS).toPrecision(12))

export const colourScaleSchema: z.ZodType<ColourScale, ColourScale> = z
  .object({ palette: z.enum(PALETTE_NAMES), min: z.number(), max: z.number(), step: z.number().positive().optional() })
  .refine(({ min, max }) => max > min, 'The colour range must rise.')
  .refine(
    (scale) => scale.step === undefined || scale.step >= leastStepOf(scale),
    `The colour range may hold at most ${MOST_STEPS} steps.`,
  )
