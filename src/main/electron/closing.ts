import { dialog, type BrowserWindow } from 'electron'
import { messageOf } from '../../core/common/errors'
import type { Backend } from '../api/backend'
import { Call } from '../api/call'
import { saveProjectFile } from '../api/project-files'

const CHOICES = ['Save', 'Don’t save', 'Cancel'] as const

/** True once there is nothing to lose, or the user has agreed to lose it. */
async function mayClose(window: BrowserWindow, backend: Backend): Promise<boolean> {
  if (!backend.session.modified) return true
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: `Save the changes to “${backend.session.source.name}”?`,
    detail: 'They will be lost if you don’t.',
    buttons: [...CHOICES],
    defaultId: CHOICES.indexOf('Save'),
    cancelId: CHOICES.indexOf('Cancel'),
    noLink: true,
  })
  if (CHOICES[response] !== 'Save') return CHOICES[response] === 'Don’t save'
  try {
    // A job may have added its result meanwhile, so ask again if need be.
    return (await saveProjectFile(new Call(backend), { as: false })) !== null && (await mayClose(window, backend))
  } catch (error) {
    await dialog.showMessageBox(window, {
      type: 'error',
      message: 'The project was not saved.',
      detail: messageOf(error),
    })
    return false
  }
}

/** Asks before unsaved work is lost, however the window is closed, and then runs `finish`. */
export function guardClosing(
  window: BrowserWindow,
  backend: Backend,
  finish: (options: { discard: boolean }) => Promise<void>,
): void {
  let closing: Promise<void> | undefined
  const close = (discard: boolean): Promise<void> => (closing ??= finish({ discard }).finally(() => window.destroy()))
  let asking = false
  window.on('close', async (event) => {
    event.preventDefault()
    if (asking || closing) return
    asking = true
    if (await mayClose(window, backend)) await close(true)
    asking = false
  })
  // Nobody may be there to answer, so unsaved work is kept for the next launch.
  process.on('SIGTERM', () => void close(false))
}
