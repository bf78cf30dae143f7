const CHECK_MS = 250

/**
 * `npm start` and `npx` run a program through `sh`, and pass a SIGTERM on to that shell only. Debian's dies of it and
 * leaves the program running, so the loss of the parent stands for the signal.
 * Started in any other way, as by `nohup beamscape app &`, the program is meant to outlive its shell.
 */
export function stopWithNpm(): void {
  if (!['start', 'npx'].includes(process.env.npm_lifecycle_event ?? '')) return
  const parent = process.ppid
  const timer = setInterval(() => {
    if (process.ppid === parent) return
    clearInterval(timer)
    process.kill(process.pid, 'SIGTERM')
  }, CHECK_MS).unref()
}
