import { InputError } from '../common/errors'
import type { Frame } from '../world/types'
import type { End } from './columns/header'

/** The end that a list gives, and the frame that it goes into. */
interface List {
  end: End
  frame: Frame
}

/** What is in quotes is the user's own text. */
const namesFlag = (sentence: string): boolean => / --[a-z]/.test(sentence.replace(/"[^"]*"/g, ''))

function cleanForm({ end, frame }: List): string {
  const place = frame.kind === 'local' ? `${end}_x and ${end}_y in metres` : `${end}_lat and ${end}_lon in degrees`
  return `To leave no doubt, give a UTF-8 CSV with ${place}, and ${end}_z in metres above ground.`
}

/**
 * A list of UEs, or of sites for a survey, is read with no flags. Whatever a flag would mend in a survey, the clean
 * form mends in a list, so that takes the place of every sentence that offers one.
 */
export function withoutFlags(message: string, list: List): string {
  const [finding, ...rest] = message.split(/(?<=\.) (?=[A-Z])/)
  const first = rest.findIndex(namesFlag)
  return [finding, ...rest.flatMap((each, i) => (i === first ? cleanForm(list) : namesFlag(each) ? [] : each))].join(
    ' ',
  )
}

export const refusalWithoutFlags =
  (list: List) =>
  (error: unknown): never => {
    throw error instanceof InputError ? new InputError(withoutFlags(error.message, list), { cause: error }) : error
  }
