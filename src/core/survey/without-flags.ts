import { InputError } from '../common/errors'
import type { End } from './columns/header'

/** A list of UEs, or of sites for a survey, is read with no flags, so its messages can offer only changes to the file. */
export const withoutFlags = (message: string, end: End): string =>
  message
    .replace(/Name it with --[\w-]+ (\w+)=HEADER(, or give --tx-height)?/, 'Give it the header $1')
    .replace(/Set --rx-height[^.]*\./, 'Give heights above ground in a column rx_z to change that.')
    .replace(
      / (Add|If that is \w+, add) --.*$/,
      ` Give ${end}_lat, ${end}_lon and ${end}_z in degrees and metres to leave no doubt.`,
    )

export const refusalWithoutFlags =
  (end: End) =>
  (error: unknown): never => {
    throw error instanceof InputError ? new InputError(withoutFlags(error.message, end), { cause: error }) : error
  }
