import { z } from 'zod'

/** What the source of some data asks to have said wherever the data, or a map made from it, is shown. */
export const creditSchema = z.object({
  /** Fits in the corner of a map. */
  short: z.string().max(500),
  full: z.string().max(5000),
})
export type Credit = z.infer<typeof creditSchema>

/** Each credit of some items once. */
export function creditsOf(items: readonly ({ credits?: Credit[] } | null | undefined)[]): Credit[] {
  const all = items.flatMap((item) => item?.credits ?? [])
  return all.filter(({ short }, index) => all.findIndex((each) => each.short === short) === index)
}

/** Gives what was made from `sources` their credits, which it then keeps even if they are deleted. */
export function credited<Made extends object>(made: Made, sources: readonly object[]): Made {
  const credits = creditsOf([made, ...sources])
  return credits.length > 0 ? { ...made, credits } : made
}

export const shortCredits = (credits: readonly Credit[]): string => credits.map(({ short }) => short).join(' · ')

export const fullCredits = (credits: readonly Credit[] = []): string => credits.map(({ full }) => full).join(' ')
