import { z } from 'zod'
import { indicesWhere } from '../../common/arrays'
import { countText, plural } from '../../common/text'
import { cellAt } from '../../world/grid'
import type { Links } from '../../world/types'
import { radioSetupSchema } from '../../radio/schema'
import { modelBaseSchema } from '../schema'
import type { ModelBase } from '../types'
import { type Scenery, scenerySchema } from './scenery'

/** A prediction from the ground alone. Nothing was measured, so it has no laws, labels or validation. */
export interface DraftModel extends Pick<
  ModelBase,
  'frame' | 'radio' | 'bounds' | 'heights' | 'choices' | 'warnings' | 'credits'
> {
  method: 'draft'
  scenery: Scenery
}

export const draftModelSchema = modelBaseSchema
  .pick({ frame: true, radio: true, bounds: true, heights: true, choices: true, warnings: true, credits: true })
  .extend({ method: z.literal('draft'), scenery: scenerySchema })

/** What the app's forms start from: a small cell's or a relay's. */
export const DRAFT_POWER_DBM = 30

/** What a draft needs beside its ground. */
export const draftRadioSchema = z.object({
  frequencyGhz: z.number().min(0.03).max(100),
  txPowerDbm: z.number().min(-300).max(150).nullable().default(null),
  antenna: radioSetupSchema.shape.antenna
    .refine((antenna) => antenna?.kind !== 'unknown', 'A draft can’t learn beams: describe them.')
    .default(null),
})
export type DraftRadio = z.input<typeof draftRadioSchema>

/** Whether a spot is among a draft's buildings or on its terrain. */
export const isOnGivenGround = ({ heights, scenery: { terrain } }: DraftModel, x: number, y: number): boolean =>
  cellAt(heights.grid, x, y) >= 0 || (terrain !== null && cellAt(terrain.grid, x, y) >= 0)

/** Says how many links leave the ground that a draft was given. */
export function offGroundWarnings(model: DraftModel, { count, tx, rx }: Links): string[] {
  const isOn = (ends: Float64Array, link: number): boolean => isOnGivenGround(model, ends[3 * link], ends[3 * link + 1])
  const off = indicesWhere(count, (link) => !isOn(tx, link) || !isOn(rx, link)).length
  if (off === 0) return []
  return [
    `${countText(off)} of ${plural(count, 'link')} ${off > 1 ? 'have' : 'has'} an end outside the draft’s terrain and buildings, where the ground is taken as open.`,
  ]
}
