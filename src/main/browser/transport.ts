import { HttpProxyAgent } from 'http-proxy-agent'
import { HttpsProxyAgent } from 'https-proxy-agent'
import http from 'node:http'
import https from 'node:https'
import { pipeline } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { getProxyForUrl } from 'proxy-from-env'
import type { Transport } from '../network/transport'

const agents = new Map<string, http.Agent>()

function agentFor({ href, protocol }: URL): http.Agent | undefined {
  const proxy = getProxyForUrl(href)
  if (!proxy) return undefined
  const Agent = protocol === 'https:' ? HttpsProxyAgent : HttpProxyAgent
  const agent = agents.get(protocol + proxy) ?? new Agent(proxy, { keepAlive: true })
  agents.set(protocol + proxy, agent)
  return agent
}

/** Node's own client. It has no way to the desktop's settings, so the proxy is that of `https_proxy` and its kin. */
export const nodeTransport: Transport = ({ url, headers, body, signal }) =>
  new Promise((resolve, reject) => {
    const options = {
      method: body === undefined ? 'GET' : 'POST',
      headers: { ...headers, 'Accept-Encoding': 'gzip' },
      agent: agentFor(url),
      signal,
    }
    // A request that still waits for its proxy's tunnel doesn't report the abort.
    signal.addEventListener('abort', () => reject(signal.reason))
    ;(url.protocol === 'https:' ? https : http)
      .request(url, options, (reply) => {
        const isPacked = reply.headers['content-encoding'] === 'gzip'
        const unpacked = isPacked ? pipeline(reply, createGunzip(), () => undefined) : reply
        resolve({ status: reply.statusCode ?? 0, headers: reply.headers, body: unpacked })
      })
      .on('error', reject)
      .end(body)
  })
