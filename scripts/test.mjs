// `npm test [-- --strict] [--packaged]`: lint, types, unit and CLI tests, and the e2e suite in each host found.
//   --strict    a skipped test, or a host that can't be tested, is a failure
//   --packaged  also runs the e2e tests tagged @packaged in the packaged app, and uses an installed npm tarball
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs, stripVTControlCharacters } from 'node:util'
import { programOf, ROOT, setUp } from './setup.mjs'

const HOW_TO_GET = {
  electron:
    'Electron was not tested: run `npx install-electron` (it needs GitHub), or set ELECTRON_OVERRIDE_DIST_PATH.\n' +
    '  On Linux without a display, also install Xvfb (`apt install xvfb`).',
  browser:
    'The browser host was not tested: install Chromium (`apt install chromium`), Chrome or Edge,\n' +
    '  or run `npx playwright install chromium`, or set CHROME_PATH.',
}

const ARCH = process.arch === 'x64' ? '' : `-${process.arch}`
const PACKAGED_APP = {
  linux: `dist/linux${ARCH}-unpacked/beamscape`,
  win32: `dist/win${ARCH}-unpacked/Beamscape.exe`,
  darwin: `dist/mac${ARCH}/Beamscape.app/Contents/MacOS/Beamscape`,
}[process.platform]

const { values: flags } = parseArgs({ options: { strict: { type: 'boolean' }, packaged: { type: 'boolean' } } })
setUp()

const reports = mkdtempSync(join(tmpdir(), 'beamscape-reports-'))
const total = { passed: 0, failed: 0, skipped: 0 }
const lines = []

/** Runs a step. One with no tests of its own counts only if it fails. */
async function step(name, args, { env, countsOf } = {}) {
  console.log(`\n── ${name}`)
  const started = Date.now()
  const child = spawn(process.execPath, args, { cwd: ROOT, env: { ...process.env, ...env }, stdio: 'inherit' })
  const [status] = await once(child, 'exit')
  const counts = { passed: 0, failed: 0, skipped: 0, failures: [], ...countsOf?.() }
  if (status !== 0) counts.failed ||= 1
  for (const key of Object.keys(total)) total[key] += counts[key]
  const tests = countsOf ? `, ${counts.passed} passed` : ''
  lines.push(`${counts.failed ? 'FAILED' : 'ok    '} ${name} (${Math.round((Date.now() - started) / 1000)} s${tests})`)
  // The end of a log may be all that a CI service keeps.
  for (const [test, error = ''] of counts.failures) {
    const said = stripVTControlCharacters(error).split('\n').filter(Boolean).slice(0, 5)
    lines.push(`       ${test}`, ...said.map((line) => `         ${line.slice(0, 200)}`))
  }
  return status === 0
}

const reportIn = (file, count) => () => (existsSync(file) ? count(JSON.parse(readFileSync(file, 'utf8'))) : {})

function unitTests() {
  const file = join(reports, 'unit.json')
  const countsOf = reportIn(file, ({ numPassedTests: passed, numFailedTests: failed, numTotalTests, testResults }) => ({
    passed,
    failed,
    skipped: numTotalTests - passed - failed,
    failures: testResults.flatMap(({ name, message, assertionResults }) => [
      ...(message ? [[name, message]] : []),
      ...assertionResults
        .filter(({ status }) => status === 'failed')
        .map(({ fullName, failureMessages }) => [`${name}: ${fullName}`, failureMessages[0]]),
    ]),
  }))
  const reporters = ['--reporter=default', '--reporter=json', `--outputFile=${file}`]
  // Vitest would leave one core idle, which is half of a two-core machine.
  return step('unit and CLI tests', [programOf('vitest'), 'run', '--maxWorkers=100%', ...reporters], { countsOf })
}

const specsOf = ({ specs = [], suites = [] }) => [...specs, ...suites.flatMap(specsOf)]

const e2eFailures = (report) =>
  specsOf(report).flatMap(({ file, title, tests }) =>
    tests
      .filter(({ status }) => status === 'unexpected')
      .map(({ projectName, results: [{ errors }] }) => {
        // A timeout's own error doesn't say where the test stood.
        const { location, message } = errors.find((error) => error.location) ?? errors[0] ?? {}
        return [`${projectName}, ${location ? `${location.file}:${location.line}` : file}: ${title}`, message]
      }),
  )

function e2eTests(name, args, env = {}) {
  const file = join(reports, `${lines.length}.json`)
  const countsOf = reportIn(file, ({ stats, suites }) => ({
    passed: stats.expected,
    failed: stats.unexpected,
    skipped: stats.skipped,
    failures: e2eFailures({ suites }),
  }))
  return step(name, [programOf('@playwright/test', 'playwright'), 'test', '--reporter=list,json', ...args], {
    env: { ...env, PLAYWRIGHT_JSON_OUTPUT_FILE: file },
    countsOf,
  })
}

await Promise.all([
  step('lint', [programOf('eslint'), '.', '--max-warnings', '0']),
  step('types of core and main', [programOf('typescript', 'tsc'), '-p', 'tsconfig.node.json']),
  step('types of the page', [programOf('vue-tsc'), '-p', 'tsconfig.web.json']),
  // Packing builds out/ anew, so this can run beside only the steps that don't read it.
  flags.packaged && step('the npm tarball, installed elsewhere', ['scripts/check-install.mjs']),
])
await unitTests()

const { require: requireTypeScript } = await import('tsx/cjs/api')
const hosts = requireTypeScript('../e2e/harness/runtimes.ts', import.meta.url).availableHosts()
if (hosts.length > 0) await e2eTests(`e2e in ${hosts.join(' and ')}`, ['--output', 'test-results/checkout'])

if (flags.packaged && (await step('packaging', ['scripts/package.mjs', '--dir']))) {
  const args = ['--project', 'electron', '--grep', '@packaged', '--output', 'test-results/packaged']
  await e2eTests('e2e in the packaged app', args, { BEAMSCAPE_PACKAGED: join(ROOT, PACKAGED_APP) })
}
rmSync(reports, { recursive: true })

const untested = Object.keys(HOW_TO_GET).filter((host) => !hosts.includes(host))
if (flags.strict && total.skipped + untested.length > 0) {
  total.failed++
  lines.push('FAILED nothing may be skipped')
}
console.log(['', ...lines, ...untested.map((host) => HOW_TO_GET[host]), ''].join('\n'))
console.log(`${total.passed} passed, ${total.failed} failed${total.skipped ? `, ${total.skipped} skipped` : ''}`)
process.exitCode = total.failed ? 1 : 0
