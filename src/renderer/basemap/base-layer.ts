import { intersects } from 'ol/extent'
import TileLayer from 'ol/layer/Tile'
import type OlMap from 'ol/Map'
import { transformExtent } from 'ol/proj'
import type XYZ from 'ol/source/XYZ'
import { computed, onScopeDispose, shallowReactive, watch, type Ref } from 'vue'
import { messageOf } from '../../core/common/errors'
import { isAllowed } from '../../core/project/wire/consent'
import { tilePixelM, type Tile } from '../../core/world/open/tiles'
import type { LatLon } from '../../core/world/types'
import type { BaseMapTile } from '../../main/network/network'
import { api, appState } from '../api'
import { isDark } from '../ui/theme'
import { baseMap, isAwake } from './state'
import { requestTile } from './tile-queue'
import { tilePicture, tileSource } from './tile-source'

/** With tiles asked for and none answered for this long, the server is called slow. */
const SLOW_MS = 4000
/** Zoomed out further than this from a file's coarsest tiles, a window would need hundreds of them. */
const MOST_SHRINKING = 4

export interface BaseLayerStatus {
  /** Why the last tile that failed did. */
  trouble: BaseMapTile['trouble']
  isSlow: boolean
  /** The source has no tiles for what is in view. */
  isBlank: boolean
  loading: number
}

/** Keeps the chosen base map under a map's layers, for as long as the calling component lasts. */
export function useBaseLayer(
  map: OlMap,
  place: LatLon,
): { status: BaseLayerStatus; allowed: Ref<boolean>; retry(): Promise<void> } {
  const layer = new TileLayer<XYZ>({ className: 'base-map' })
  map.getLayers().insertAt(0, layer)
  const status = shallowReactive<BaseLayerStatus>({ trouble: null, isSlow: false, isBlank: false, loading: 0 })
  const allowed = computed(() => {
    const host = baseMap.value?.host ?? null
    return host === null || isAllowed(appState.value.network.consents, host, place)
  })
  let round = new AbortController()
  let [reloads, slowTimer] = [0, 0]
  /** Since the map last moved. */
  let answers = { found: 0, missing: 0 }

  function watchPace(): void {
    clearTimeout(slowTimer)
    status.isSlow = false
    if (status.loading > 0) slowTimer = window.setTimeout(() => (status.isSlow = true), SLOW_MS)
  }

  async function load(tile: Tile): Promise<HTMLCanvasElement | null> {
    const [chosen, { signal }] = [baseMap.value, round]
    if (!chosen) return null
    if (status.loading++ === 0) watchPace()
    try {
      const asking = { id: chosen.id, tile, place, keptOnly: !isAwake.value }
      const { picture, trouble } = await requestTile(asking, { signal })
      if (trouble) status.trouble = trouble
      else answers[picture ? 'found' : 'missing']++
      const theme = chosen.isStreetMap ? (isDark.value ? 'dark' : 'light') : null
      return picture && (await tilePicture(tile, picture, theme))
    } catch (error) {
      if (!signal.aborted) status.trouble = { kind: 'invalid', message: messageOf(error) }
      return null
    } finally {
      status.loading--
      watchPace()
      if (status.loading === 0) judgeView()
    }
  }

  function isOutsideFile(): boolean {
    const extent = layer.getSource()?.getTileGrid()?.getExtent()
    const view = map.getView()
    if (!extent || !baseMap.value?.boundsDeg || !view.isDef()) return false
    const shown = transformExtent(view.calculateExtent(), view.getProjection(), 'EPSG:3857')
    return !intersects(extent, shown) || (view.getResolution() ?? 0) >= layer.getMaxResolution()
  }

  function judgeView(): void {
    status.isBlank = isOutsideFile() || (answers.missing > 0 && answers.found === 0)
  }

  function begin(): void {
    round.abort()
    round = new AbortController()
    answers = { found: 0, missing: 0 }
    Object.assign(status, { trouble: null, isBlank: false })
  }

  /** The old tiles stay on the screen until the new ones have come. */
  function reload(): void {
    begin()
    layer.getSource()?.setUrl(`{z}/{x}/{y}#${++reloads}`)
  }

  watch(
    () => JSON.stringify(baseMap.value),
    () => {
      begin()
      const chosen = baseMap.value
      layer.setSource(chosen && tileSource(chosen, load))
      layer.setVisible(chosen !== null)
      layer.setMaxResolution(MOST_SHRINKING * tilePixelM(place.latDeg, chosen?.minZoom ?? 0))
      judgeView()
    },
    { immediate: true },
  )
  watch(isDark, () => baseMap.value?.isStreetMap && reload())
  // Tiles that are still on their way were asked for before the change.
  watch(
    () => isAwake.value && allowed.value,
    (mayAsk) => mayAsk && (status.trouble || status.loading > 0) && reload(),
  )
  map.on('movestart', () => (answers = { found: 0, missing: 0 }))
  map.on('moveend', () => {
    // Main leaves a failing host alone for a while, so this costs the host nothing until then.
    if (status.trouble && !['unasked', 'invalid'].includes(status.trouble.kind)) reload()
    judgeView()
  })
  onScopeDispose(() => {
    round.abort()
    clearTimeout(slowTimer)
  })

  async function retry(): Promise<void> {
    isAwake.value = true
    await api.network.resume()
    reload()
  }
  return { status, allowed, retry }
}
