import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { version } from '../../package.json'
import { CLI, workspace } from './harness'

const { run, refusal, dir } = workspace()
const commands = readdirSync('src/main/cli/commands').map((file) => file.replace('.ts', ''))

test('the help lists every command, and the version is the package’s', () => {
  const { status, stdout } = run('--help')
  expect(status).toBe(0)
  for (const name of commands) expect(stdout).toMatch(new RegExp(`^  ${name} `, 'm'))
  expect(run('--version').stdout).toBe(`${version}\n`)
})

test('no command is bad usage, and shows the help on stderr', () => {
  expect(run()).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('Usage: beamscape') })
})

test.each([
  [['fti'], 'Did you mean fit?'],
  [['fit', 'a.csv'], '--output'],
  [['fit', 'a.csv', '-o', 'b', '--method', 'magic'], 'auto, paper, conventional'],
  [['fit', 'a.csv', '-o', 'b', '--cell', '-5'], 'a number above 0'],
  [['fit', 'a.csv', '-o', 'b', '--threads', '0'], 'a whole number from 1'],
  [['fit', 'a.csv', '-o', 'b', '--lambda', '0.9'], '--method paper'],
  [['info', 'a', 'b'], 'too many arguments'],
])('%j is bad usage', (args, message) => {
  expect(refusal(2, ...args)).toContain(message)
})

test('with --json, a failure is one JSON object too', () => {
  const { status, stdout } = run('--json', 'info', 'none.beamscape')
  expect(status).toBe(1)
  expect(JSON.parse(stdout)).toEqual({ error: 'Cannot read none.beamscape: there is no such file.' })
})

test('a name can’t send control codes to the terminal', () => {
  expect(refusal(1, 'info', 'a\x1b[2Jb')).not.toContain('\x1b')
})

test('a reader that closes the pipe is no failure', async () => {
  const child = spawn(process.execPath, [CLI, 'simulate', '--relays', '2', '--ues', '20', '-o', 'a.csv'], { cwd: dir })
  child.stdout.destroy()
  let stderr = ''
  child.stderr.on('data', (chunk) => (stderr += chunk))
  expect(await once(child, 'close')).toEqual([0, null])
  expect(stderr).not.toMatch(/error/i)
})

test('the manual has a section for every command', () => {
  const manual = readFileSync('docs/cli.md', 'utf8')
  for (const name of commands) expect(manual).toMatch(new RegExp(`^### .*\`${name}\``, 'm'))
})
