// Compiles assembly/rays.ts into a TypeScript module, so that the core needs no loader and no file access.
import asc from 'assemblyscript/asc'
import { readFileSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url))

/** The compiled module, in base64. */
export async function compileRays() {
  const source = readFileSync(inProject('assembly/rays.ts'), 'utf8')
  let binary
  const flags = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--noAssert', '--outFile', 'rays.wasm']
  const { error, stderr } = await asc.main(['assembly/rays.ts', ...flags], {
    // `@inline` on a function is not TypeScript, so the helpers get it here, where the linter can't trip on it.
    readFile: (name) => (name.endsWith('rays.ts') ? source.replace(/^function /gm, '@inline function ') : null),
    writeFile: (_, contents) => void (binary = contents),
  })
  if (error) throw new Error(String(stderr))
  return Buffer.from(binary).toString('base64')
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const text = `// Generated from assembly/rays.ts by \`npm run build:wasm\`. Don't edit it.\nexport const RAYS_WASM_BASE64: string =\n  '${await compileRays()}'\n`
  writeFileSync(inProject('src/core/learn/auto/obstacles/rays-wasm.ts'), text)
}
