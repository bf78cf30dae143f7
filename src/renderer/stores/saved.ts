import { ref, watch, type Ref } from 'vue'
import type { z } from 'zod'
import type { JsonObject } from '../../core/project/types'
import { api, project } from '../api'

type Part = 'view' | 'plan'

/** Changes this close together, such as a held arrow key, make one undo step. */
const SETTLE_MS = 350

/** True during a drag, which becomes one undo step when it ends. */
export const dragging = ref(false)

/** The page's copy of the project's `view` and `plan`. It runs ahead of the main process until it is flushed. */
let parts: Record<Part, JsonObject> & { restored: number } = { view: {}, plan: {}, restored: -1 }
let pending: { undoLabel: string | null } | null = null
let timer: number | undefined
let sending: Promise<unknown> = Promise.resolve()

function currentParts(): typeof parts {
  const { view, plan, restored } = project.value
  if (restored !== parts.restored) [parts, pending] = [{ view, plan, restored }, null]
  return parts
}

/** Resolves once the main process holds everything the page has changed. Call it before saving or undoing. */
export function flushSaved(): Promise<unknown> {
  clearTimeout(timer)
  const change = { ...currentParts(), ...pending }
  // A lost connection has its own banner.
  if (pending) sending = sending.then(() => api.project.setView(change)).catch(() => undefined)
  pending = null
  return sending
}

function flushSoon(): void {
  clearTimeout(timer)
  if (!dragging.value) timer = window.setTimeout(flushSaved, SETTLE_MS)
}

watch(dragging, (held) => (held ? clearTimeout(timer) : void flushSaved()), { flush: 'post' })

export interface SavedOptions<T> {
  part?: Part
  /** A key that changes gives another value. */
  key: () => string
  /** What the file holds is checked, and replaced by `initial` if it does not pass. */
  schema: z.ZodType<T>
  initial: () => T
  /** Without one, a change is neither an undo step nor unsaved work. */
  undoLabel?: string
  /** Undo and redo leave it as the user has it, as they must where the map looks. */
  outlastsUndo?: boolean
}

export function readSaved<T>({ part = 'view', key, schema, initial }: SavedOptions<T>): T {
  return schema.safeParse(currentParts()[part][key()]).data ?? initial()
}

/** A deeply reactive value that is kept in the project, and follows open, undo and redo. */
export function useSaved<T>(options: SavedOptions<T>): Ref<T> {
  const { part = 'view', key, undoLabel = null } = options
  const value = ref() as Ref<T>
  let known: string

  function load(): void {
    const loaded = readSaved(options)
    known = JSON.stringify(loaded)
    if (known !== JSON.stringify(value.value)) value.value = loaded
  }

  function store(json: string): void {
    if (json === known) return
    known = json
    const current = currentParts()
    current[part] = { ...current[part], [key()]: JSON.parse(json) }
    pending = { undoLabel: undoLabel ?? pending?.undoLabel ?? null }
    flushSoon()
  }

  watch(
    [key, () => project.value.opened, () => project.value.restored],
    ([now, opened], [before, openedBefore]) => {
      if (!options.outlastsUndo || now !== before || opened !== openedBefore) return load()
      known = JSON.stringify(readSaved(options))
      store(JSON.stringify(value.value))
    },
    { immediate: true, flush: 'sync' },
  )
  watch(() => JSON.stringify(value.value), store)
  return value
}
