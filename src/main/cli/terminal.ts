import { once } from 'node:events'

const CLEAR_LINE = '\r\x1b[K'
const BAR_WIDTH = 20
/** In a log, a line per report would bury everything else. */
const LOG_INTERVAL_MS = 2000

const redraws = process.stderr.isTTY && process.env.TERM !== 'dumb'
let barShown = false
let loggedAtMs = performance.now()

/** Names and cells come from the user's files, and must not reach a terminal as its control codes. */
export const printable = (text: string): string => text.replace(/(?![\n\t])\p{Cc}/gu, '\uFFFD')

export function showProgress(fraction: number, stage: string): void {
  const percent = `${Math.round(100 * fraction)} %`.padStart(5)
  if (redraws) {
    const bar = '#'.repeat(Math.max(0, Math.round(BAR_WIDTH * fraction))).padEnd(BAR_WIDTH, '.')
    const line = `[${bar}] ${percent}  ${printable(stage)}`
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1))
    barShown = true
  } else if (performance.now() - loggedAtMs >= LOG_INTERVAL_MS) {
    loggedAtMs = performance.now()
    note(`${percent}  ${stage}`)
  }
}

export function clearProgress(): void {
  if (barShown) process.stderr.write(CLEAR_LINE)
  barShown = false
}

export function note(message: string): void {
  clearProgress()
  process.stderr.write(`${printable(message)}\n`)
}

export async function print(chunks: Iterable<string>): Promise<void> {
  clearProgress()
  for (const chunk of chunks) if (!process.stdout.write(chunk)) await once(process.stdout, 'drain')
}

/** A reader that has seen enough, as in `beamscape predict … | head`, is no failure. */
export function handleClosedPipes(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') process.exit()
    note(`error: cannot write to stdout: ${error.code === 'ENOSPC' ? 'the disk is full' : error.message}.`)
    process.exit(1)
  })
  process.stderr.on('error', () => undefined)
}
