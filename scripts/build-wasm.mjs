// Compiles each file of assembly/ into a TypeScript module, so that the core needs no loader and no file access.
import asc from 'assemblyscript/asc'
import { readFileSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url))

/** Where each one's module goes. */
export const MODULES = {
  rays: 'src/core/learn/auto/obstacles/rays-wasm.ts',
  obstruction: 'src/core/learn/auto/obstacles/obstruction-wasm.ts',
  nearest: 'src/core/common/nearest-wasm.ts',
  trees: 'src/core/common/regress/trees-wasm.ts',
  reflection: 'src/core/learn/auto/loss/reflection-wasm.ts',
  kriging: 'src/core/learn/auto/residual/kriging-wasm.ts',
  'site-covariance': 'src/core/learn/auto/site-maps/covariance-wasm.ts',
}

/** `@inline` is not TypeScript, so all but a module's own exports get it here, where the linter can't trip on it. */
const withInlining = (file, isEntry) =>
  readFileSync(inProject(file), 'utf8').replace(isEntry ? /^function /gm : /^export function /gm, '@inline $&')

/** The text of a module, which exports the compiled code in base64. */
export async function compile(name) {
  const path = `assembly/${name}.ts`
  let binary
  const flags = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--noAssert', '--initialMemory', '1']
  const { error, stderr } = await asc.main([path, ...flags, '--outFile', 'loops.wasm'], {
    readFile: (file) => (file.startsWith('assembly/') ? withInlining(file, file === path) : null),
    writeFile: (_, contents) => void (binary = contents),
  })
  if (error) throw new Error(String(stderr))
  const base64 = Buffer.from(binary).toString('base64')
  return `// Generated from ${path} by \`npm run build:wasm\`. Don't edit it.\nexport const WASM_BASE64: string =\n  '${base64}'\n`
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  for (const [name, path] of Object.entries(MODULES)) writeFileSync(inProject(path), await compile(name))
