import { createApp } from '../api/app'
import { Backend } from '../api/backend'
import { Call } from '../api/call'
import { openProjectFile } from '../api/project-files'
import { startPool } from '../pool/start'
import { Profile, profileFolder } from '../session/profile'
import { serveOnLoopback } from './serve'
import { nodeTransport } from './transport'

interface HostOptions {
  pageFolder: string
  port: number
  threads: number | undefined
  /** An absolute path. Save writes back to it. */
  project: string | undefined
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP']

/** Runs the app for a browser until the process is told to stop, and gives its address. */
export async function startBrowserHost({ pageFolder, port, threads, project }: HostOptions): Promise<string> {
  const pool = startPool({ threads, resident: true })
  const backend = new Backend(new Profile(profileFolder()), pool.run, null, nodeTransport)
  // A terminal has no room for a prompt, so unsaved work is kept for the next launch.
  const close = (): Promise<void> => backend.close({ discard: false }).finally(pool.close)
  try {
    if (project) await openProjectFile(new Call(backend), { path: project, temporary: false })
    const served = await serveOnLoopback(createApp(backend, pageFolder), port)
    // npm passes on a Ctrl+C that this process has already had, so a second signal must not cut the first short.
    let closing: Promise<void> | undefined
    for (const signal of STOP_SIGNALS) {
      process.on(signal, () => {
        served.close()
        closing ??= close()
      })
    }
    return served.url
  } catch (error) {
    await close()
    throw error
  }
}
