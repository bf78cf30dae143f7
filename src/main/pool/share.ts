import type { Kernel } from '../../core/common/context'
import { toFailure } from './failure'
import type { HelpTask, KernelResult } from './messages'

/** Takes inputs one at a time until none is left. Every thread on a `context.map` runs this, the driver too. */
export function workThrough(
  kernel: Kernel<unknown, unknown>,
  inputs: readonly unknown[],
  { cursor, ended }: Pick<HelpTask, 'cursor' | 'ended'>,
  deliver: (result: KernelResult) => void,
): void {
  while (Atomics.load(ended, 0) === 0) {
    const index = Atomics.add(cursor, 0, 1)
    if (index >= inputs.length) return
    try {
      deliver({ index, output: kernel.run(inputs[index]) })
    } catch (error) {
      deliver({ index, failure: toFailure(error) })
      return
    }
  }
}
