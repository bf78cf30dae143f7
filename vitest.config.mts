import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['src/**/*.test.ts', 'tests/**/*.test.ts'],
    setupFiles: ['tests/setup.ts'],
    // Generous, because no test measures time: speed belongs to bench/.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
})
