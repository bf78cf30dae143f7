import { expect, test as base } from '@playwright/test'
import { App } from './app'
import type { Host } from './runtimes'

/** Gives each test a freshly started `app` in the project's host, and fails it on any of `app.errors`. */
export const test = base.extend<{ app: App; host: Host }>({
  host: ['browser', { option: true }],
  async app({ host }, use, info) {
    const app = new App(host)
    try {
      await app.start()
      await use(app)
      if (info.status !== info.expectedStatus) {
        await app.page.screenshot({ path: info.outputPath('failure.png'), timeout: 5000 }).catch(() => undefined)
      }
    } finally {
      await app.close()
    }
    expect(app.errors, 'console errors and outside requests').toEqual([])
  },
  /** The first page. After `app.restart()`, use the one it gives. */
  page: ({ app }, use) => use(app.page),
})

export { callApi } from './api'
export { expect, type App }
