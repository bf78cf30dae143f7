<script setup lang="ts">
import { useEventListener } from '@vueuse/core'
import type { Coordinate } from 'ol/coordinate'
import type { FeatureLike } from 'ol/Feature'
import { never, primaryAction } from 'ol/events/condition'
import LineString from 'ol/geom/LineString'
import MultiPoint from 'ol/geom/MultiPoint'
import Polygon from 'ol/geom/Polygon'
import Draw from 'ol/interaction/Draw'
import type Style from 'ol/style/Style'
import { onUnmounted } from 'vue'
import { usePickStore } from '../stores'
import { UiButton, UiNotice } from '../ui'
import { useMapContext } from './map-context'
import { CORNER_LOOK, rulerStyles } from './ruler'
import { coordinateOf, INK, spotOf, stylesOf } from './shapes'

// Draws the outline or the ruler's line that is being asked for, with the pointer or the keys.

const { shape, hint } = defineProps<{ shape: 'polygon' | 'line'; hint: string }>()

const pick = usePickStore()
const { map, target } = useMapContext()
const outlineStyles = stylesOf({ colour: INK.tool, widthPx: 1.75, dash: [5, 4], filled: true })
const [cornerStyle] = stylesOf(CORNER_LOOK)
cornerStyle.setGeometry(() => new MultiPoint(pick.corners.map(coordinateOf)))

function style(feature: FeatureLike): Style[] {
  const geometry = feature.getGeometry()
  if (geometry instanceof Polygon) return [...outlineStyles, cornerStyle]
  return shape === 'line' && geometry instanceof LineString ? rulerStyles(geometry.getCoordinates().map(spotOf)) : []
}

const draw = new Draw({
  type: shape === 'polygon' ? 'Polygon' : 'LineString',
  condition: primaryAction,
  freehandCondition: never,
  snapTolerance: 8,
  stopClick: true,
  style,
})

/** A sketch ends with the pointer's place, and an outline then with its first corner again. */
const cornersOf = (geometry: Polygon | LineString): Coordinate[] =>
  geometry instanceof Polygon ? geometry.getCoordinates()[0].slice(0, -2) : geometry.getCoordinates().slice(0, -1)

const turn = pick.active?.turn
let sketch: Polygon | LineString | null = null

function noteCorners(): void {
  const corners = sketch ? cornersOf(sketch) : []
  if (corners.length !== pick.corners.length) pick.corners = corners.map(spotOf)
}

function append(corners: Coordinate[]): void {
  if (corners.length > 0) draw.appendCoordinates(corners)
}

draw.on('drawstart', ({ feature }) => (sketch = feature.getGeometry() as Polygon | LineString))
draw.on('drawabort', () => (sketch = null))
draw.on('drawend', () => pick.finish())
map.addInteraction(draw)
// It goes on where it was left for another view.
append(pick.corners.map(coordinateOf))
// After OpenLayers has had the click.
useEventListener('pointerup', () => pick.active?.turn === turn && noteCorners())

useEventListener(target, 'keydown', (event: KeyboardEvent) => {
  const [middle, last] = [map.getView().getCenter() as Coordinate, pick.corners.at(-1)]
  if (event.ctrlKey || event.metaKey || event.altKey) return
  if (event.key === 'Enter') pick.finish()
  else if (event.key === 'Backspace' || event.key === 'Delete') draw.removeLastPoint()
  else if (event.key === ' ') append(last?.x === middle[0] && last.y === middle[1] ? [] : [middle])
  else return
  if (pick.active) noteCorners()
  event.preventDefault()
})

onUnmounted(() => map.removeInteraction(draw))
</script>

<template>
  <UiNotice
    class="floating"
    role="status"
    title="Space adds a point at the cross, and Backspace takes the last one back."
  >
    {{ hint.replace(/\.?$/, '.') }}
    {{ pick.canFinish ? 'Enter finishes.' : `It takes ${shape === 'line' ? 'two points' : 'three corners'} or more.` }}
    <template #actions>
      <UiButton small :disabled="!pick.canFinish" @click="pick.finish()">Finish</UiButton>
      <UiButton small @click="pick.discard()">Cancel</UiButton>
    </template>
  </UiNotice>
</template>
