/** A problem the user can fix. Its message is shown as it is, with no stack trace, so it names the remedy. */
export class InputError extends Error {
  override readonly name: string = 'InputError'
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))
