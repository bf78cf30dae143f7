import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { compile, MODULES } from '../scripts/build-wasm.mjs'

test.each(Object.entries(MODULES))(
  'the committed WebAssembly of %s is what its source compiles to',
  async (name, path) => {
    expect(readFileSync(path, 'utf8')).toBe(await compile(name))
  },
)
