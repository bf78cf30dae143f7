import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, vi } from 'vitest'
import { inlineContext } from '../src/core/common/context'
import { Backend } from '../src/main/api/backend'
import { Call } from '../src/main/api/call'
import { routes } from '../src/main/api/routes'
import { nodeTransport } from '../src/main/browser/transport'
import { Profile } from '../src/main/session/profile'
import { startOpenServices, type OpenServices } from './open-services'

export const HERE = { latDeg: 47.05, lonDeg: 9.44 }

/** Before each test, a backend whose profile leads to stand-ins for the open services, with nothing allowed yet. */
export function useOnlineBackend() {
  const app = {
    dir: '',
    backend: null as unknown as Backend,
    services: null as unknown as OpenServices,
    call(path: string, input?: unknown, { signal = new AbortController().signal, send = () => undefined } = {}) {
      const [group, name] = path.split('/')
      const route = routes[group][name]
      return (async () => route.handle(route.input.parse(input), new Call(app.backend, signal, send)))()
    },
    allowAll(place = HERE) {
      const { streets, elevation, overpass } = app.services
      return app.call('network/allow', { hosts: [streets, elevation, overpass].map(({ host }) => host), place })
    },
    /** Another launch on the same profile. */
    async relaunch() {
      await app.backend?.close({ discard: true })
      const run = async (job, input) => job.run(input, inlineContext)
      app.backend = new Backend(new Profile(join(app.dir, 'profile')), run, null, nodeTransport)
    },
  }
  beforeEach(async () => {
    for (const name of ['no_proxy', 'npm_config_no_proxy']) vi.stubEnv(name, '*')
    app.dir = mkdtempSync(join(tmpdir(), 'beamscape-'))
    app.services = await startOpenServices()
    await app.relaunch()
    await app.call('network/setServices', app.services.addresses)
  })
  afterEach(async () => {
    vi.useRealTimers()
    vi.unstubAllEnvs()
    app.services.close()
    await app.backend.close({ discard: true })
    rmSync(app.dir, { recursive: true, force: true })
  })
  return app
}

export function passTime(ms: number) {
  const now = Date.now()
  vi.useFakeTimers({ toFake: ['Date'], now })
  vi.setSystemTime(now + ms)
}
