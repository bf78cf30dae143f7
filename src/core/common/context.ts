/** A pure piece of work that may run on any thread. Its input and output are structured-cloneable. */
export interface Kernel<Input, Output> {
  readonly name: string
  run(input: Input): Output
}

export const defineKernel = <Input, Output>(name: string, run: (input: Input) => Output): Kernel<Input, Output> => ({
  name,
  run,
})

/** What long work gets from its host. Callers split work by the data, never by the thread count. */
export interface WorkContext {
  /** `fraction` runs from 0 to 1; `stage` is a few words for the user. */
  progress(fraction: number, stage: string): void
  /** Runs a kernel on each input, in parallel where the host can. Outputs are in the inputs' order. */
  map<Input, Output>(kernel: Kernel<Input, Output>, inputs: readonly Input[]): Promise<Output[]>
}

/** Runs everything on the calling thread and reports nothing. */
export const inlineContext: WorkContext = {
  progress: () => undefined,
  map: async (kernel, inputs) => inputs.map((input) => kernel.run(input)),
}

/** The context for one part of a job, whose progress fills `from` … `to` of the whole. */
export const partOf = (context: WorkContext, from: number, to: number): WorkContext => ({
  progress: (fraction, stage) => context.progress(from + fraction * (to - from), stage),
  map: (kernel, inputs) => context.map(kernel, inputs),
})

/** For one batch among many: its caller reports the progress. */
export const quietly = (context: WorkContext): WorkContext => ({
  progress: () => undefined,
  map: (kernel, inputs) => context.map(kernel, inputs),
})
