import type { Locator, Page } from '@playwright/test'
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { startOpenServices, type OpenServices } from '../../tests/open-services'
import { launchInBrowser } from './browser'
import { launchElectron, type Desktop } from './electron'
import type { Launched } from './launched'
import type { Host } from './runtimes'

type Action = () => Promise<unknown>

/** Beamscape as built in out/, on a temporary profile, in either host. */
export class App {
  /** A temporary folder for the test's own files. */
  readonly dir = mkdtempSync(join(tmpdir(), 'beamscape-e2e-'))
  /** Console errors, uncaught exceptions, and requests to anywhere but the app. */
  errors: string[] = []
  /** The profile leads to these in place of the open services, so that no run can reach the real ones. */
  services!: OpenServices
  /** Unless a test sets this, a request to them is among its errors. */
  usesNetwork = false
  private running: (Launched & { desktop?: Desktop }) | null = null

  constructor(readonly host: Host) {}

  get isRunning() {
    return this.running !== null
  }

  /** A new page after each restart. */
  get page(): Page {
    return this.launched.page
  }

  /** Electron only. */
  get desktop(): Desktop {
    if (!this.launched.desktop) throw new Error('The browser host has no main window.')
    return this.launched.desktop
  }

  /** `size: null` leaves the window as the app made it. */
  async start({ project, size = [1280, 720] }: { project?: string; size?: [number, number] | null } = {}) {
    this.services ??= await this.standInForServices()
    const launched = await (this.host === 'electron' ? launchElectron : launchInBrowser)({ dir: this.dir, project })
    const { page } = (this.running = launched)
    // Playwright's `actionTimeout` doesn't reach Electron's pages.
    page.setDefaultTimeout(60_000)
    const url = 'url' in launched ? launched.url : null
    const own = ['data:', 'blob:', url ? new URL(url).origin : 'beamscape://app/']
    page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()))
    page.on('pageerror', (error) => this.errors.push(error.stack ?? error.message))
    page.on('request', (request) => {
      if (!own.some((start) => request.url().startsWith(start))) this.errors.push(`A request to ${request.url()}`)
    })
    if (url) await page.goto(url)
    await page.locator('#app > *').first().waitFor({ state: 'attached' })
    if (size) await this.resize(...size)
    return page
  }

  /** Ends the app and starts it again on the same profile. Gives the new page. */
  async restart({ crash = false, ...options }: Parameters<App['start']>[0] & { crash?: boolean } = {}) {
    await this.stop(crash ? 'crash' : 'quit')
    return this.start(options)
  }

  /** Writes a file into `dir`, and gives its path. */
  write(name: string, content: string | Uint8Array) {
    writeFileSync(join(this.dir, name), content)
    return join(this.dir, name)
  }

  /** Runs an action that opens a file dialog, and chooses these files in it. */
  pick(paths: string | string[], action: Action) {
    return this.launched.pick([paths].flat(), action)
  }

  /** Runs an action that asks where to save, or downloads. Gives the file's path. A browser zips several files. */
  save(action: Action) {
    return this.launched.save(mkdtempSync(join(this.dir, 'saved-')), action)
  }

  /** Drags real files from the desktop onto an element. */
  async drop(paths: string | string[], target: Locator = this.page.locator('body')) {
    const box = await target.boundingBox()
    if (!box) throw new Error('The drop target is not visible.')
    const at = { x: box.x + box.width / 2, y: box.y + box.height / 2 }
    const data = { items: [], files: [paths].flat(), dragOperationsMask: 1 }
    const devtools = await this.page.context().newCDPSession(this.page)
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      await devtools.send('Input.dispatchDragEvent', { type, ...at, data })
    }
    await devtools.detach()
  }

  /** For a test that provokes errors on purpose: forgets those so far that match. */
  expectErrors(...patterns: (RegExp | string)[]) {
    this.errors = this.errors.filter((error) => !patterns.some((pattern) => error.match(pattern)))
  }

  resize(width: number, height: number) {
    return this.launched.resize(width, height)
  }

  async close() {
    await this.stop('quit')
    if (!this.usesNetwork) this.errors.push(...(this.services?.visits() ?? []).map((url) => `A request for ${url}`))
    this.services?.close()
    // A killed app's helpers write to its profile for a moment more. Unlike `rmSync`, `rm` lists a folder anew on each try.
    await rm(this.dir, { recursive: true, force: true, maxRetries: 15 })
  }

  private async standInForServices() {
    const services = await startOpenServices()
    mkdirSync(join(this.dir, 'profile'), { recursive: true })
    writeFileSync(join(this.dir, 'profile/settings.json'), JSON.stringify({ services: services.addresses }))
    return services
  }

  private get launched() {
    if (!this.running) throw new Error('The app is not running.')
    return this.running
  }

  private async stop(how: 'quit' | 'crash') {
    await this.running?.stop(how)
    this.running = null
  }
}

/** For scripts: runs the app for as long as `use` takes. */
export async function withApp(host: Host, use: (app: App) => Promise<void>) {
  const app = new App(host)
  try {
    await app.start()
    await use(app)
  } finally {
    await app.close()
    for (const error of app.errors) console.error(error)
  }
}
