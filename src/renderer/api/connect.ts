import { until } from '@vueuse/core'
import { api } from './client'
import { handleShortcut } from './commands'
import { appState, connected, project } from './state'

/** Follows the main process. Resolves once `project` and `appState` hold its state, and rejects if it can't be reached. */
export async function connect(): Promise<void> {
  const watching = api.app.watch().finally(() => (connected.value = false))
  await Promise.race([until(project).toBeTruthy(), watching])
  watching.catch(() => undefined)

  addEventListener('keydown', handleShortcut)
  // The desktop app asks with a native dialog instead.
  addEventListener('beforeunload', (event) => {
    if (appState.value.host === 'browser' && connected.value && project.value.modified) event.preventDefault()
  })
}
