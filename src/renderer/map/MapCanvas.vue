<script setup lang="ts">
import { useDevicePixelRatio } from '@vueuse/core'
import { useTemplateRef, watchPostEffect } from 'vue'
import type { Painter } from './draw-rasters'
import type { Viewport } from './viewport'

const props = defineProps<{ view: Viewport; painters: Painter[] }>()

const canvas = useTemplateRef('canvas')
const { pixelRatio } = useDevicePixelRatio()

// Whatever state the painters read is what redraws the canvas.
watchPostEffect(() => {
  const context = canvas.value?.getContext('2d')
  const [width, height] = [props.view.width, props.view.height].map((px) => Math.round(px * pixelRatio.value))
  if (!context || width * height === 0) return
  if (context.canvas.width !== width || context.canvas.height !== height)
    Object.assign(context.canvas, { width, height })
  context.clearRect(0, 0, width, height)
  for (const paint of props.painters) {
    context.save()
    context.scale(pixelRatio.value, pixelRatio.value)
    paint(context, props.view)
    context.restore()
  }
})
</script>

<template>
  <canvas ref="canvas" aria-hidden="true" />
</template>

<style scoped>
canvas {
  position: absolute;
  width: 100%;
  height: 100%;
  pointer-events: none;
}
</style>
