import { getRequestListener } from '@hono/node-server'
import { Hono } from 'hono'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { InputError, messageOf } from '../../core/common/errors'
import { guardLoopback } from './guard'

export interface Served {
  /** With the token. */
  url: string
  close(): void
}

/** Serves the app on loopback, behind a new token. Port 0 is any free one. */
export async function serveOnLoopback(app: Hono, port: number): Promise<Served> {
  const token = randomBytes(24).toString('hex')
  const guarded = new Hono().use(guardLoopback(token)).route('/', app)
  // No time limit on a request: a survey of a gigabyte may come through a slow tunnel.
  const server = createServer({ requestTimeout: 0 }, getRequestListener(guarded.fetch))
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: unknown) => {
    throw new InputError(`Cannot serve on port ${port} (${messageOf(error)}). Choose another, or leave --port out.`)
  })
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`,
    close: () => server.close().closeAllConnections(),
  }
}
