import { createMessageReader, encodeMessage } from '../../core/project/wire/codec'
import type { Message } from '../../main/api/route'
import { dispatchCommand } from './commands'
import { appState, project } from './state'

export interface CallOptions {
  signal?: AbortSignal
  onProgress?: (fraction: number, stage: string) => void
}

/** A call that failed. Its message is written for the user. */
export class ApiError extends Error {}

const cancellation = (): DOMException => new DOMException('Cancelled.', 'AbortError')

/** Whether a call ended because it was aborted, or because another project was opened. */
export const isCancelled = (error: unknown): boolean => error instanceof DOMException && error.name === 'AbortError'

const UNREACHABLE = 'Beamscape is no longer running behind this page. Start it again: unsaved work is offered back.'

/** The page's own query holds the browser host's token. */
function addressOf(path: string, query: Record<string, string> = {}): string {
  return `/api/${path}?${new URLSearchParams({ ...Object.fromEntries(new URLSearchParams(location.search)), ...query })}`
}

export async function post(path: string, query: Record<string, string>, init: RequestInit = {}): Promise<Response> {
  const response = await fetch(addressOf(path, query), { ...init, method: 'POST' }).catch((error: unknown) => {
    throw isCancelled(error) ? error : new ApiError(UNREACHABLE)
  })
  if (!response.ok) throw new ApiError(await response.text())
  return response
}

function download(id: string, name: string): void {
  Object.assign(document.createElement('a'), { href: addressOf(`download/${id}`), download: name }).click()
}

async function* messagesOf(response: Response): AsyncGenerator<Message> {
  const stream = (response.body as ReadableStream<Uint8Array>).getReader()
  const read = createMessageReader()
  for (;;) {
    const { value } = await stream.read().catch(() => ({ value: undefined }))
    if (!value) return
    yield* read(value) as Message[]
  }
}

async function answerOf(response: Response, { signal, onProgress }: CallOptions): Promise<unknown> {
  let outcome: Message | undefined
  for await (const message of messagesOf(response)) {
    if (message.kind === 'progress') {
      if (!signal?.aborted) onProgress?.(message.fraction, message.stage)
    } else if (message.kind === 'project') {
      if (message.summary.revision > (project.value?.revision ?? -1)) project.value = message.summary
    } else if (message.kind === 'app') appState.value = message.state
    else if (message.kind === 'command') dispatchCommand(message.command)
    else if (message.kind === 'download') download(message.id, message.name)
    else outcome = message
  }
  if (outcome?.kind === 'result') return outcome.value
  if (outcome?.kind === 'cancelled') throw cancellation()
  throw new ApiError(outcome?.kind === 'error' ? outcome.message : UNREACHABLE)
}

/** Sends one call and follows its stream. Aborting rejects at once, and stops the work in the main process. */
export function request(path: string, input: unknown, options: CallOptions = {}): Promise<unknown> {
  const { signal } = options
  if (signal?.aborted) return Promise.reject(cancellation())
  const call = crypto.randomUUID()
  const connection = new AbortController()
  const started = post(path, { call }, { body: encodeMessage({ input }), signal: connection.signal })
  const stop = (): Promise<Response> => {
    // A browser has only six connections to a host, and the cancellation may need this one.
    connection.abort()
    return post('cancel', { call })
  }
  return new Promise((resolve, reject) => {
    const cancel = (): void => {
      reject(cancellation())
      // Waits for the call to have begun, or the cancellation could overtake it.
      started.then(stop).catch(() => undefined)
    }
    signal?.addEventListener('abort', cancel)
    started
      .then((response) => answerOf(response, options))
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener('abort', cancel))
  })
}
