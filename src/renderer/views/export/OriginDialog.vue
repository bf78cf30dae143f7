<script setup lang="ts">
import { reactive } from 'vue'
import { FORMATS } from '../../../core/present/export/types'
import { UiButton, UiDialog, UiNumber } from '../../ui'
import { useExporting } from './exporting'

const exporting = useExporting()
const typed = reactive<{ latDeg: number | null; lonDeg: number | null }>({ latDeg: null, lonDeg: null })

function confirm(): void {
  const [{ latDeg, lonDeg }, { waiting }] = [typed, exporting]
  if (latDeg === null || lonDeg === null || !waiting) return
  exporting.origin = { latDeg, lonDeg }
  void exporting.saveOrAsk(waiting.what, waiting.format)
}
</script>

<template>
  <UiDialog
    v-if="exporting.waiting"
    open
    title="Where is this survey?"
    :description="`${FORMATS[exporting.waiting.format].label} needs a place on Earth, and this survey is in local metres. Say where its x = 0, y = 0 lies; y is taken as north.`"
    @update:open="exporting.waiting = null"
  >
    <div class="columns">
      <UiNumber
        v-model="typed.latDeg"
        label="Origin latitude"
        unit="°"
        empty=""
        hint="WGS84; south is negative."
        :min="-90"
        :max="90"
        :step="0.001"
      />
      <UiNumber
        v-model="typed.lonDeg"
        label="Origin longitude"
        unit="°"
        empty=""
        hint="WGS84; west is negative."
        :min="-180"
        :max="180"
        :step="0.001"
      />
    </div>
    <p v-if="typed.latDeg === null || typed.lonDeg === null" class="help">
      Fill in both to export. They are kept in the project.
    </p>
    <template #footer>
      <UiButton @click="exporting.waiting = null">Cancel</UiButton>
      <UiButton variant="primary" @click="confirm">Export</UiButton>
    </template>
  </UiDialog>
</template>
