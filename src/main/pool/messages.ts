import type { MessagePort } from 'node:worker_threads'
import type { Failure } from './failure'
import type { Parcel } from './parcel'

/** Slot 0 of a shared flag is 1 once the job is over, whether done, failed or cancelled. */
export type EndFlag = Int32Array

/** Slot 0 of a shared counter is the index of the next input that no thread has taken. */
export type Cursor = Int32Array

export type Outcome = { output: unknown } | { failure: Failure }

/** Main thread to the thread that drives a job. */
export interface DriveTask {
  job: string
  input: Parcel
  helpers: number
  ended: EndFlag
  /** Carries `DriverMessage`s back. */
  port: MessagePort
}

/** An invitation to share one `context.map`. The inputs wait in `port`, so the main thread never copies them. */
export interface HelpTask {
  kernel: string
  count: number
  cursor: Cursor
  ended: EndFlag
  /** Holds one `Parcel` and carries `KernelResult`s back to the driver. */
  port: MessagePort
}

export type DriverMessage = { progress: number; stage: string } | { help: HelpTask }

export type KernelResult = Outcome & { index: number }
