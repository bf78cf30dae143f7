import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'electron-vite'
import { existsSync } from 'node:fs'
import { clayglWithoutEval } from './scripts/claygl-without-eval.mts'

const input = { cli: 'src/main/cli/main.ts', electron: 'src/main/electron/main.ts' }

// The targets are those of Electron 25, the oldest runtime that the tests use.
export default defineConfig({
  main: {
    build: {
      target: 'node18',
      rolldownOptions: {
        input: Object.fromEntries(Object.entries(input).filter(([, file]) => existsSync(file))),
        output: { format: 'cjs', dynamicImportInCjs: false },
      },
    },
  },
  preload: existsSync('src/main/electron/preload.ts')
    ? {
        build: {
          target: 'node18',
          rolldownOptions: { input: { index: 'src/main/electron/preload.ts' }, output: { format: 'cjs' } },
        },
      }
    : undefined,
  renderer: existsSync('src/renderer/index.html')
    ? {
        root: 'src/renderer',
        plugins: [vue(), clayglWithoutEval()],
        build: {
          target: 'chrome114',
          minify: true,
          // The CSP allows no data: fonts.
          assetsInlineLimit: 0,
          chunkSizeWarningLimit: 2000,
        },
      }
    : undefined,
})
