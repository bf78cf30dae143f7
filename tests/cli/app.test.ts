import { spawn, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { createServer, request } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join, resolve } from 'node:path'
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { encodeMessage } from '../../src/core/project/wire/codec'
import { CLI, workspace } from './harness'

const { dir, path, refusal } = workspace()
const ROOT = resolve(CLI, '../../..')
vi.stubEnv('BEAMSCAPE_PROFILE', path('profile'))

const children: ChildProcess[] = []
afterAll(() => children.forEach((child) => child.kill('SIGKILL')))

async function startApp(args: string[], env = {}, cli = CLI) {
  const child = spawn(process.execPath, [cli, 'app', '--json', ...args], { cwd: dir, env: { ...process.env, ...env } })
  children.push(child)
  let stderr = ''
  child.stderr.on('data', (chunk) => (stderr += chunk))
  const [stdout] = await once(child.stdout, 'data')
  return { child, url: new URL(JSON.parse(stdout).url), stderr: () => stderr }
}

/** Unlike fetch, this sends any Host and leaves the path as it is. */
async function statusOf(url: URL, target: string, { headers = {}, input }: { headers?: object; input?: object } = {}) {
  const sent = request(url, { path: target, headers: { ...headers }, method: input ? 'POST' : 'GET' })
  const [response] = await once(sent.end(input && encodeMessage({ input })), 'response')
  await once(response.resume(), 'end')
  return response.statusCode
}

describe('the browser host', () => {
  let served: Awaited<ReturnType<typeof startApp>>
  let url: URL
  const input = { name: 'Harbour', scenario: {} }
  beforeAll(async () => {
    served = await startApp(['--browser'])
    url = served.url
  })

  test('serves the page and the API on loopback, at the printed address', async () => {
    expect(url.hostname).toBe('127.0.0.1')
    expect(await (await fetch(url)).text()).toContain('<title>Beamscape</title>')
    expect(await statusOf(url, `/api/scenarios/add${url.search}`, { input, headers: { Origin: url.origin } })).toBe(200)
  })

  test.each(['', '?token=', `?token=${'0'.repeat(48)}`])('refuses the token in "%s"', async (query) => {
    expect(await statusOf(url, `/${query}`)).toBe(401)
    expect(await statusOf(url, `/api/scenarios/add${query}`, { input })).toBe(401)
    expect(await statusOf(url, `/api/upload${query}`, { input })).toBe(401)
    expect(await statusOf(url, `/assets/../api/scenarios/add${query}`, { input })).toBe(401)
  })

  test.each([
    { Host: 'rebound.example' },
    { Host: '127.0.0.1.rebound.example' },
    { Origin: 'https://other.example' },
    { Origin: 'http://127.0.0.1:1' },
    { Origin: 'null' },
  ])('refuses %o, even with the token', async (headers) => {
    expect(await statusOf(url, `/${url.search}`, { headers })).toBe(403)
    expect(await statusOf(url, `/api/scenarios/add${url.search}`, { headers, input })).toBe(403)
  })

  test.each([
    '/assets/../../main/cli.js',
    '/assets/..%2F..%2Fmain%2Fcli.js',
    '/assets/..%5C..%5Cmain%5Ccli.js',
    '/package.json',
  ])('does not serve %s', async (target) => expect(await statusOf(url, target + url.search)).toBe(404))

  test('names the port when it is taken', () => {
    expect(refusal(1, 'app', '--port', url.port)).toContain(`Cannot serve on port ${url.port}`)
  })

  // Windows has no signals: there, kill() is a crash.
  test.runIf(process.platform !== 'win32')('stops on Ctrl+C, and keeps unsaved work for the next launch', async () => {
    await statusOf(url, `/api/scenarios/add${url.search}`, { input })
    served.child.kill('SIGINT')
    expect(await once(served.child, 'exit')).toEqual([0, null])
    const [kept] = readdirSync(path('profile/recovery'))
    expect(readdirSync(path(`profile/recovery/${kept}`))).toContain('unsaved.beamscape')
  })
})

test('a project that is missing or damaged is refused, and not touched', () => {
  expect(refusal(1, 'app', 'missing.beamscape', '--browser')).toContain('there is no such file')
  writeFileSync(path('damaged.beamscape'), 'not a zip')
  expect(refusal(1, 'app', 'damaged.beamscape', '--browser')).toContain('damaged.beamscape')
  expect(readFileSync(path('damaged.beamscape'), 'utf8')).toBe('not a zip')
})

// Only Linux can be without a display, and only there is a script an executable.
describe.runIf(process.platform === 'linux')(
  'where the desktop app cannot run, it says why and serves a browser',
  () => {
    async function expectFallback(reason: string, env: object, cli = CLI) {
      const { child, url, stderr } = await startApp([], env, cli)
      expect((await fetch(url)).status).toBe(200)
      expect(stderr()).toContain(reason)
      child.kill()
      return url.search
    }

    test('with no display, or an Electron that will not start; each launch has its own token', async () => {
      mkdirSync(path('runtime'))
      writeFileSync(path('runtime/electron'), '#!/bin/sh\necho "[1:FATAL] No usable sandbox" >&2\nexit 1', {
        mode: 0o755,
      })
      const first = await expectFallback('There is no display', { DISPLAY: '', WAYLAND_DISPLAY: '' })
      const env = { DISPLAY: ':99', ELECTRON_OVERRIDE_DIST_PATH: path('runtime') }
      expect(await expectFallback('Electron did not start (No usable sandbox)', env)).not.toBe(first)
    })

    describe('with a download', () => {
      // A copy of the package whose Electron has not been downloaded, whatever the checkout's state.
      const copy = path('package')
      beforeAll(() => {
        cpSync(join(ROOT, 'out'), join(copy, 'out'), { recursive: true })
        const filter = (file: string) => !/electron[\\/](dist|path\.txt)$/.test(file)
        cpSync(join(ROOT, 'node_modules/electron'), join(copy, 'node_modules/electron'), { recursive: true, filter })
        symlinkSync(join(ROOT, 'node_modules'), path('node_modules'))
      })

      async function listen(server) {
        await once(server.listen(0, '127.0.0.1'), 'listening')
        onTestFinished(() => server.close().closeAllConnections())
        return `127.0.0.1:${(server.address() as AddressInfo).port}`
      }

      function expectFailedDownload(reason: string, env: object) {
        const ownProxy = Object.keys(process.env).filter((name) => /proxy$/i.test(name))
        const plain = { DISPLAY: ':99', ELECTRON_OVERRIDE_DIST_PATH: '', electron_config_cache: path('cache') }
        const unset = Object.fromEntries(ownProxy.map((name) => [name, undefined]))
        return expectFallback(reason, { ...unset, ...plain, ...env }, join(copy, 'out/main/cli.js'))
      }

      test('that never answers', async () => {
        const mirror = createServer(() => undefined)
        const asked = once(mirror, 'request')
        const env = { ELECTRON_MIRROR: `http://${await listen(mirror)}/` }
        await expectFailedDownload('Electron could not be downloaded', env)
        expect((await asked)[0].url).toMatch(/electron-v.*\.zip$/)
      })

      test.each(['HTTPS_PROXY', 'npm_config_https_proxy'])('that the proxy in %s refuses', async (name) => {
        const tunnels = []
        const proxy = createServer().on('connect', ({ url }, socket) => {
          tunnels.push(url)
          socket.end('HTTP/1.1 403 Forbidden\r\n\r\n')
        })
        const mirror = await listen(createServer())
        const env = { ELECTRON_MIRROR: `https://${mirror}/`, [name]: `http://${await listen(proxy)}` }
        await expectFailedDownload('could not be downloaded through the proxy', env)
        expect(tunnels).toContain(mirror)
      })
    })
  },
)
