import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process'
import { EXIT_WAIT_MS } from './exit-deadline'
import { downloadElectron, findElectron, hasDisplay } from './locate'

/** What the desktop app prints once its window exists. */
export const READY_LINE = 'Beamscape is open.'
/** What it prints once all its files are written, and it has only to exit. */
export const CLOSED_LINE = 'Beamscape is closed.'

interface Launch {
  /** The folder with package.json. */
  root: string
  project: string | undefined
  threads: number | undefined
  note(message: string): void
}

/** An app that is killed after its files are written has lost nothing. On Windows, only this can end one that spins. */
function followExit(child: ChildProcessWithoutNullStreams): void {
  let closed = false
  child.stdout.on('data', (chunk: Buffer) => {
    if (!chunk.includes(CLOSED_LINE)) return
    closed = true
    setTimeout(() => child.kill('SIGKILL'), EXIT_WAIT_MS).unref()
  })
  child.on('exit', (status) => (process.exitCode = status ?? (closed ? 0 : 1)))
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
