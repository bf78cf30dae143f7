import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process'
import { downloadElectron, findElectron, hasDisplay } from './locate'

/** What the desktop app prints once its window exists. */
export const READY_LINE = 'Beamscape is open.'
/** What it prints once all its files are written, and it has only to exit. */
export const CLOSED_LINE = 'Beamscape is closed.'

const EXIT_WAIT_MS = 5000

interface Launch {
  /** The folder with package.json. */
  root: string
  project: string | undefined
  threads: number | undefined
  note(message: string): void
}

/** Electron has been seen to spin for ever on its way out, where no timer of its own can end it. */
function followExit(child: ChildProcessWithoutNullStreams): void {
  let overdue = false
  child.stdout.on('data', (chunk: Buffer) => {
    if (chunk.includes(CLOSED_LINE)) setTimeout(() => (overdue = child.kill('SIGKILL')), EXIT_WAIT_MS).unref()
  })
  child.on('exit', (status) => (process.exitCode = status ?? (overdue ? 0 : 1)))
}

/** Resolves once the desktop app is showing; this process then lives as long as it does. Rejects with the reason it can't. */
export async function launchDesktop({ root, project, threads, note }: Launch): Promise<void> {
  if (!hasDisplay()) throw new Error('There is no display')
  const binary = findElectron(root) ?? (await downloadElectron(root, note))
  const args = [root]
  if (project) args.push(`--project=${project}`)
  if (threads) args.push(`--threads=${threads}`)
  // Chromium won't start as root otherwise.
  if (process.getuid?.() === 0) args.push('--no-sandbox')
  // Terminals inside Electron-based editors set this, and it would turn the binary into plain Node.
  const child = spawn(binary, args, { env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined } })

  let complaint = ''
  child.stderr.on('data', (chunk: Buffer) => {
    if (process.env.BEAMSCAPE_DEBUG) process.stderr.write(chunk)
    complaint = chunk
      .toString()
      .trim()
      .replace(/^\[.*?\] /gm, '')
      .split('\n')[0]
  })
  // With no window yet there is nothing to save, and a stopped launch must not go on to serve a browser.
  function abandon(): void {
    child.kill('SIGKILL')
    process.exit(1)
  }
  process.on('SIGTERM', abandon)
  try {
    await new Promise<void>((resolve, reject) => {
      child.stdout.on('data', (chunk: Buffer) => chunk.includes(READY_LINE) && resolve())
      child.on('error', reject)
      // A second launch hands its project to the first, and ends.
      child.on('close', (status) =>
        status === 0 ? resolve() : reject(new Error(`Electron did not start (${complaint})`)),
      )
    })
    process.on('SIGTERM', () => child.kill())
  } finally {
    process.off('SIGTERM', abandon)
  }
  followExit(child)
}
