import { InputError } from '../common/errors'
import type { ImportOptions } from './options'

export interface Answer {
  label: string
  /** The same answer on the command line. */
  flag: string
  patch: Partial<ImportOptions>
  /** It says that a warning's reading is right, and so ends the warning. */
  confirms?: true
}

export const confirming = (answer: Answer): Answer => ({ ...answer, confirms: true })

/** What a message says of its answers on the command line. */
export const answersText = (answers: Answer[]): string =>
  answers.map(({ flag, label }) => `${flag} (${label})`).join(' or ')

/** A warning's own words, without the flags that follow them, and the answers that those flags give. */
export interface Remedy {
  warning: string
  text: string
  answers: Answer[]
}

/** An ambiguity in the files. The message offers each answer as a flag; the app offers them as buttons. */
export class ImportQuestion extends InputError {
  constructor(
    readonly question: string,
    readonly answers: Answer[],
    message = `${question} Add ${answersText(answers)}.`,
  ) {
    super(message)
  }
}

/** A flag's value as it must be typed in a shell. */
export const shellWord = (word: string): string =>
  /^[\w.=:+-]+$/.test(word) ? word : /["$`!]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`

/** Some of a user's words for a message: quoted, and cut short where they are many or long. */
export function quotedList(words: readonly string[], most = 8): string {
  const shown = words.slice(0, most).map((word) => `"${word.length > 40 ? `${word.slice(0, 40)}…` : word}"`)
  return shown.join(', ') + (words.length > most ? ` and ${words.length - most} more` : '')
}
