import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads'
import { Piscina } from 'piscina'
import { sharedArray } from '../../core/common/arrays'
import { deathOf, fromFailure } from './failure'
import { CancelledError, type Job, type RunJob, type RunOptions } from './job'
import type { DriverMessage, DriveTask, HelpTask, Outcome } from './messages'
import { packJobInput } from './parcel'

/** The commands whose work a thread can load while it waits for it. */
export const PRELOADS = ['map', 'place', 'fit'] as const
export type Preload = (typeof PRELOADS)[number]

export interface PoolOptions {
  /** The module that exports `drive` and `help`. */
  workerFile: string
  /** The most threads that one job uses. */
  threads: number
  /** For the app: keeps threads started for interactive jobs and for a second long job. */
  resident: boolean
  /** The work that the first job will be. Without it, helpers and a resident pool's threads load every kernel. */
  preload?: Preload
  /** Each thread's JavaScript heap; typed arrays live outside it. The default is Node's. */
  heapMb?: number
}

export interface Pool {
  run: RunJob
  /** Stops every thread. Running jobs fail. */
  close(): Promise<void>
}

/** How long an ended job may take to stop by itself, which keeps its threads warm, before they are terminated. */
const GRACE_MS = 500
const MAX_LONG_JOBS = 4
/** A long job gives way to a drag and to the window. Only Linux keeps a niceness for each thread. */
const LONG_JOB_NICENESS = process.platform === 'linux' ? 10 : 0
const IDLE_TIMEOUT_MS = 60_000

export function createPool({ workerFile, threads, resident, preload, heapMb }: PoolOptions): Pool {
  const createLane = (name: 'drive' | 'help', minThreads: number, maxThreads: number, niceIncrement = 0): Piscina =>
    new Piscina({
      filename: workerFile,
      name,
      minThreads,
      maxThreads,
      niceIncrement,
      idleTimeout: IDLE_TIMEOUT_MS,
      workerData: { preload: preload ?? ((resident || name === 'help') && 'all'), lane: name },
      // A thread that waits in Atomics.wait collects no garbage, and would hold on to its last job's buffers.
      atomics: 'disabled',
      recordTiming: false,
      resourceLimits: heapMb ? { maxOldGenerationSizeMb: heapMb } : undefined,
      // A thread that dies while idle has no job to fail, and piscina replaces it.
    }).on('error', () => undefined)

  const helperCount = threads - 1
  const long = createLane('drive', resident ? 2 : 1, MAX_LONG_JOBS, resident ? LONG_JOB_NICENESS : 0)
  const quick = createLane('drive', resident ? 1 : 0, 1)
  const helpers = createLane('help', helperCount, Math.max(1, helperCount))

  let idleHelpers = helperCount
  let invitations: { task: HelpTask; stop: AbortSignal; fail: (error: Error) => void }[] = []

  /** The queue is ours and not piscina's, so that invitations to finished maps are dropped with their inputs. */
  function dispatchHelpers(): void {
    invitations = invitations.filter(({ task }) => {
      const open = Atomics.load(task.ended, 0) === 0 && Atomics.load(task.cursor, 0) < task.count
      if (!open) task.port.close()
      return open
    })
    for (const { task, stop, fail } of invitations.splice(0, idleHelpers)) {
      idleHelpers--
      void helpers
        .run(task, { transferList: [task.port], signal: stop })
        .catch((cause: unknown) => fail(deathOf(cause)))
        .finally(() => {
          idleHelpers++
          dispatchHelpers()
        })
    }
  }

  async function run<Input, Output>(job: Job<Input, Output>, input: Input, options: RunOptions = {}): Promise<Output> {
    const { signal, onProgress, interactive } = options
    if (signal?.aborted) throw new CancelledError()
    const { port1: port, port2 } = new MessageChannel()
    const ended = sharedArray(Int32Array, 1)
    const stop = new AbortController()
    let fail: (error: Error) => void = () => undefined
    const failure = new Promise<never>((_, reject) => (fail = reject))
    const cancel = (): void => fail(new CancelledError())
    const receive = (message: DriverMessage): void => {
      if ('progress' in message) return onProgress?.(message.progress, message.stage)
      invitations.push({ task: message.help, stop: stop.signal, fail })
      dispatchHelpers()
    }
    port.on('message', receive)
    signal?.addEventListener('abort', cancel)

    const task: DriveTask = { job: job.name, input: packJobInput(input), helpers: helperCount, ended, port: port2 }
    const driven = (interactive ? quick : long)
      .run(task, { transferList: [port2], signal: stop.signal })
      .catch((cause: unknown) => Promise.reject(deathOf(cause)))
    try {
      const outcome = (await Promise.race([driven, failure])) as Outcome
      // The answer comes by another channel, and may overtake the last reports.
      for (let late; (late = receiveMessageOnPort(port));) receive(late.message)
      if ('failure' in outcome) throw fromFailure(outcome.failure)
      return outcome.output as Output
    } catch (error) {
      setTimeout(() => stop.abort(), GRACE_MS).unref()
      throw error
    } finally {
      Atomics.store(ended, 0, 1)
      signal?.removeEventListener('abort', cancel)
      port.off('message', receive).close()
    }
  }

  return {
    run,
    async close() {
      await Promise.all([long, quick, helpers].map((lane) => lane.destroy()))
    },
  }
}
