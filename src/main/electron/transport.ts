import { net, session } from 'electron'
import type { IncomingHttpHeaders } from 'node:http'
import { PassThrough } from 'node:stream'
import type { Transport } from '../network/transport'

/**
 * Chromium's client, which has the system's proxy and certificates. It has a session of its own, in memory, because
 * the page's session refuses every request.
 */
export const electronTransport: Transport = ({ url, headers, body, signal }) =>
  new Promise((resolve, reject) => {
    const request = net.request({
      url: url.href,
      method: body === undefined ? 'GET' : 'POST',
      session: session.fromPartition('network', { cache: false }),
      redirect: 'manual',
    })
    const received = new PassThrough().on('error', () => undefined)
    function fail(error: Error): void {
      reject(error)
      received.destroy(error)
    }
    signal.addEventListener('abort', () => {
      request.abort()
      fail(signal.reason)
    })
    for (const [name, value] of Object.entries(headers)) request.setHeader(name, value)
    request.on('error', fail)
    request.on('redirect', (status, _, location) => resolve({ status, headers: { location }, body: [] }))
    request.on('response', (reply) => {
      reply.on('error', fail)
      reply.on('end', () => received.end())
      reply.on('data', (chunk) => received.write(chunk))
      resolve({ status: reply.statusCode, headers: reply.headers as IncomingHttpHeaders, body: received })
    })
    request.end(body)
  })
