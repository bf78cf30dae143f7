// `npm run check:install [-- --git]`: installs Beamscape outside the checkout, as a user would, and uses it.
// By default it installs a tarball of the checkout. With --git it installs HEAD by its git URL, which makes npm
// fetch every development dependency and build. Both need the npm registry, or a warm cache.
import assert from 'node:assert/strict'
import { execSync, spawn } from 'node:child_process'
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { pathToFileURL } from 'node:url'
import { parseArgs } from 'node:util'
import { programOf, ROOT, setUp } from './setup.mjs'

const { values: flags } = parseArgs({ options: { git: { type: 'boolean' } } })
const home = mkdtempSync(join(tmpdir(), 'beamscape-install-'))
process.on('exit', () => rmSync(home, { recursive: true, force: true, maxRetries: 5 }))

function run(command, cwd = home) {
  console.log(`$ ${command}`)
  return execSync(command, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] })
}

/** `--no` makes npx fail, and not turn to the registry, if the install left no such program. */
const beamscape = (args) => JSON.parse(run(`npx --no beamscape ${args} --json`))

function packTarball() {
  setUp()
  run(`npm pack --pack-destination "${home}"`, ROOT)
  return `./${readdirSync(home).find((name) => name.endsWith('.tgz'))}`
}

function checkCommands() {
  beamscape('simulate --scenario rotated --relays 8 --ues 200 -o survey.csv')
  assert.equal(beamscape('fit survey.csv --tx-power 30 --threads 2 -o site.beamscape').links, 1600)
  beamscape('map site.beamscape --tx 100,100,40 -o map.tif')
  assert.match(readFileSync(join(home, 'map.tif'), 'latin1'), /^(II\*\0|MM\0\*)/)
}

async function checkApp() {
  console.log('$ npx --no beamscape app site.beamscape --browser --no-open')
  const detached = process.platform !== 'win32'
  const app = spawn('npx --no beamscape app site.beamscape --browser --no-open', {
    cwd: home,
    shell: true,
    detached,
    stdio: ['ignore', 'pipe', 'inherit'],
    env: { ...process.env, BEAMSCAPE_PROFILE: join(home, 'profile') },
  })
  try {
    let address
    for await (const line of createInterface(app.stdout))
      if ((address = /http:\/\/127\.0\.0\.1\S+/.exec(line)?.[0])) break
    assert.ok(address, 'The app printed no address.')
    const script = /src="([^"]+\.js)"/.exec(await (await fetch(address)).text())?.[1]
    assert.ok(script, 'The app served no page.')
    assert.equal((await fetch(new URL(script, address))).status, 200)
  } finally {
    // npx starts the app through a shell, so the whole tree is stopped.
    if (detached) process.kill(-app.pid)
    else execSync(`taskkill /pid ${app.pid} /t /f`)
  }
}

/** The manual's example, type-checked with the package's declarations and then run. */
function checkLibrary() {
  const [, example] = /```ts\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/library.md'), 'utf8'))
  const misuse = "\n// @ts-expect-error the types are real\nexport const wrong = () => createPredictor('a model')\n"
  writeFileSync(join(home, 'example.mts'), example + misuse)
  run(`node "${programOf('typescript', 'tsc')}" --strict --module nodenext --target es2022 example.mts`)
  assert.match(run('node example.mjs'), /-\d+\.\d dB/)
  assert.equal(run(`node -p "typeof require('beamscape').fit"`).trim(), 'function')
}

const source = flags.git ? `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}` : packTarball()
writeFileSync(join(home, 'package.json'), '{ "private": true }')
run(`npm install --prefer-offline --no-audit --no-fund "${source}"`)
checkCommands()
await checkApp()
checkLibrary()
console.log('The installed package works.')
