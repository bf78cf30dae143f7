import { InputError, messageOf } from '../../core/common/errors'
import { encodeMessage } from '../../core/project/wire/codec'
import { CancelledError } from '../pool/job'
import { summarise } from '../session/summary'
import type { Backend } from './backend'
import { Call } from './call'
import type { Message } from './route'

const PROGRESS_INTERVAL_MS = 50

/** Answers one call as a stream of messages: its progress, the project if it changed, then its outcome. */
export function streamCall(
  backend: Backend,
  stop: AbortController,
  handle: (call: Call) => unknown,
): ReadableStream<Uint8Array> {
  let reading = true
  let lastProgress = { at: 0, stage: '' }

  function isDue({ stage }: { stage: string }): boolean {
    if (stage === lastProgress.stage && Date.now() - lastProgress.at < PROGRESS_INTERVAL_MS) return false
    lastProgress = { at: Date.now(), stage }
    return true
  }

  async function answer(stream: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    const send = (message: Message): void => {
      if (reading && (message.kind !== 'progress' || isDue(message))) stream.enqueue(encodeMessage(message))
    }
    const { revision } = backend.session
    const { preferences } = backend.profile
    const { offers } = backend.recovery
    try {
      const value = await handle(new Call(backend, stop.signal, send))
      // The page also hears of changes by its watch, but that is another stream and may arrive after the result.
      if (backend.session.revision !== revision) send({ kind: 'project', summary: summarise(backend.session) })
      if (backend.profile.preferences !== preferences || backend.recovery.offers !== offers) {
        send({ kind: 'app', state: backend.state })
      }
      send({ kind: 'result', value })
    } catch (error) {
      if (process.env.BEAMSCAPE_DEBUG && !(error instanceof InputError)) console.error(error)
      send(error instanceof CancelledError ? { kind: 'cancelled' } : { kind: 'error', message: messageOf(error) })
    }
    if (reading) stream.close()
    reading = false
  }

  return new ReadableStream({
    start: (stream) => void answer(stream),
    cancel() {
      reading = false
      stop.abort()
    },
  })
}
