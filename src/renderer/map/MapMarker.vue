<script setup lang="ts">
import { computed } from 'vue'
import { useMapStore } from '../stores'
import { dragging } from '../stores/saved'
import { followDrag } from './drag'
import { isSelected, type Marker } from './markers'
import { ARROWS, shifted, toPixel, type Spot, type Viewport } from './viewport'

const props = defineProps<{ marker: Marker; view: Viewport }>()

const map = useMapStore()
const pixel = computed(() => toPixel(props.view, props.marker.at))
const hint = computed(() => (props.marker.move ? ': drag it, or use the arrow keys' : ''))

function select(): void {
  map.selection = { kind: props.marker.kind, index: props.marker.index }
}

function moveBy(from: Spot, byPx: Spot): void {
  props.marker.move?.({ ...shifted(from, byPx, props.view.metresPerPx), z: props.marker.at.z })
}

function onPress(press: PointerEvent): void {
  if (press.button !== 0 || !props.marker.move) return
  const from = { ...props.marker.at }
  select()
  followDrag(press, {
    move: (byPx) => {
      dragging.value = true
      moveBy(from, byPx)
    },
    end: () => (dragging.value = false),
  })
}

function onKey(event: KeyboardEvent): void {
  const { marker } = props
  const step = event.shiftKey ? 10 : 1
  const arrow = ARROWS[event.key]
  const climb = { PageUp: 1, PageDown: -1 }[event.key]
  if (arrow) moveBy(marker.at, { x: 4 * step * arrow.x, y: 4 * step * arrow.y })
  else if (climb) marker.move?.({ x: marker.at.x, y: marker.at.y, z: Math.max(0, marker.at.z + climb * step) })
  else if (event.key === 'Delete' || event.key === 'Backspace') marker.remove?.()
  else return
  event.preventDefault()
}
</script>

<template>
  <button
    type="button"
    :class="['marker', marker.kind, { selected: isSelected(marker, map.selection), movable: marker.move }]"
    :style="{ translate: `${pixel.x}px ${pixel.y}px` }"
    :aria-label="`${marker.name} marker`"
    :title="marker.name + hint"
    @pointerdown="onPress"
    @focus="select"
    @click="(select(), marker.choose?.())"
    @keydown="onKey"
  >
    <component :is="marker.icon" v-if="marker.icon" :size="marker.kind === 'site' ? 17 : 13" aria-hidden="true" />
    <template v-else>{{ marker.index + 1 }}</template>
    <span v-if="marker.caption" class="caption" aria-hidden="true">{{ marker.caption }}</span>
  </button>
</template>

<style scoped>
/* Markers lie on the palette, not on the theme, so they keep their colours in both themes. */
.marker {
  --size: 24px;
  position: absolute;
  top: calc(var(--size) / -2);
  left: calc(var(--size) / -2);
  display: grid;
  place-items: center;
  width: var(--size);
  height: var(--size);
  padding: 0;
  border: 2px solid #fff;
  border-radius: 50%;
  background: #10151c;
  box-shadow: 0 1px 5px rgb(0 0 0 / 55%);
  color: #fff;
  font-size: 11px;
  font-weight: 700;
  cursor: pointer;
  touch-action: none;
}
.movable {
  cursor: grab;
}
.movable:active {
  cursor: grabbing;
}
.selected {
  box-shadow:
    0 0 0 4px rgb(255 255 255 / 40%),
    0 1px 7px 2px rgb(0 0 0 / 55%);
}
.marker:focus-visible {
  outline-offset: 4px;
}
.site {
  --size: 32px;
  background: #d92d20;
}
.base {
  --size: 28px;
  border-radius: 7px;
}
.ue {
  background: #0b6aa8;
}
.candidate {
  background: #b54708;
}
.waypoint {
  --size: 22px;
  background: #a3247a;
}
.caption {
  position: absolute;
  top: -8px;
  left: 19px;
  min-width: 16px;
  padding: 0 3px;
  border-radius: 8px;
  background: #10151c;
  line-height: 16px;
}
</style>
