import { expect, test as base } from '@playwright/test'
import { App } from './app'
import type { Host } from './runtimes'

/** Gives each test an `app` of its own in the project's host, and fails it on any of `app.errors`. */
export const test = base.extend<{ app: App; host: Host }>({
  host: ['browser', { option: true }],
  async app({ host }, use, info) {
    const app = new App(host)
    try {
      await use(app)
      if (info.status !== info.expectedStatus && app.isRunning) {
        await app.page.screenshot({ path: info.outputPath('failure.png'), timeout: 5000 }).catch(() => undefined)
      }
    } finally {
      await app.close()
    }
    expect(app.errors, 'console errors and outside requests').toEqual([])
  },
  /** Starts the app. A test that doesn't ask for this calls `app.start()`. After `app.restart()`, use the page it gives. */
  page: async ({ app }, use) => use(await app.start()),
})

export { callApi } from './api'
export { expect, type App }
