import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'electron-vite'
import { clayglWithoutEval } from './scripts/claygl-without-eval.mts'

/** Libraries are bundled, so their notices must travel with the bundle. */
const license = { fileName: 'THIRD-PARTY-LICENSES.md' }

// The targets are those of Electron 25, the oldest runtime that the tests use.
export default defineConfig({
  main: {
    build: {
      target: 'node18',
      license,
      // zod is a dependency only for the library's types: one file loads far faster than its hundred modules.
      externalizeDeps: { exclude: ['zod'] },
      rolldownOptions: {
        input: {
          cli: 'src/main/cli/main.ts',
          electron: 'src/main/electron/main.ts',
          core: 'src/core/index.ts',
          node: 'src/main/index.ts',
        },
        // With require(), a lazy chunk needs no ES module loader, which can't read an asar in Electron 25.
        output: { format: 'cjs', dynamicImportInCjs: false },
      },
    },
  },
  preload: {
    build: {
      target: 'node18',
      rolldownOptions: { input: { index: 'src/main/electron/preload.ts' }, output: { format: 'cjs' } },
    },
  },
  renderer: {
    root: 'src/renderer',
    plugins: [vue(), clayglWithoutEval()],
    build: {
      target: 'chrome114',
      license,
      minify: true,
      // The CSP allows no data: fonts.
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 2000,
    },
  },
})
