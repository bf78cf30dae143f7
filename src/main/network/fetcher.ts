import { unescape } from 'node:querystring'
import { version } from '../../../package.json'
import { messageOf } from '../../core/common/errors'
import { isAllowed } from '../../core/project/wire/consent'
import type { LatLon } from '../../core/world/types'
import { CancelledError } from '../pool/job'
import type { Profile } from '../session/profile'
import { durationText, failureOf, NetworkError } from './failure'
import type { HttpResponse, Transport } from './transport'

const USER_AGENT = `Beamscape/${version} (desktop app for radio planning)`
const MAX_REDIRECTS = 3
/** How long a host is left alone after a failure that its other tiles would meet too. */
const PAUSE_MS = 30_000
/** Some fifty windows full. Nobody looks at more, so it stops a runaway and any bulk download. */
export const RATION = { requests: 2000, perMs: 600_000 }

export interface Fetching {
  url: URL
  /** The place that the request gives away. */
  place: LatLon
  headers?: Record<string, string>
  body?: string
  maxBytes: number
  /** For the whole reply. */
  timeoutMs: number
  /** What to do about a reply that is too large or too slow. */
  remedy: string
  signal?: AbortSignal
  onBytes?: (received: number) => void
}

export interface Reply extends Omit<HttpResponse, 'body'> {
  bytes: Uint8Array
}

/** The only way to the network. It asks only a host that the user has allowed to learn of the place. */
export class Fetcher {
  private readonly pauses = new Map<string, { failure: NetworkError; sinceMs: number }>()
  private readonly sentAtMs = new Map<string, number[]>()

  constructor(
    private readonly profile: Profile,
    private readonly transport: Transport,
  ) {}

  /** Gives a reply of status 2xx, 304 or 404, and otherwise throws a `NetworkError`. */
  async fetch(fetching: Fetching): Promise<Reply> {
    const { url, signal, timeoutMs, remedy } = fetching
    if (signal?.aborted) throw new CancelledError()
    this.admit(fetching)
    const stop = new AbortController()
    const abort = (): void => stop.abort()
    const timer = setTimeout(abort, timeoutMs)
    signal?.addEventListener('abort', abort)
    try {
      return await this.follow(fetching, stop.signal)
    } catch (error) {
      if (signal?.aborted) throw new CancelledError()
      const failure = stop.signal.aborted
        ? new NetworkError('slow', `${url.host} did not finish answering in ${durationText(timeoutMs)}. ${remedy}`)
        : unreachable(url.host, error)
      if (failure.kind !== 'invalid') this.pauses.set(url.host, { failure, sinceMs: Date.now() })
      // Drops the connection, with whatever of the reply is still to come.
      abort()
      throw failure
    } finally {
      clearTimeout(timer)
      signal?.removeEventListener('abort', abort)
    }
  }

  /** The user asks again. Only a wait that a server named still holds. */
  resume(): void {
    for (const [host, { failure, sinceMs }] of this.pauses)
      if (Date.now() >= sinceMs + failure.waitMs) this.pauses.delete(host)
  }

  private admit({ url: { host }, place }: Fetching): void {
    if (!isAllowed(this.profile.preferences.consents, host, place))
      throw new NetworkError('unasked', `You have not allowed ${host} to learn of this place, so it was not asked.`)
    const pause = this.pauses.get(host)
    if (pause && Date.now() < pause.sinceMs + (pause.failure.waitMs || PAUSE_MS)) throw pause.failure
    const sent = (this.sentAtMs.get(host) ?? []).filter((atMs) => Date.now() - atMs < RATION.perMs)
    if (sent.length >= RATION.requests) {
      const ration = `${RATION.requests} requests in ${durationText(RATION.perMs)}`
      throw new NetworkError('busy', `${host} has been sent ${ration}, which is the limit. Wait a few minutes.`)
    }
    this.sentAtMs.set(host, [...sent, Date.now()])
  }

  private async follow(fetching: Fetching, signal: AbortSignal): Promise<Reply> {
    const { host, username, password } = fetching.url
    const login = username && `Basic ${Buffer.from(unescape(`${username}:${password}`)).toString('base64')}`
    const headers = {
      ...fetching.headers,
      'User-Agent': USER_AGENT,
      Accept: '*/*',
      ...(login && { Authorization: login }),
    }
    let { url } = fetching
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const bare = Object.assign(new URL(url), { username: '', password: '' })
      const response = await this.transport({ url: bare, headers, body: fetching.body, signal })
      const {
        status,
        headers: { location },
      } = response
      if (status >= 400 && status !== 404) throw failureOf(host, response)
      // OpenStreetMap turns an app away with status 200 and a picture of a notice.
      if (response.headers['x-blocked'])
        throw new NetworkError('refused', `${host} has blocked these requests. Choose another server.`)
      const bytes = await readBody(response, fetching)
      if (status < 300 || status === 304 || status === 404) return { status, headers: response.headers, bytes }
      if (!location) throw failureOf(host, response)
      const next = new URL(location, url)
      if (next.host !== host || (next.protocol !== url.protocol && next.protocol !== 'https:'))
        throw new NetworkError(
          'refused',
          `${host} sends its requests on to ${next.origin}, which was not asked. To use that, give its own address.`,
        )
      url = next
    }
    throw new NetworkError('invalid', `${host} redirects in a circle. Check its address.`)
  }
}

function unreachable(host: string, error: unknown): NetworkError {
  if (error instanceof NetworkError) return error
  // Node's messages can hold the proxy's address, with its password. Chromium's are only a code.
  const code = (error as { code?: string }).code ?? /ERR_\w+/.exec(messageOf(error))?.[0] ?? 'no answer'
  return new NetworkError('unreachable', `${host} is out of reach (${code}). Check the connection and the proxy.`)
}

async function readBody(
  { headers, body }: HttpResponse,
  { url, maxBytes, remedy, onBytes }: Fetching,
): Promise<Uint8Array> {
  function check(bytes: number): void {
    if (bytes > maxBytes)
      throw new NetworkError('invalid', `The reply of ${url.host} is over the limit of ${maxBytes / 1e6} MB. ${remedy}`)
  }
  check(Number(headers['content-length']))
  const chunks: Uint8Array[] = []
  let received = 0
  for await (const chunk of body) {
    check((received += chunk.length))
    chunks.push(chunk)
    onBytes?.(received)
  }
  return new Uint8Array(Buffer.concat(chunks))
}
