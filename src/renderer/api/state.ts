import { shallowRef, type ShallowRef } from 'vue'
import type { AppState } from '../../main/api/backend'
import type { ProjectSummary } from '../../main/session/summary'

// These mirror the main process. `connect` fills them, so the page is mounted after it.

/** The open project. It is up to date by the time a call that changed it resolves. */
export const project = shallowRef() as ShallowRef<ProjectSummary>

export const appState = shallowRef() as ShallowRef<AppState>

/** False while the main process can't be reached, as when the browser host's terminal was closed. */
export const connected = shallowRef(true)
