import type { WorkContext } from '../../core/common/context'

/**
 * Long work that the app and the CLI both run off the main thread. Input and output are structured-cloneable.
 * Workers load a job by its name, so job `x` or `x/y` is exported from `src/main/jobs/x.ts`.
 */
export interface Job<Input, Output> {
  readonly name: string
  run(input: Input, context: WorkContext): Output | Promise<Output>
}

export const defineJob = <Input, Output>(name: string, run: Job<Input, Output>['run']): Job<Input, Output> => ({
  name,
  run,
})

export interface RunOptions {
  /** Aborting rejects the run at once with `CancelledError`. */
  signal?: AbortSignal
  onProgress?: (fraction: number, stage: string) => void
  /** For work of a fraction of a second, such as the map under a drag: it gets a thread that long jobs never take. */
  interactive?: boolean
}

export type RunJob = <Input, Output>(job: Job<Input, Output>, input: Input, options?: RunOptions) => Promise<Output>

export class CancelledError extends Error {
  override readonly name: string = 'CancelledError'

  constructor() {
    super('Cancelled.')
  }
}
