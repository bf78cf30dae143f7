import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { build } from 'vite'
import { afterAll } from 'vitest'

/** A TypeScript module as one CommonJS file that a thread or a process can run. Call it at a test file's top level. */
export async function bundle(entry: string) {
  const outDir = mkdtempSync(join(tmpdir(), 'beamscape-bundle-'))
  afterAll(() => rmSync(outDir, { recursive: true, force: true }))
  await build({
    configFile: false,
    logLevel: 'error',
    ssr: { noExternal: true },
    build: { ssr: entry, outDir, rolldownOptions: { output: { format: 'cjs', entryFileNames: 'bundle.cjs' } } },
  })
  return join(outDir, 'bundle.cjs')
}
