import { useDebounceFn, useWindowSize } from '@vueuse/core'
import { defineStore } from 'pinia'
import { reactive } from 'vue'
import { clamp } from '../../core/common/math'
import type { Panel, PanelName } from '../../core/project/wire/panels'
import { api, appState } from '../api'

/** The least and the usual size in pixels, and the shares of the window that a panel usually takes and at most. */
const ROOM: Record<PanelName, { minPx: number; usualPx: [number, number]; usualShare: number; mostShare: number }> = {
  steps: { minPx: 280, usualPx: [300, 360], usualShare: 0.24, mostShare: 0.33 },
  inspector: { minPx: 210, usualPx: [230, 300], usualShare: 0.19, mostShare: 0.24 },
  profile: { minPx: 150, usualPx: [184, 280], usualShare: 0.255, mostShare: 0.45 },
}
const SAVE_AFTER_MS = 250

export interface PanelRoom {
  /** Within its limits, whatever the window that it was set in. */
  readonly sizePx: number
  readonly minPx: number
  readonly maxPx: number
  readonly folded: boolean
  /** Null goes back to the usual size. */
  resize(sizePx: number | null): void
  fold(folded?: boolean): void
}

/** The panels around the map. They are the user's and not the project's, so the profile keeps them. */
export const usePanelsStore = defineStore('panels', () => {
  const { width, height } = useWindowSize()

  function roomOf(name: PanelName): PanelRoom {
    const { minPx, usualPx, usualShare, mostShare } = ROOM[name]
    const windowPx = name === 'profile' ? height : width
    const panel = reactive<Panel>({ sizePx: null, folded: false, ...appState.value.panels[name] })
    // A lost connection has its own banner.
    const save = (): unknown => api.app.setPanel({ name, panel: { ...panel } }).catch(() => undefined)
    const saveSoon = useDebounceFn(save, SAVE_AFTER_MS)
    const maxPx = (): number => Math.max(usualPx[0], Math.round(mostShare * windowPx.value))
    return {
      minPx,
      get maxPx() {
        return maxPx()
      },
      get sizePx() {
        return Math.round(clamp(panel.sizePx ?? clamp(usualShare * windowPx.value, ...usualPx), minPx, maxPx()))
      },
      get folded() {
        return panel.folded
      },
      resize(sizePx) {
        Object.assign(panel, { sizePx: sizePx === null ? null : clamp(sizePx, minPx, maxPx()), folded: false })
        void saveSoon()
      },
      fold(folded = !panel.folded) {
        if (folded === panel.folded) return
        panel.folded = folded
        save()
      },
    }
  }

  return { steps: roomOf('steps'), inspector: roomOf('inspector'), profile: roomOf('profile') }
})
