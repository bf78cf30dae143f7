import { Hono } from 'hono'
import { bodyLimit } from 'hono/body-limit'
import { firstIssue } from '../../core/common/schema'
import { decodeMessage } from '../../core/project/wire/codec'
import type { Backend } from './backend'
import { createPage, SECURITY_HEADERS } from './page'
import { streamCall } from './respond'
import type { Route } from './route'
import { routes } from './routes'
import { createTransfers } from './transfers'

/** The largest input is a chart's picture. Files go by handle. */
const MAX_INPUT_BYTES = 64 * 2 ** 20

function decodeInput(body: ArrayBuffer): { input?: unknown } | null {
  try {
    return decodeMessage(body) as { input?: unknown }
  } catch {
    return null
  }
}

/** The page and its API, as `Request → Response`. Each host mounts this behind its own guard. */
export function createApp(backend: Backend, pageFolder: string): Hono {
  const app = new Hono()
  const running = new Map<string, AbortController>()

  app.use(async (c, next) => {
    await next()
    for (const [name, value] of Object.entries(SECURITY_HEADERS)) c.res.headers.set(name, value)
  })

  for (const [group, members] of Object.entries<Record<string, Route>>(routes)) {
    for (const [name, route] of Object.entries(members)) {
      app.post(`/api/${group}/${name}`, bodyLimit({ maxSize: MAX_INPUT_BYTES }), async (c) => {
        const message = decodeInput(await c.req.arrayBuffer())
        if (!message) return c.text('The request is not a message.', 400)
        const input = route.input.safeParse(message.input)
        if (!input.success) return c.text(firstIssue(input.error), 400)
        const id = c.req.query('call') ?? ''
        const stop = new AbortController()
        running.set(id, stop)
        const stream = streamCall(backend, stop, async (call) => {
          try {
            return await route.handle(input.data, call)
          } finally {
            running.delete(id)
          }
        })
        return c.body(stream, 200, { 'Content-Type': 'application/octet-stream' })
      })
    }
  }

  // Electron doesn't tell a protocol handler that a request was aborted, so the page says so itself.
  app.post('/api/cancel', (c) => {
    running.get(c.req.query('call') ?? '')?.abort()
    return c.text('')
  })

  return app.route('/api', createTransfers(backend.files)).route('/', createPage(pageFolder))
}
