import { chromium } from '@playwright/test'
import { existsSync } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'
import { findElectron, hasDisplay } from '../../src/main/electron/locate'

export type Host = 'electron' | 'browser'

export const ROOT = resolve(__dirname, '../..')

const BROWSER_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge']

const INSTALLED_BROWSERS = [
  ...['Google Chrome', 'Chromium', 'Microsoft Edge'].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
  ...[process.env.PROGRAMFILES, process.env['PROGRAMFILES(X86)'], process.env.LOCALAPPDATA].flatMap((folder) =>
    ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'].map((exe) =>
      join(folder ?? '/', exe),
    ),
  ),
]

const onPath = (name: string) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name))

/** Chromium, Chrome or Edge: the one in CHROME_PATH, or the system's, or else Playwright's own. */
export function findBrowser() {
  const { CHROME_PATH } = process.env
  const places = [...BROWSER_NAMES.flatMap(onPath), ...INSTALLED_BROWSERS, chromium.executablePath()]
  return (CHROME_PATH ? [CHROME_PATH] : places).find(existsSync)
}

/** The hosts that can be tested on this machine. */
export function availableHosts(): Host[] {
  const canShowWindows = hasDisplay() || onPath('Xvfb').some(existsSync)
  const found = { electron: findElectron(ROOT) && canShowWindows, browser: findBrowser() }
  return (['electron', 'browser'] as const).filter((host) => found[host])
}
