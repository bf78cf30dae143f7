<script setup lang="ts">
import { computed, shallowRef } from 'vue'
import type { PanelRoom } from '../stores/panels'

const { room, edge } = defineProps<{
  label: string
  room: PanelRoom
  /** The edge of its panel that it lies on. */
  edge: 'left' | 'right' | 'top'
}>()

const STEP_PX = 16
/** A panel that is dragged to under this share of its least size folds. */
const FOLDING_SHARE = 0.6
const KEYS = { left: ['ArrowRight', 'ArrowLeft'], right: ['ArrowLeft', 'ArrowRight'], top: ['ArrowDown', 'ArrowUp'] }

const shownPx = computed(() => (room.folded ? 0 : room.sizePx))
/** Where a drag began, and the size that a fold by dragging leaves for the panel to come back with. */
const held = shallowRef<{ atPx: number; fromPx: number; sizePx: number } | null>(null)

/** The pointer's place, counted the way that the panel grows. */
const outwardPx = ({ clientX, clientY }: PointerEvent): number =>
  ({ left: -clientX, right: clientX, top: -clientY })[edge]

function onDown(event: PointerEvent): void {
  if (event.button !== 0) return
  const splitter = event.currentTarget as HTMLElement
  splitter.setPointerCapture(event.pointerId)
  held.value = { atPx: outwardPx(event), fromPx: shownPx.value, sizePx: room.sizePx }
}

function onMove(event: PointerEvent): void {
  if (!held.value) return
  const wantedPx = held.value.fromPx + outwardPx(event) - held.value.atPx
  if (wantedPx >= FOLDING_SHARE * room.minPx) return room.resize(wantedPx)
  if (room.folded) return
  room.resize(held.value.sizePx)
  room.fold(true)
}

function onKey(event: KeyboardEvent): void {
  const [shrink, grow] = KEYS[edge]
  const stepPx = event.shiftKey ? 4 * STEP_PX : STEP_PX
  const actions: Partial<Record<string, () => unknown>> = {
    [shrink]: () => room.folded || room.resize(room.sizePx - stepPx),
    [grow]: () => (room.folded ? room.fold(false) : room.resize(room.sizePx + stepPx)),
    Home: () => room.resize(room.minPx),
    End: () => room.resize(room.maxPx),
    Enter: () => room.fold(),
    0: () => room.resize(null),
  }
  const action = actions[event.key]
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return
  event.preventDefault()
  event.stopPropagation()
  action()
}
</script>

<!-- WAI-ARIA's window splitter. Its panel must be positioned. -->
<template>
  <div
    :class="['splitter', edge, { held }]"
    role="separator"
    tabindex="0"
    title="Drag to resize, or double-click for the usual size"
    :aria-label="label"
    :aria-orientation="edge === 'top' ? 'horizontal' : 'vertical'"
    :aria-valuemin="0"
    :aria-valuemax="room.maxPx"
    :aria-valuenow="shownPx"
    :aria-valuetext="room.folded ? 'Folded' : `${shownPx} pixels`"
    @pointerdown.prevent="onDown"
    @pointermove="onMove"
    @lostpointercapture="held = null"
    @dblclick="room.resize(null)"
    @keydown="onKey"
  />
</template>

<style scoped>
.splitter {
  position: absolute;
  z-index: 5;
  outline: none;
  touch-action: none;
}
.left,
.right {
  inset-block: 0;
  width: 7px;
  padding: 0 2px;
  cursor: col-resize;
}
.left {
  left: -4px;
}
.right {
  right: -5px;
}
.top {
  inset: -4px 0 auto;
  height: 7px;
  padding: 2px 0;
  cursor: row-resize;
}
.splitter:is(:hover, :focus-visible, .held) {
  background: var(--accent) content-box;
}
</style>
