import type { Command } from 'commander'
import type { RunJob } from '../pool/job'

/** What the frame lends a command. */
export interface Cli {
  /** Runs a job in the pool, with its progress on stderr. */
  run: RunJob
  /** `--threads`, if given. */
  threads: number | undefined
  /** Whether stdout is kept for one JSON object. */
  json: boolean
  /** A line for the user, on stderr. */
  note(message: string): void
  /** Writes data to stdout, waiting for a slow reader. */
  print(chunks: Iterable<string>): Promise<void>
}

export interface CommandResult {
  /** Printed with `--json`; the frame adds `warnings`. */
  json: object
  /** Printed otherwise. */
  text: string
  warnings?: readonly string[]
}

/** A command is the export `command` of `commands/NAME.ts`. The frame adds `--json` and `--threads`. */
export interface CliCommand<Args extends unknown[] = unknown[], Flags = unknown> {
  /** Declares the description, arguments and flags. */
  declare(command: Command): void
  run(args: Args, flags: Flags, cli: Cli): Promise<CommandResult>
}

/** Flags that make no sense together, or a value that can't be one: exit status 2. */
export class UsageError extends Error {}
