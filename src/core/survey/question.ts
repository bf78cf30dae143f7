import { InputError } from '../common/errors'
import type { ImportOptions } from './options'

export interface Answer {
  label: string
  /** The same answer on the command line. */
  flag: string
  patch: Partial<ImportOptions>
}

/** An ambiguity in the files. The message offers each answer as a flag; the app offers them as buttons. */
export class ImportQuestion extends InputError {
  constructor(
    readonly question: string,
    readonly answers: Answer[],
  ) {
    super(`${question} Add ${answers.map(({ flag, label }) => `${flag} (${label})`).join(' or ')}.`)
  }
}

/** A flag's value as it must be typed in a shell. */
export const shellWord = (word: string): string => (/^[\w.=:+-]+$/.test(word) ? word : `"${word}"`)

/** Some of a user's words for a message: quoted, and cut short where they are many or long. */
export function quotedList(words: readonly string[], most = 8): string {
  const shown = words.slice(0, most).map((word) => `"${word.length > 40 ? `${word.slice(0, 40)}…` : word}"`)
  return shown.join(', ') + (words.length > most ? ` and ${words.length - most} more` : '')
}
