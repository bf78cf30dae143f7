import { spawn } from 'node:child_process'

/** How long Electron may take to exit once all the app's files are written. */
export const EXIT_WAIT_MS = 5000
const POLL_MS = 200

/** It looks often and leaves when the process does, so it can't kill another that has been given the same id. */
const WATCHER = `n=${EXIT_WAIT_MS / POLL_MS}
while kill -0 "$0"; do
  [ $((n -= 1)) -lt 0 ] && kill -9 "$0" && exit
  sleep ${POLL_MS / 1000}
done`

/**
 * Kills this process if it is still there after the wait. Electron has been seen to spin for ever on its way out, where
 * no timer of its own runs, so a shell keeps the time. Windows has none, and gets the timer alone.
 */
export function setExitDeadline(): void {
  const useTimer = (): unknown => setTimeout(() => process.kill(process.pid, 'SIGKILL'), EXIT_WAIT_MS).unref()
  if (process.platform === 'win32') return void useTimer()
  spawn('/bin/sh', ['-c', WATCHER, String(process.pid)], { cwd: '/', stdio: 'ignore', detached: true })
    .on('error', useTimer)
    .unref()
}
