<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Point3 } from '../../core/world/types'
import { useProjectStore } from '../stores'
import { UiNumber } from '../ui'
import { AXES, transformOf } from './coordinates'

defineProps<{ label: string }>()
/** In the frame's metres. The fields show it in the survey's own coordinates. */
const position = defineModel<Point3>({ required: true })

const project = useProjectStore()
const own = computed(() => transformOf(project.frame).toOwn(position.value.x, position.value.y))
const error = ref('')

function setAxis(axis: number, value: number): void {
  const [a, b] = axis === 0 ? [value, own.value[1]] : [own.value[0], value]
  const { x, y } = transformOf(project.frame).fromOwn(a, b)
  error.value = Number.isFinite(x + y) ? '' : 'That is on the other side of the Earth from the survey.'
  if (!error.value) position.value = { x, y, z: position.value.z }
}
</script>

<template>
  <div class="stack position" role="group" :aria-label="label">
    <div class="columns">
      <UiNumber
        v-for="(axis, index) in AXES[project.frame.kind]"
        :key="axis.label"
        v-bind="axis"
        :model-value="own[index]"
        @update:model-value="setAxis(index, $event)"
      />
    </div>
    <p v-if="error" class="help error" role="alert">{{ error }}</p>
    <UiNumber
      label="Height"
      unit="m"
      hint="Above the ground."
      :min="0"
      :max="20000"
      :digits="1"
      :model-value="position.z"
      @update:model-value="position = { ...position, z: $event }"
    />
  </div>
</template>

<style scoped>
.position {
  gap: 8px;
}
.columns {
  gap: 6px;
  font-size: 12px;
}
/* A longitude to six places needs the room. */
.columns :deep(input) {
  padding-right: 2ch !important;
  padding-left: 6px;
  letter-spacing: -0.02em;
}
.error {
  color: var(--danger);
}
</style>
