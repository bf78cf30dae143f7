import { BrowserWindow, dialog, nativeTheme, screen } from 'electron'
import { join } from 'node:path'
import icon from '../../../resources/icon.png?asset'
import type { Profile } from '../session/profile'
import type { Session } from '../session/session'
import { MIN_SIZE, placeWindow } from './window-place'

/** Shown until the page has drawn. */
const BACKDROP = { light: '#f3f5f8', dark: '#11151b' }

export function createWindow(profile: Profile): BrowserWindow {
  const applyTheme = (): void => void (nativeTheme.themeSource = profile.preferences.theme)
  profile.on('change', applyTheme)
  applyTheme()

  const last = profile.preferences.window
  const screens = [screen.getPrimaryDisplay(), ...screen.getAllDisplays()].map(({ workArea }) => workArea)
  const window = new BrowserWindow({
    ...placeWindow(last, screens),
    minWidth: MIN_SIZE.width,
    minHeight: MIN_SIZE.height,
    icon,
    backgroundColor: nativeTheme.shouldUseDarkColors ? BACKDROP.dark : BACKDROP.light,
    webPreferences: {
      preload: join(__dirname, '../preload/index.js'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  })
  if (last?.maximized) window.maximize()
  offerReloadAfterCrash(window)
  return window
}

export function rememberWindow(window: BrowserWindow, profile: Profile): Promise<void> {
  const place = { ...window.getNormalBounds(), maximized: window.isMaximized() }
  return profile.note(() => ({ window: place }))
}

/** The title and, on macOS, the close button and the proxy icon show the project and its modified mark. */
export function followWithTitle(window: BrowserWindow, session: Session): void {
  function update(): void {
    if (window.isDestroyed()) return
    window.setTitle(`${session.source.name}${session.modified ? ' •' : ''} – Beamscape`)
    window.setDocumentEdited(session.modified)
    window.setRepresentedFilename(session.source.path ?? '')
  }
  window.on('page-title-updated', (event) => event.preventDefault())
  session.on('change', update)
  update()
}

function offerReloadAfterCrash(window: BrowserWindow): void {
  window.webContents.on('render-process-gone', async (_, { reason }) => {
    if (reason === 'clean-exit' || window.isDestroyed()) return
    await dialog.showMessageBox(window, {
      type: 'error',
      message: 'The window stopped working.',
      detail: 'Your project is still open, and nothing is lost.',
      buttons: ['Reload the window'],
    })
    if (!window.isDestroyed()) window.reload()
  })
}
