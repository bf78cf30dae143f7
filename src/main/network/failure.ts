import { InputError } from '../../core/common/errors'
import type { HttpResponse } from './transport'

/** `unasked`: the user has not allowed it. `invalid`: it answered, but not with what was asked for. */
export type FailureKind = 'unasked' | 'unreachable' | 'slow' | 'refused' | 'busy' | 'invalid'

export class NetworkError extends InputError {
  constructor(
    readonly kind: FailureKind,
    message: string,
    /** How long the server asked to be left alone. */
    readonly waitMs = 0,
  ) {
    super(message)
  }
}

const MAX_WAIT_MS = 3_600_000

export const durationText = (ms: number): string =>
  ms < 120_000 ? `${Math.ceil(ms / 1000)} s` : `${Math.ceil(ms / 60_000)} minutes`

/** Retry-After is in seconds, or is a date. */
function waitOf(retryAfter = ''): number {
  const waitMs = /^\d+$/.test(retryAfter) ? 1000 * Number(retryAfter) : Date.parse(retryAfter) - Date.now()
  return waitMs > 0 ? Math.min(waitMs, MAX_WAIT_MS) : 0
}

/** What a reply that brings no content means. */
export function failureOf(host: string, { status, headers }: Omit<HttpResponse, 'body'>): NetworkError {
  if ([429, 502, 503, 504].includes(status)) {
    const waitMs = waitOf(headers['retry-after'])
    const state = status === 429 ? 'has had too many requests from you' : 'is busy or down'
    const when = waitMs > 0 ? durationText(waitMs) : 'a minute'
    return new NetworkError('busy', `${host} ${state} (HTTP ${status}). Try again in ${when}.`, waitMs)
  }
  if (status === 407) return new NetworkError('refused', `The proxy wants a login before it will reach ${host}.`)
  if ([401, 402, 403, 406, 418, 451].includes(status))
    return new NetworkError(
      'refused',
      `${host} refused the request (HTTP ${status}). Check its address, its key and its terms.`,
    )
  const remedy = status >= 500 ? 'Try again later.' : 'Check its address.'
  return new NetworkError('invalid', `${host} answered with an error (HTTP ${status}). ${remedy}`)
}
