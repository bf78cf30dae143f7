import { computed, onScopeDispose, shallowReactive, watch } from 'vue'
import { messageOf } from '../../core/common/errors'
import { clamp } from '../../core/common/math'
import type { MapRequest, RadioMap } from '../../core/plan/maps/types'
import { api, isCancelled, type ModelSummary } from '../api'
import { dragging } from './saved'
import { useTask, type Task } from './tasks'

/** The coarse map's size adapts so that it takes about this long, whatever the model and the machine. */
const COARSE_MS = 45
const COARSE_PIXELS = { least: 10, first: 32, most: 96 }
/** A drag that rests this long gets its sharp map. */
const REST_MS = 250

export interface LiveMap {
  result: RadioMap | null
  /** False while `result` is the coarse map, or still that of an earlier request. */
  sharp: boolean
  error: string | null
  task: Task
  retry(): void
}

/** The map of a model that follows a request: coarse at once, then sharp. */
export function useLiveMap(
  label: string,
  modelOf: () => ModelSummary | undefined,
  requestOf: () => MapRequest | null,
): LiveMap {
  const task = useTask(label)
  const live = shallowReactive<LiveMap>({ result: null, sharp: false, error: null, task, retry: () => update(true) })
  const modelKey = computed(() => `${modelOf()?.id} ${modelOf()?.revision}`)
  let coarsePixels = COARSE_PIXELS.first
  let coarseBusy = false
  let changes = 0
  let restTimer: number | undefined

  function input(): { modelId: string; request: MapRequest } | null {
    const [model, request] = [modelOf(), requestOf()]
    return model && request ? { modelId: model.id, request: JSON.parse(JSON.stringify(request)) } : null
  }

  async function sharpen(): Promise<void> {
    const [asked, own] = [input(), changes]
    const result = asked && (await task.run((call) => api.maps.compute(asked, call)))
    if (own !== changes) return
    if (result) Object.assign(live, { result, sharp: true })
    else live.error = task.error ?? 'The sharp map was cancelled.'
  }

  /** One coarse map is asked for at a time, always for the newest position, so a fast drag builds no queue. */
  async function sketch(): Promise<void> {
    const [asked, own, ofModel] = [input(), changes, modelKey.value]
    if (!asked || coarseBusy) return
    coarseBusy = true
    const started = performance.now()
    try {
      const request = { ...asked.request, resolutionM: null, pixelsAcross: Math.round(coarsePixels) }
      const result = await api.maps.compute({ ...asked, request })
      const factor = clamp(Math.sqrt(COARSE_MS / (performance.now() - started)), 0.25, 1.2)
      coarsePixels = clamp(coarsePixels * factor, COARSE_PIXELS.least, COARSE_PIXELS.most)
      if (ofModel === modelKey.value && !live.sharp) live.result = result
      if (own === changes) restTimer = window.setTimeout(sharpen, dragging.value ? REST_MS : 0)
    } catch (error) {
      if (own === changes && !isCancelled(error)) Object.assign(live, { result: null, error: messageOf(error) })
    }
    coarseBusy = false
    if (own !== changes) void sketch()
  }

  function stop(): void {
    changes++
    clearTimeout(restTimer)
    task.cancel()
  }

  function update(coarseFirst: boolean): void {
    stop()
    Object.assign(live, { sharp: false, error: null })
    if (input()) void (coarseFirst ? sketch() : sharpen())
  }

  watch(
    [modelKey, () => JSON.stringify({ ...requestOf(), thresholdDbm: null }), () => requestOf()?.thresholdDbm],
    ([model, geometry], [modelBefore, geometryBefore]) => {
      if (model !== modelBefore) live.result = null
      // A new threshold changes only the coverage probability, so the sharp map stays up meanwhile.
      update(!live.sharp || model !== modelBefore || geometry !== geometryBefore)
    },
    { immediate: true },
  )
  onScopeDispose(() => {
    stop()
    modelOf = () => undefined
  })
  return live
}
