import { setImmediate as nextTurn } from 'node:timers/promises'
import { MessageChannel, type MessagePort } from 'node:worker_threads'
import { sharedArray } from '../../core/common/arrays'
import type { Kernel, WorkContext } from '../../core/common/context'
import { fromFailure } from './failure'
import { CancelledError } from './job'
import type { Cursor, DriverMessage, DriveTask, KernelResult } from './messages'
import { pack } from './parcel'
import { workThrough } from './share'

const PROGRESS_INTERVAL_MS = 50

/**
 * The context of a job on its own thread. The driver works through each `map` itself and idle helpers join in,
 * so a job never waits for a helper that is busy or still starting.
 */
export function createDriverContext({ helpers, ended, port }: DriveTask): WorkContext {
  let reported = { stage: '', atMs: 0 }
  let openMaps = 0

  const stopIfEnded = (): void => {
    if (Atomics.load(ended, 0) !== 0) throw new CancelledError()
  }

  function progress(fraction: number, stage: string): void {
    stopIfEnded()
    const atMs = performance.now()
    if (stage === reported.stage && fraction < 1 && atMs - reported.atMs < PROGRESS_INTERVAL_MS) return
    reported = { stage, atMs }
    port.postMessage({ progress: fraction, stage } satisfies DriverMessage)
  }

  function invite(kernel: string, inputs: readonly unknown[], cursor: Cursor): MessagePort {
    const { port1, port2 } = new MessageChannel()
    port1.postMessage(pack(inputs))
    const help = { kernel, count: inputs.length, cursor, ended, port: port2 }
    port.postMessage({ help } satisfies DriverMessage, [port2])
    return port1
  }

  async function map<Input, Output>(kernel: Kernel<Input, Output>, inputs: readonly Input[]): Promise<Output[]> {
    const cursor = sharedArray(Int32Array, 1)
    const results: (KernelResult | undefined)[] = []
    let wake = (): void => undefined
    const deliver = (result: KernelResult): void => {
      results[result.index] = result
      // Inputs are taken in order, so all before a failed one are under way, and the rest aren't needed.
      if ('failure' in result) Atomics.store(cursor, 0, inputs.length)
      wake()
    }

    // The driver takes the first input itself, unless it already has another map to work on.
    const wanted = Math.max(0, Math.min(helpers, inputs.length - (openMaps === 0 ? 1 : 0)))
    const lines = Array.from({ length: wanted }, () => invite(kernel.name, inputs, cursor).on('message', deliver))
    const onJobEnd = (): void => wake()
    port.on('close', onJobEnd)
    openMaps++
    try {
      // Maps started together all send their invitations before this thread gets busy.
      await nextTurn()
      workThrough(kernel, inputs, { cursor, ended }, deliver)
      const outputs: Output[] = []
      while (outputs.length < inputs.length) {
        stopIfEnded()
        const result = results[outputs.length]
        if (!result) await new Promise<void>((resolve) => (wake = resolve))
        else if ('failure' in result) throw fromFailure(result.failure)
        else outputs.push(result.output as Output)
      }
      return outputs
    } finally {
      openMaps--
      port.off('close', onJobEnd)
      for (const line of lines) line.close()
    }
  }

  port.setMaxListeners(0)
  return { progress, map }
}
