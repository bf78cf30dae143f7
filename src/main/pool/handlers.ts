import { isMainThread, receiveMessageOnPort } from 'node:worker_threads'
import type { Kernel } from '../../core/common/context'
import { createDriverContext } from './driver-context'
import { toFailure } from './failure'
import type { Job } from './job'
import type { DriveTask, HelpTask, Outcome } from './messages'
import { unpack } from './parcel'
import { workThrough } from './share'

/** Where a thread finds work by name. */
export interface Catalogue {
  job(name: string): Promise<Job<unknown, unknown>>
  kernel(name: string): Promise<Kernel<unknown, unknown>>
}

export interface Handlers {
  drive(task: DriveTask): Promise<Outcome>
  help(task: HelpTask): Promise<void>
}

// A job may start a map early and fail before it awaits it. That map's rejection must not end the thread, which may
// have begun another job by then; a job that does await it still gets the error.
if (!isMainThread) process.on('unhandledRejection', () => undefined)

/** The two things a pool thread does: drive a job, or help with another thread's kernels. */
export const createHandlers = (catalogue: Catalogue): Handlers => ({
  async drive(task) {
    // A port only hears that its other end closed while something listens for messages.
    task.port.on('message', () => undefined)
    try {
      const job = await catalogue.job(task.job)
      const [input] = unpack(task.input)
      if (Atomics.load(task.ended, 0) !== 0) return { output: undefined }
      return { output: await job.run(input, createDriverContext(task)) }
    } catch (error) {
      return { failure: toFailure(error) }
    } finally {
      Atomics.store(task.ended, 0, 1)
      task.port.close()
    }
  },

  async help(task) {
    const parcel = receiveMessageOnPort(task.port)
    try {
      if (!parcel) return
      const kernel = await catalogue.kernel(task.kernel)
      workThrough(kernel, unpack(parcel.message), task, (result) => task.port.postMessage(result))
    } finally {
      task.port.close()
    }
  },
})
