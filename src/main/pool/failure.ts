import { InputError, messageOf } from '../../core/common/errors'

/** An error as plain data: structured cloning would drop its class. */
export interface Failure {
  kind: 'input' | 'memory' | 'other'
  message: string
  stack?: string
}

const OUT_OF_MEMORY = 'The work ran out of memory. Use larger cells, a smaller area or fewer links.'

export function isOutOfMemory(error: unknown): boolean {
  if (error instanceof RangeError) return /allocation failed/i.test(error.message)
  return (error as NodeJS.ErrnoException | null)?.code === 'ERR_WORKER_OUT_OF_MEMORY'
}

export function toFailure(error: unknown): Failure {
  if (isOutOfMemory(error)) return { kind: 'memory', message: OUT_OF_MEMORY }
  const stack = error instanceof Error ? error.stack : undefined
  return { kind: error instanceof InputError ? 'input' : 'other', message: messageOf(error), stack }
}

export function fromFailure({ kind, message, stack }: Failure): Error {
  const error = kind === 'other' ? new Error(message) : new InputError(message)
  if (stack) error.stack = stack
  return error
}

/** The error for a job whose thread went away without an answer. */
export const deathOf = (cause: unknown): Error =>
  isOutOfMemory(cause)
    ? new InputError(OUT_OF_MEMORY)
    : new Error(`A worker thread stopped before its work was done (${messageOf(cause)}).`, { cause })
