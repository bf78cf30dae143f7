import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { CLOSED_LINE, READY_LINE } from '../../src/main/electron/launch'
import { CLI, workspace } from './harness'

const { dir, path } = workspace()
const APP = `"${process.execPath}" "${CLI}" app --json`
const PATIENTLY = { timeout: 30_000 }

/** In a process group of its own, so that whatever it leaves behind ends with the test. */
function start(command: string, env = {}) {
  const child = spawn('sh', ['-c', command], {
    cwd: dir,
    detached: true,
    env: { ...process.env, npm_lifecycle_event: '', BEAMSCAPE_PROFILE: path('profile'), ...env },
  })
  onTestFinished(() => {
    try {
      process.kill(-child.pid, 'SIGKILL')
    } catch {
      // Nothing was left.
    }
  })
  return child
}

const addressOf = async (child) => JSON.parse((await once(child.stdout, 'data'))[0]).url

/** `beamscape app`, with a shell script for an Electron. */
function startDesktop(name: string, script: string) {
  mkdirSync(path(name))
  writeFileSync(path(`${name}/electron`), `#!/bin/sh\n${script}`, { mode: 0o755 })
  return start(`exec ${APP}`, { DISPLAY: ':99', ELECTRON_OVERRIDE_DIST_PATH: path(name) })
}

// Only on Linux is a script an Electron.
describe.runIf(process.platform === 'linux')('stopping', () => {
  test('SIGTERM to `npm start` stops the server', async () => {
    // The second command keeps any sh from handing its process over to the first.
    writeFileSync(path('package.json'), JSON.stringify({ scripts: { start: `${APP} --browser; true` } }))
    const npm = start('exec npm start --silent --no-update-notifier')
    const url = await addressOf(npm)
    expect((await fetch(url)).status).toBe(200)
    npm.kill('SIGTERM')
    // The server holds the pipe for as long as it lives.
    await vi.waitUntil(() => npm.stdout.readableEnded, PATIENTLY)
    await expect(fetch(url)).rejects.toThrow()
  })

  test('a server started without npm outlives its shell', async () => {
    const shell = start(`${APP} --browser; true`)
    const url = await addressOf(shell)
    shell.kill('SIGTERM')
    await sleep(600)
    expect((await fetch(url)).status).toBe(200)
  })

  test('SIGTERM before the window opens stops Electron, and serves no browser', async () => {
    const app = startDesktop('slow', 'echo $$ > draft; mv draft pid; exec sleep 600')
    await vi.waitUntil(() => existsSync(path('pid')), PATIENTLY)
    app.kill('SIGTERM')
    await once(app, 'exit')
    const status = `/proc/${Number(readFileSync(path('pid'), 'utf8'))}/status`
    await vi.waitFor(() => expect(!existsSync(status) || /zombie/.test(readFileSync(status, 'utf8'))).toBe(true))
  })

  test('an Electron that hangs after its files are written is ended', async () => {
    const app = startDesktop('hanging', `echo ${READY_LINE}; sleep 1; echo ${CLOSED_LINE}; exec sleep 600`)
    expect(await once(app, 'exit')).toEqual([0, null])
  })
})
