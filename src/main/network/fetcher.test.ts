import { once } from 'node:events'
import { gzipSync } from 'node:zlib'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { HERE, passTime, useOnlineBackend } from '../../../tests/online'
import { hangUp, sayNothing, startServer, withStatus } from '../../../tests/open-services'
import { CancelledError } from '../pool/job'
import { Fetcher, RATION } from './fetcher'

const app = useOnlineBackend()

const requestOf = (more = {}) => ({
  ...{ url: new URL(`http://${app.services.streets.host}/0/0/0.png`), place: HERE },
  ...{ maxBytes: 1e6, timeoutMs: 60_000, remedy: 'Remedy.', ...more },
})
const fetch = (more = {}) => app.backend.network.fetcher.fetch(requestOf(more))
const failureOf = (more = {}) =>
  fetch(more).then(
    () => expect.unreachable(),
    (error) => error,
  )

test('asks only an allowed host about an allowed place, until the user goes offline', async () => {
  const { streets, overpass } = app.services
  expect(await failureOf()).toMatchObject({ kind: 'unasked' })
  await app.call('network/allow', { hosts: [overpass.host], place: HERE })
  expect(await failureOf()).toMatchObject({ kind: 'unasked' })
  await app.allowAll()
  for (const place of [
    { latDeg: 47.15, lonDeg: 9.44 },
    { latDeg: -47.05, lonDeg: -170.56 },
  ])
    expect(await failureOf({ place })).toMatchObject({ kind: 'unasked' })
  expect(app.services.visits()).toEqual([])

  await app.relaunch()
  expect(await fetch({ place: { latDeg: 47.1, lonDeg: 9.44 } })).toMatchObject({ status: 200 })
  expect(streets.visits[0].headers['user-agent']).toMatch(/^Beamscape\/\d/)
  await app.call('network/goOffline')
  expect(await failureOf()).toMatchObject({ kind: 'unasked' })
  expect(streets.visits).toHaveLength(1)
})

describe('once allowed', () => {
  beforeEach(() => app.allowAll())

  test('goes through the proxy of the environment, for HTTPS by a tunnel', async () => {
    const { streets } = app.services
    const proxy = await startServer(withStatus(200, {}, 'from the proxy'))
    const tunnels = []
    proxy.server.on('connect', ({ url }, socket) => tunnels.push(url) && socket.end('HTTP/1.1 407 Who is it\r\n\r\n'))
    for (const prefix of ['', 'npm_config_']) {
      for (const name of ['http_proxy', 'https_proxy']) vi.stubEnv(prefix + name, `http://${proxy.host}`)
      vi.stubEnv(`${prefix}no_proxy`, 'nothing.invalid')
    }
    expect(Buffer.from((await fetch()).bytes).toString()).toBe('from the proxy')
    expect((await failureOf({ url: new URL(`https://${streets.host}/`) })).message).toContain('proxy wants a login')
    expect([proxy.visits[0].url, tunnels, streets.visits]).toEqual([requestOf().url.href, [streets.host], []])
    proxy.close()
  })

  test('follows a redirect on its host, with the login, but not to another or for ever', async () => {
    const { streets, overpass } = app.services
    streets.answer = (response, visit) =>
      (visit.url === '/b' ? withStatus(200) : withStatus(302, { location: '/b' }))(response, visit)
    await fetch({ url: new URL(`http://me:p%40ss@${streets.host}/a`) })
    expect(streets.visits[1]).toMatchObject({ url: '/b', headers: { authorization: `Basic ${btoa('me:p@ss')}` } })
    streets.answer = withStatus(302, { location: '/again' })
    expect((await failureOf()).message).toContain('in a circle')
    streets.answer = withStatus(302, { location: `http://${overpass.host}/?key=secret` })
    expect((await failureOf()).message).toContain(`on to http://${overpass.host}, which was not asked`)
    expect(overpass.visits).toEqual([])
  })

  test.each([
    ['refused', 'HTTP 403', withStatus(403)],
    ['refused', 'has blocked', withStatus(200, { 'x-blocked': 'Access denied' })],
    ['busy', 'Try again in a minute', withStatus(504)],
    ['unreachable', 'out of reach (ECONNRESET)', hangUp],
    [
      'unreachable',
      'out of reach',
      (response) => response.writeHead(200, { 'Content-Length': 9 }).write('half', () => response.destroy()),
    ],
  ])('%s (%s) leaves the host alone for a while, or until the user tries again', async (kind, text, answer) => {
    const { streets } = app.services
    streets.answer = answer
    const url = new URL(`${requestOf().url}?key=secret`)
    for (const failure of [await failureOf({ url }), await failureOf()]) {
      expect(failure).toMatchObject({ kind, message: expect.stringContaining(text) })
      expect(failure.message).not.toContain('secret')
    }
    expect(streets.visits).toHaveLength(1)
    passTime(31_000)
    await failureOf()
    expect(streets.visits).toHaveLength(2)
    streets.reset()
    await app.call('network/resume')
    expect(await fetch()).toMatchObject({ status: 200 })
  })

  test('waits as long as Retry-After says, whatever the user asks', async () => {
    app.services.streets.answer = withStatus(429, { 'Retry-After': '300' })
    expect((await failureOf()).message).toContain('Try again in 5 minutes')
    app.services.streets.reset()
    passTime(290_000)
    await app.call('network/resume')
    expect(await failureOf()).toMatchObject({ kind: 'busy' })
    passTime(11_000)
    expect(await fetch()).toMatchObject({ status: 200 })
  })

  test.each([
    [
      'is declared, before any of it comes',
      (response) => response.writeHead(200, { 'Content-Length': 1e12 }).flushHeaders(),
    ],
    ['never ends', (response) => response.write(Buffer.alloc(2e6))],
    [
      'is small only when packed',
      (response) => response.writeHead(200, { 'Content-Encoding': 'gzip' }).write(gzipSync(Buffer.alloc(2e7))),
    ],
  ])('hangs up on a reply over the limit that %s', async (_, answer) => {
    let closed
    app.services.streets.answer = (response) => {
      closed = once(response, 'close')
      answer(response)
    }
    expect((await failureOf()).message).toContain('over the limit of 1 MB. Remedy.')
    await closed
  })

  test.each([sayNothing, (response) => response.write('a start')])(
    'gives up on a server that stalls',
    async (answer) => {
      app.services.streets.answer = answer
      expect(await failureOf({ timeoutMs: 100 })).toMatchObject({ kind: 'slow' })
    },
  )

  test('cancelling hangs up, and is not held against the host', async () => {
    const stop = new AbortController()
    let closed
    app.services.streets.answer = (response) => {
      closed = once(response, 'close')
      stop.abort()
    }
    expect(await failureOf({ signal: stop.signal })).toBeInstanceOf(CancelledError)
    await closed
    app.services.streets.reset()
    expect(await fetch()).toMatchObject({ status: 200 })
  })

  test('rations each host', async () => {
    const transport = vi.fn(async () => ({ status: 200, headers: {}, body: [] }))
    const fetcher = new Fetcher(app.backend.profile, transport)
    passTime(0)
    for (let sent = 0; sent < RATION.requests; sent++) await fetcher.fetch(requestOf())
    await expect(fetcher.fetch(requestOf())).rejects.toThrow('2000 requests in 10 minutes')
    expect(transport).toHaveBeenCalledTimes(RATION.requests)
    passTime(RATION.perMs)
    expect(await fetcher.fetch(requestOf())).toMatchObject({ status: 200 })
  })
})
