import type { z } from 'zod'
import type { Command } from '../../core/project/wire/commands'
import type { ProjectSummary } from '../session/summary'
import type { AppState } from './backend'
import type { Call } from './call'

/** One thing the page can ask. It is served at `POST /api/GROUP/NAME`, and called as `api.GROUP.NAME(input)`. */
export interface Route<Schema extends z.ZodType = z.ZodType, Output = unknown> {
  input: Schema
  handle(input: z.output<Schema>, call: Call): Output | Promise<Output>
}

export const route = <Schema extends z.ZodType, Output>(
  input: Schema,
  handle: Route<Schema, Output>['handle'],
): Route<Schema, Output> => ({ input, handle })

/** A response is a stream of these, which ends with one of the last three. */
export type Message =
  | { kind: 'progress'; fraction: number; stage: string }
  | { kind: 'project'; summary: ProjectSummary }
  | { kind: 'app'; state: AppState }
  | { kind: 'command'; command: Command }
  | { kind: 'download'; id: string; name: string }
  | { kind: 'result'; value: unknown }
  | { kind: 'error'; message: string }
  | { kind: 'cancelled' }
