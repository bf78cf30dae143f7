import type { MiddlewareHandler } from 'hono'
import { timingSafeEqual } from 'node:crypto'

function isToken(given: string, token: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(token)]
  return a.length === b.length && timingSafeEqual(a, b)
}

/**
 * Lets in only the page that was opened at the printed address.
 * Host stops DNS rebinding, Origin stops other sites' requests, and the token stops the machine's other users.
 * The token is not a cookie, because a browser sends cookies to every port of a host.
 */
export const guardLoopback =
  (token: string): MiddlewareHandler =>
  async (c, next) => {
    // Any port, since an SSH tunnel may use another than ours.
    const host = c.req.header('Host') ?? ''
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host)) return c.text('Beamscape answers on 127.0.0.1 only.', 403)
    const origin = c.req.header('Origin')
    if (origin !== undefined && origin !== `http://${host}`) return c.text('Other sites may not call Beamscape.', 403)
    // The page's scripts, styles and fonts are the published code, and a module can't add a token to its imports.
    if (!c.req.path.startsWith('/assets/') && !isToken(c.req.query('token') ?? '', token)) {
      return c.text('Open the whole address that Beamscape printed, with its token. Each launch has a new one.', 401)
    }
    return next()
  }
