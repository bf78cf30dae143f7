// What `npm start`, `npm test` and `npm run package` do first. It runs on a fresh clone, so it uses only Node itself.
import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { nodeRefusal } from './node-version.mjs'

export const ROOT = fileURLToPath(new URL('..', import.meta.url))

const BUILD_INPUTS = ['src', 'resources', 'scripts', 'electron.vite.config.ts', 'package.json', 'package-lock.json']
/** The build writes this last. */
const BUILT = 'out/renderer/index.html'

const readJson = (path) => JSON.parse(readFileSync(join(ROOT, path), 'utf8'))

function fail(message) {
  console.error(`error: ${message}`)
  process.exit(1)
}

/** A package's program as a file for Node to run. Unlike its shim in .bin, that needs no shell on Windows. */
export function programOf(name, command = name) {
  const { bin } = readJson(`node_modules/${name}/package.json`)
  return join(ROOT, 'node_modules', name, bin[command] ?? bin)
}

function checkNode() {
  const refusal = nodeRefusal(process.versions.node, readJson('package.json').engines.node)
  if (refusal) fail(refusal)
}

function isInstalled() {
  // npm's own record of what it installed. Optional packages are those of other systems.
  if (!existsSync(join(ROOT, 'node_modules/.package-lock.json'))) return false
  const installed = readJson('node_modules/.package-lock.json').packages
  return Object.entries(readJson('package-lock.json').packages).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  )
}

function install() {
  console.error('Installing dependencies …')
  // No dependency needs its install script. Electron's warning about Node 20 is explained if it comes to matter.
  const command = 'npm install --no-save --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error'
  if (spawnSync(command, { cwd: ROOT, shell: true, stdio: ['ignore', 2, 2] }).status !== 0) {
    fail('The dependencies could not be installed. Check that npm can reach its registry, and try again.')
  }
}

function changedAtMs(path) {
  const info = statSync(path)
  const inside = info.isDirectory() ? readdirSync(path).map((name) => changedAtMs(join(path, name))) : []
  return Math.max(info.mtimeMs, ...inside)
}

const isBuilt = () =>
  existsSync(join(ROOT, BUILT)) &&
  BUILD_INPUTS.every((input) => changedAtMs(join(ROOT, input)) <= changedAtMs(join(ROOT, BUILT)))

function build() {
  console.error('Building …')
  const { status, stdout, stderr } = spawnSync('npm run build', { cwd: ROOT, shell: true, encoding: 'utf8' })
  if (status !== 0) fail(`The build failed.\n${stdout}${stderr}`)
}

/** Installs and builds, each only if it is out of date. */
export function setUp() {
  checkNode()
  if (!isInstalled()) install()
  if (!isBuilt()) build()
}
