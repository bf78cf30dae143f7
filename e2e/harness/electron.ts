import { _electron, expect, type ElectronApplication } from '@playwright/test'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { findElectron, hasDisplay } from '../../src/main/electron/locate'
import { SOFTWARE_GL, type Launched, type LaunchOptions } from './launched'
import { ROOT } from './runtimes'

/** The user's side of the native dialogs, which Playwright can't click. */
interface DialogScript {
  /** What the open dialog chooses, and the folder that the save dialog chooses. Left out, they are dismissed. */
  open?: string[]
  saveIn?: string
  /** A whole path for the save dialog, in place of the suggested name. */
  saveAs?: string
  /** The label of the button to press in a message box. */
  press?: string
}

export interface Desktop {
  app: ElectronApplication
  /** With its profile and display, for a second launch. */
  env: NodeJS.ProcessEnv
  /** Runs a function in the main process. Electron 25 doesn't give Playwright's own `evaluate` the module. */
  inMain<Result, Arg>(run: (electron: typeof import('electron'), arg: Arg) => Result, arg?: Arg): Promise<Result>
  script(dialogs: DialogScript): Promise<void>
  /** The text of each message box shown so far. */
  messages(): Promise<string[]>
}

async function startDisplay() {
  if (hasDisplay()) return { env: {}, stop: () => undefined }
  const args = ['-displayfd', '1', '-screen', '0', '2048x1280x24', '-nolisten', 'tcp']
  const xvfb = spawn('Xvfb', args, { stdio: ['ignore', 'pipe', 'ignore'] })
  const [number] = await once(xvfb.stdout, 'data')
  return { env: { DISPLAY: `:${String(number).trim()}` }, stop: () => xvfb.kill() }
}

const QUIT_WAIT_MS = 20_000

function scriptDialogs({ dialog }, script: DialogScript) {
  const log = (globalThis.dialogLog ??= { messages: [] })
  log.saved = null
  dialog.showOpenDialog = async () => ({ canceled: !script.open, filePaths: script.open ?? [] })
  dialog.showSaveDialog = async (_, { defaultPath }) => {
    log.saved = script.saveAs ?? (script.saveIn && `${script.saveIn}/${defaultPath.split(/[\\/]/).pop()}`)
    return { canceled: !log.saved, filePath: log.saved }
  }
  dialog.showMessageBox = async (_, { message, buttons = [] }) => {
    log.messages.push(message)
    return { response: Math.max(0, buttons.indexOf(script.press ?? 'Don’t save')) }
  }
}

/** Starts the desktop app from the checkout, or the packaged one that BEAMSCAPE_PACKAGED names. */
export async function launchElectron({ dir, project }: LaunchOptions): Promise<Launched & { desktop: Desktop }> {
  const display = await startDisplay()
  const packaged = process.env.BEAMSCAPE_PACKAGED
  const binary = packaged ?? findElectron(ROOT) ?? 'electron'
  const args = [...(packaged ? [] : [ROOT]), ...SOFTWARE_GL]
  const env = { ...process.env, ...display.env, BEAMSCAPE_PROFILE: join(dir, 'profile') }
  const app = await _electron.launch({
    executablePath: binary,
    args: project ? [...args, project] : args,
    env,
    colorScheme: null,
  })
  const child = app.process()
  const exited = once(child, 'exit').finally(display.stop)

  // tsx wraps named functions in a helper, `__name`, which the main process doesn't have.
  const inMain: Desktop['inMain'] = (run, arg) =>
    app.evaluate(`(__name => (${run})(process.mainModule.require('electron'), ${JSON.stringify(arg)}))(f => f)`)
  const script = (dialogs: DialogScript) => inMain(scriptDialogs, dialogs)
  await script({})
  const page = await app.firstWindow()

  return {
    page,
    desktop: {
      app,
      env,
      inMain,
      script,
      messages: () => inMain(() => globalThis.dialogLog.messages),
    },
    async pick(open, action) {
      await script({ open })
      await action()
    },
    async save(saveIn, action) {
      await script({ saveIn })
      await action()
      const chosen = () => inMain(() => globalThis.dialogLog.saved)
      await expect
        .poll(async () => existsSync((await chosen()) ?? ''), { message: 'a file is saved', intervals: [50] })
        .toBe(true)
      return chosen()
    },
    async resize(width, height) {
      await inMain(
        ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setContentSize(...size),
        [width, height],
      )
      // A real screen may be too small for the window.
      await page.setViewportSize({ width, height })
    },
    async stop(how) {
      if (how === 'crash') child.kill('SIGKILL')
      else if (child.exitCode === null) {
        // Either fails, or never answers, if the app is already on its way out.
        void script({})
          .then(() => inMain((electron) => void setImmediate(() => electron.app.quit())))
          .catch(() => undefined)
      }
      // Electron 25 has been seen to spin for ever on its way out. The test is over by then, so say so and go on.
      const watchdog = setTimeout(() => {
        console.warn('Electron did not exit after quit, and was killed.')
        child.kill('SIGKILL')
      }, QUIT_WAIT_MS)
      await exited
      clearTimeout(watchdog)
    },
  }
}
