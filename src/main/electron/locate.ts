import { spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import { mkdtemp, readdir, rm, stat } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { proxySettings } from './proxy'

const BINARIES: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Electron.app/Contents/MacOS/Electron',
  win32: 'electron.exe',
}

/** A blocked network may never answer, so a download is given up when nothing has arrived for this long. */
const FIRST_BYTE_MS = 6000
const STALLED_MS = 30_000

export const hasDisplay = ({ platform, env } = process): boolean =>
  platform === 'darwin' || platform === 'win32' || Boolean(env.DISPLAY || env.WAYLAND_DISPLAY)

function packageFolder(root: string): string | null {
  try {
    return dirname(createRequire(join(root, 'package.json')).resolve('electron/package.json'))
  } catch {
    return null
  }
}

/** The Electron binary for the package at `root`, if there is one. Unlike `require('electron')`, it never downloads. */
export function findElectron(root: string): string | null {
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH
  const folder = packageFolder(root)
  // The installer writes path.txt last, so a download that was cut short doesn't count.
  const installed = folder && existsSync(join(folder, 'path.txt')) ? join(folder, 'dist') : null
  const dist = override || installed
  const binary = dist && join(dist, BINARIES[process.platform] ?? 'electron')
  return binary && existsSync(binary) ? binary : null
}

async function bytesUnder(folder: string): Promise<number> {
  let bytes = 0
  for (const name of await readdir(folder, { recursive: true }).catch(() => [])) {
    const info = await stat(join(folder, name)).catch(() => null)
    if (info?.isFile()) bytes += info.size
  }
  return bytes
}

/** Runs Electron's own installer. Gives the binary, or throws the reason there is none. */
export async function downloadElectron(root: string, note: (message: string) => void): Promise<string> {
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH
  if (override) throw new Error(`ELECTRON_OVERRIDE_DIST_PATH (${override}) holds no Electron`)
  const folder = packageFolder(root)
  if (!folder) throw new Error('Electron is not installed (it needs Node 22.12 or later)')
  note('Downloading Electron, once …')
  const scratch = await mkdtemp(join(tmpdir(), 'beamscape-'))
  const proxy = proxySettings(process.env)
  const env = { ...process.env, ...proxy, TMPDIR: scratch, TEMP: scratch, TMP: scratch }
  const installer = spawn(process.execPath, [join(folder, 'install.js')], { env, stdio: 'ignore' })
  let deadline = Date.now() + FIRST_BYTE_MS
  for (let bytes = 0; installer.exitCode === null && Date.now() < deadline; await sleep(200)) {
    const now = (await bytesUnder(scratch)) + (await bytesUnder(join(folder, 'dist')))
    if (now !== bytes) deadline = Date.now() + STALLED_MS
    bytes = now
  }
  installer.kill()
  await rm(scratch, { recursive: true, force: true, maxRetries: 3 })
  const binary = findElectron(root)
  const through = proxy.ELECTRON_GET_USE_PROXY ? ' through the proxy' : ''
  const setting = through && ', with ELECTRON_GET_USE_PROXY=1,'
  if (!binary)
    throw new Error(`Electron could not be downloaded${through} (\`npx install-electron\`${setting} shows why)`)
  return binary
}
