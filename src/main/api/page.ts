import { Hono, type Context } from 'hono'
import { getMimeType } from 'hono/utils/mime'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'

/** Scripts come from the app alone, and nothing is evaluated or fetched. ECharts and reka-ui write inline styles. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')

export const SECURITY_HEADERS = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
}

/** The built page. An asset's name has no separator, so it can't lead out of the folder. */
export function createPage(folder: string): Hono {
  async function serve(c: Context, file: string): Promise<Response> {
    const content = await readFile(join(folder, file)).catch(() => null)
    if (!content) return c.notFound()
    return c.body(content, 200, { 'Content-Type': getMimeType(file) ?? 'application/octet-stream' })
  }
  return new Hono()
    .get('/', (c) => serve(c, 'index.html'))
    .get('/assets/:name{[\\w-][\\w.-]*}', (c) => serve(c, join('assets', c.req.param('name'))))
}
