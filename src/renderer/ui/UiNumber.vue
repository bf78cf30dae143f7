<script setup lang="ts" generic="T extends number | null">
import { computed, ref, watch } from 'vue'
import { clamp } from '../../core/common/math'
import { parseNumber } from './format'
import UiField from './UiField.vue'

const {
  min = -Infinity,
  max = Infinity,
  step = 1,
  digits = 6,
  unit = '',
  hint = undefined,
  help = undefined,
  empty = undefined,
  integer,
} = defineProps<{
  label: string
  unit?: string
  hint?: string
  help?: string
  min?: number
  max?: number
  /** What the arrow keys add. */
  step?: number
  /** The most decimals shown. */
  digits?: number
  integer?: boolean
  /** What an empty field means, such as "Automatic". With it, the value may be null. */
  empty?: string
  hideLabel?: boolean
  disabled?: boolean
}>()
const model = defineModel<T>({ required: true })

const shown = computed(() => (model.value === null ? '' : String(Number(model.value.toFixed(digits)))))
const text = ref(shown.value)
const error = ref<string>()
watch(shown, revert)

function revert(): void {
  text.value = shown.value
  error.value = undefined
}

function problemWith(value: number): string | undefined {
  if (!Number.isFinite(value)) return 'Enter a number.'
  if (integer && !Number.isInteger(value)) return 'Enter a whole number.'
  if (value < min) return `At least ${`${min} ${unit}`.trim()}.`
  return value > max ? `At most ${`${max} ${unit}`.trim()}.` : undefined
}

/** The model only ever gets a finished, valid entry. */
function commit(): void {
  // What is shown is rounded, so sending it back unchanged would move the value.
  if (text.value === shown.value) return revert()
  const value = empty !== undefined && text.value.trim() === '' ? null : parseNumber(text.value)
  error.value = value === null ? undefined : problemWith(value)
  if (!error.value) model.value = value as T
}

function nudge(direction: number): void {
  const from = parseNumber(text.value) || 0
  text.value = String(Number(clamp(from + direction * step, min, max).toFixed(digits)))
  commit()
}
</script>

<template>
  <UiField v-slot="{ control }" :label :hint :help :error :hide-label>
    <div class="entry">
      <input
        v-bind="control"
        v-model="text"
        class="control numeric"
        inputmode="decimal"
        autocomplete="off"
        :placeholder="empty"
        :disabled
        :aria-description="unit || undefined"
        :style="{ paddingRight: unit ? `${unit.length + 1.5}ch` : undefined }"
        @change="commit"
        @keydown.up.prevent="nudge(1)"
        @keydown.down.prevent="nudge(-1)"
        @keydown.esc="revert"
      />
      <span v-if="unit" class="unit help" aria-hidden="true">{{ unit }}</span>
    </div>
  </UiField>
</template>

<style scoped>
.entry {
  position: relative;
  display: flex;
  align-items: center;
}
.unit {
  position: absolute;
  right: 8px;
  pointer-events: none;
}
</style>
