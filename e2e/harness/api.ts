import type { Page } from '@playwright/test'
import { createMessageReader, encodeMessage } from '../../src/core/project/wire/codec'
import type { Message } from '../../src/main/api/route'

/** Calls a route from inside the page, to set up a state quickly or to read one exactly. The page follows the change. */
export async function callApi(page: Page, path: string, input?: unknown) {
  const { status, bytes } = await page.evaluate(
    async ([path, body]) => {
      const response = await fetch(`/api/${path}${location.search}`, { method: 'POST', body })
      return { status: response.status, bytes: new Uint8Array(await response.arrayBuffer()) }
    },
    [path, encodeMessage({ input })] as const,
  )
  if (status !== 200) throw new Error(`${status} ${new TextDecoder().decode(bytes)}`)
  const outcome = createMessageReader()(bytes).at(-1) as Message
  if (outcome.kind !== 'result') throw new Error(outcome.kind === 'error' ? outcome.message : outcome.kind)
  return outcome.value
}
