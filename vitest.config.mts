import { readdirSync, readFileSync } from 'node:fs'
import { defineConfig } from 'vitest/config'

const files = ['src', 'tests'].flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.test.ts'))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`),
)
const mocking = files.filter((file) => readFileSync(file, 'utf8').includes('vi.mock('))

export default defineConfig({
  test: {
    setupFiles: ['tests/setup.ts'],
    // Generous, because no test measures time: speed belongs to bench/.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Loading the modules afresh for every file is slow, and only a file that mocks one needs it.
    projects: [
      { extends: true, test: { name: 'mocked', include: mocking } },
      {
        extends: true,
        test: { name: 'plain', include: files.filter((file) => !mocking.includes(file)), isolate: false },
      },
    ],
  },
})
