import { app, dialog, ipcMain, protocol, type BrowserWindow } from 'electron'
import { join, resolve } from 'node:path'
import { version } from '../../../package.json'
import { messageOf } from '../../core/common/errors'
import { PROJECT_EXTENSION } from '../../core/project/wire/file-kinds'
import { createApp } from '../api/app'
import { Backend } from '../api/backend'
import { startPool } from '../pool/start'
import { Profile, profileFolder } from '../session/profile'
import { ADOPT_CHANNEL } from './bridge'
import { guardClosing } from './closing'
import { createDialogs } from './dialogs'
import { setExitDeadline } from './exit-deadline'
import { guardPages, guardSession, ORIGIN, SCHEME } from './guards'
import { CLOSED_LINE, READY_LINE } from './launch'
import { followWithMenu } from './menu'
import { electronTransport } from './transport'
import { createWindow, followWithTitle, rememberWindow } from './window'

interface Desktop {
  window: BrowserWindow
  backend: Backend
}

/** `beamscape app` names the project with `--project=`; a double click gives its path alone. */
function projectIn(argv: string[]): string | null {
  const flagged = argv.find((arg) => arg.startsWith('--project='))?.slice('--project='.length)
  const path = flagged ?? argv.slice(1).find((arg) => arg.toLowerCase().endsWith(PROJECT_EXTENSION))
  return path ? resolve(path) : null
}

async function start(profile: Profile): Promise<Desktop> {
  await app.whenReady()
  guardSession()
  app.setAboutPanelOptions({ applicationName: 'Beamscape', applicationVersion: version, copyright: 'MIT licence' })
  const pool = startPool({ threads: Number(app.commandLine.getSwitchValue('threads')) || undefined, resident: true })
  const window = createWindow(profile)
  const backend = new Backend(profile, pool.run, createDialogs(window, profile), electronTransport)
  const served = createApp(backend, join(__dirname, '../renderer'))
  protocol.handle(SCHEME, async (request) => served.fetch(request))
  ipcMain.handle(ADOPT_CHANNEL, (_, path: string) => backend.files.add(path))

  followWithMenu(backend)
  followWithTitle(window, backend.session)
  guardClosing(window, backend, async (options) => {
    await rememberWindow(window, profile)
    await backend.close(options)
    console.log(CLOSED_LINE)
    setExitDeadline()
    await pool.close()
  })
  void window.loadURL(`${ORIGIN}/`)
  console.log(READY_LINE)
  return { window, backend }
}

/** Brings the window forward, with a project if there is one. The page asks first if work would be lost. */
async function present(desktop: Promise<Desktop>, path: string | null): Promise<void> {
  const { window, backend } = await desktop
  if (window.isMinimized()) window.restore()
  window.focus()
  try {
    if (path) backend.command({ name: 'open-file', file: await backend.files.add(path) })
  } catch (error) {
    await dialog.showMessageBox(window, {
      type: 'error',
      message: 'The project was not opened.',
      detail: messageOf(error),
    })
  }
}

const profile = new Profile(profileFolder())
const project = projectIn(process.argv)
app.setPath('userData', profile.folder)

if (app.requestSingleInstanceLock({ project })) {
  guardPages()
  // Without a GPU, as on a remote desktop, Chromium no longer falls back to software WebGL unless told to.
  app.commandLine.appendSwitch('enable-unsafe-swiftshader')
  const desktop = start(profile)
  void present(desktop, project)
  app.on('second-instance', (_event, _argv, _folder, data) => {
    void present(desktop, (data as { project: string | null } | null)?.project ?? null)
  })
  app.on('open-file', (event, path) => {
    event.preventDefault()
    void present(desktop, path)
  })
  app.on('window-all-closed', () => app.quit())
} else app.quit()
