import { defineConfig } from '@playwright/test'
import { availableHosts } from './e2e/harness/runtimes'
import { hasDisplay } from './src/main/electron/locate'

// Every spec runs in each host that this machine has, except those named *.electron.spec.ts or *.browser.spec.ts.
export default defineConfig({
  testDir: 'e2e',
  // Two windows on a real screen would take the focus from each other.
  workers: hasDisplay() ? 1 : 2,
  // Generous, because no test measures time.
  timeout: 180_000,
  expect: { timeout: 60_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  projects: availableHosts().map((host) => ({
    name: host,
    use: { host },
    testIgnore: host === 'electron' ? '*.browser.spec.ts' : '*.electron.spec.ts',
  })),
})
