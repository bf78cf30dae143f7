import { spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { packages } from '../package-lock.json'
import { engines } from '../package.json'
import { nodeRefusal } from '../scripts/node-version.mjs'

test.each(['20.19.0', '20.20.2', '22.12.0', '23.0.0', '100.0.0'])('Node %s will do', (version) => {
  expect(nodeRefusal(version, engines.node)).toBeNull()
})

test.each(['18.20.8', '20.9.0', '20.18.3', '21.7.3', '22.0.0', '22.11.0'])('Node %s is refused', (version) => {
  expect(nodeRefusal(version, engines.node)).toContain(`this is ${version}.`)
})

test('the range is that of the build tools', () => {
  for (const tool of ['vite', 'electron-vite']) expect(packages[`node_modules/${tool}`].engines).toEqual(engines)
})

test('`npm start` says so before it does anything', () => {
  const pretend = 'data:text/javascript,Object.defineProperty(process.versions,"node",{value:"22.11.0"})'
  const args = ['--import', pretend, 'scripts/start.mjs', '--help']
  expect(spawnSync(process.execPath, args, { encoding: 'utf8' })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: Beamscape needs Node 20\.19 or a later 20\.x, or 22\.12 or later, and/),
  })
})
