import { computed, onScopeDispose, shallowReactive, watch } from 'vue'
import { messageOf } from '../../core/common/errors'
import { ITEM_KINDS } from '../../core/project/items'
import { isCancelled, project, type CallOptions } from '../api'

/** Long work that shows its progress and can be cancelled. */
export interface Task {
  readonly label: string
  running: boolean
  fraction: number
  stage: string
  /** Why the last run failed. */
  error: string | null
  /** Supersedes the run before. Gives undefined if the work failed or was cancelled. */
  run<T>(work: (call: CallOptions) => Promise<T>): Promise<T | undefined>
  cancel(): void
}

const tasks = shallowReactive(new Set<Task>())

export const runningTasks = computed(() => [...tasks].filter((task) => task.running))

function createTask(label: string): Task {
  let current: AbortController | null = null
  const task: Task = shallowReactive({
    label,
    running: false,
    fraction: 0,
    stage: '',
    error: null,
    cancel: () => current?.abort(),
    async run<T>(work: (call: CallOptions) => Promise<T>): Promise<T | undefined> {
      current?.abort()
      const own = (current = new AbortController())
      Object.assign(task, { running: true, fraction: 0, stage: '', error: null })
      const onProgress = (fraction: number, stage: string): unknown => Object.assign(task, { fraction, stage })
      try {
        const result = await work({ signal: own.signal, onProgress })
        return own.signal.aborted ? undefined : result
      } catch (error) {
        if (!own.signal.aborted && !isCancelled(error)) task.error = messageOf(error)
        return undefined
      } finally {
        if (current === own) task.running = false
      }
    },
  })
  tasks.add(task)
  return task
}

const named = new Map<string, Task>()

/** There is one task for each label, so work goes on when the panel that began it closes. */
export function useTask(label: string): Task {
  const task = named.get(label) ?? createTask(label)
  named.set(label, task)
  return task
}

watch(
  () => project.value?.opened,
  () => named.forEach((task) => (task.error = null)),
)

export interface Query<Output> {
  data: Output | null
  running: boolean
  error: string | null
  retry(): void
}

/** Changes when the input does, or the content of an item whose id it holds. */
function keyOf(input: unknown): { input: string; items: string } {
  const text = JSON.stringify(input)
  const items = ITEM_KINDS.flatMap((kind) => [...project.value[kind]]).filter(({ id }) => text.includes(id))
  return { input: text, items: items.map(({ id, revision }) => id + revision).join() }
}

/** An answer that follows its input. It is kept while a new one is fetched, unless it was about other items. */
export function useQuery<Input, Output>(
  label: string,
  inputOf: () => Input | null | undefined,
  fetch: (input: Input, call: CallOptions) => Promise<Output>,
): Query<Output> {
  const task = createTask(label)
  const query = shallowReactive<Query<Output>>({ data: null, running: false, error: null, retry: () => void load() })
  let loads = 0

  async function load(): Promise<void> {
    const own = ++loads
    const input = inputOf() ?? null
    Object.assign(query, { running: input !== null, error: null }, input === null && { data: null })
    if (input === null) return task.cancel()
    const answer = await task.run(async (call) => ({ data: await fetch(input, call) }))
    if (own !== loads) return
    const error = answer ? null : (task.error ?? `${label} was cancelled.`)
    Object.assign(query, { data: answer?.data ?? null, running: false, error })
  }

  const key = computed(() => keyOf(inputOf() ?? null))
  watch(
    [() => key.value.items, () => key.value.input],
    ([items], [itemsBefore]) => {
      if (items !== itemsBefore) query.data = null
      void load()
    },
    { immediate: true },
  )
  onScopeDispose(() => {
    task.cancel()
    tasks.delete(task)
  })
  return query
}
