// `npm run package [-- flags of electron-builder]`: this system's installers, in dist/.
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { programOf, ROOT, setUp } from './setup.mjs'

setUp()

const args = ['--publish', 'never', ...process.argv.slice(2)]
const runtime = process.env.ELECTRON_OVERRIDE_DIST_PATH
if (runtime) {
  const version = readFileSync(join(runtime, 'version'), 'utf8').trim()
  args.push(`-c.electronDist=${runtime}`, `-c.electronVersion=${version}`)
}
const env = { ...process.env, NO_UPDATE_NOTIFIER: '1' }
const { status } = spawnSync(process.execPath, [programOf('electron-builder'), ...args], {
  cwd: ROOT,
  env,
  stdio: 'inherit',
})
process.exitCode = status ?? 1
