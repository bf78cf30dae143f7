import type { IncomingHttpHeaders } from 'node:http'

export interface HttpRequest {
  url: URL
  headers: Record<string, string>
  /** With one, it is a POST. */
  body?: string
  signal: AbortSignal
}

export interface HttpResponse {
  status: number
  headers: IncomingHttpHeaders
  /** Unpacked. It throws if the connection breaks or the request is aborted. */
  body: AsyncIterable<Uint8Array> | Uint8Array[]
}

/** Sends one request through the system's proxy, with no cookies and no cache, and follows no redirect. */
export type Transport = (request: HttpRequest) => Promise<HttpResponse>
