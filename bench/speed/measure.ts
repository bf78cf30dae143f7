import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { quantile } from '../../src/core/common/math'
import { BUILT } from '../tools'

export const HERE = __dirname

export interface Measured<Output> {
  /** Wall time of the whole process. */
  seconds: number
  peakBytes: number
  output: Output
}

/** Linux starts a child's peak memory at its parent's size, so a small shell stands between, and must not exec it. */
const LAUNCHER = process.platform === 'linux' ? ['sh', '-c', '"$@"; exit $?', 'sh'] : []

/** Runs a program that prints one JSON object, and "peak bytes N" on stderr. */
export function measure<Output>(program: string, args: string[]): Measured<Output> {
  const [first, ...rest] = [...LAUNCHER, program, ...args]
  const started = performance.now()
  const { status, stdout, stderr, error } = spawnSync(first, rest, { encoding: 'utf8' })
  const seconds = (performance.now() - started) / 1000
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${error?.message ?? stderr}`)
  return { seconds, peakBytes: Number(/peak bytes (\d+)/.exec(stderr)?.[1]), output: JSON.parse(stdout) }
}

export const beamscape = <Output>(...args: string[]): Measured<Output> =>
  measure(process.execPath, ['--require', join(HERE, 'peak-memory.cjs'), join(BUILT, 'cli.js'), ...args, '--json'])

export const median = (values: number[]): number => quantile(values, 0.5)

/** The median time and the highest peak of several runs. */
const summarise = <Output>(runs: Measured<Output>[]): Measured<Output> => ({
  seconds: median(runs.map(({ seconds }) => seconds)),
  peakBytes: Math.max(...runs.map(({ peakBytes }) => peakBytes)),
  output: runs[0].output,
})

/** Two programs take turns, so that a slow spell of the machine falls on both. `peer` is null if it isn't installed. */
export function takeTurns<Ours, Peer>(
  runs: number,
  ours: () => Measured<Ours>,
  peer: (() => Measured<Peer>) | null,
): { ours: Measured<Ours>; peer: Measured<Peer> | null } {
  const rounds = Array.from({ length: runs }, () => ({ ours: ours(), peer: peer?.() ?? [] }))
  return {
    ours: summarise(rounds.map((round) => round.ours)),
    peer: peer && summarise(rounds.flatMap((round) => round.peer)),
  }
}

export async function secondsOf(work: () => unknown): Promise<number> {
  const started = performance.now()
  await work()
  return (performance.now() - started) / 1000
}

/** One line of the table. `holds` is null where there is no bar, or the peer is not installed. */
export interface SpeedRow {
  work: string
  measured: string
  against: string
  bar: string
  holds: boolean | null
}

export const timeText = (seconds: number): string => `${seconds.toPrecision(3)} s`
export const costText = ({ seconds, peakBytes }: Measured<unknown>): string =>
  `${timeText(seconds)}, ${Math.round(peakBytes / 1e6)} MB`
