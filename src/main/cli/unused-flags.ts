import { notUsed } from '../../core/common/text'

/** A flag as it is typed, from its name as commander stores it. */
export const flagOf = (attribute: string): string =>
  `--${attribute.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`

/** One warning for those of some flags that were given in vain. One at its `usual` value counts as not given. */
export function unusedFlags<Flags extends object>(
  flags: Flags,
  attributes: readonly (keyof Flags & string)[],
  reason: string,
  usual: Partial<Flags> = {},
): string[] {
  return notUsed(attributes.filter((attribute) => flags[attribute] !== usual[attribute]).map(flagOf), reason)
}
