import { availableParallelism } from 'node:os'
import { createPool, type Pool, type PoolOptions } from './pool'
import workerFile from './worker?modulePath'

/** Past this, more threads add start-up time and memory but little speed. */
const MOST_DEFAULT_THREADS = 8

/** The pool on the bundled worker, with a thread per core unless told otherwise. */
export const startPool = ({
  threads,
  resident,
  preload,
}: Partial<Pick<PoolOptions, 'threads' | 'resident' | 'preload'>> = {}): Pool =>
  createPool({
    workerFile,
    threads: threads ?? Math.min(availableParallelism(), MOST_DEFAULT_THREADS),
    resident: resident ?? false,
    preload,
  })
