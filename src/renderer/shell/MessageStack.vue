<script setup lang="ts">
import { X } from '@lucide/vue'
import { appState, connected } from '../api'
import { useShellStore } from '../stores'
import { UiButton, UiNotice } from '../ui'

const shell = useShellStore()
</script>

<template>
  <section class="messages" aria-live="polite" aria-label="Messages">
    <UiNotice v-if="!connected" class="floating" tone="danger">
      Beamscape has stopped behind this page. Start it again and open the new address: unsaved work is offered back.
    </UiNotice>
    <UiNotice v-if="appState.recoveryFailure" class="floating" tone="warning">
      Unsaved work is not being backed up, so save often. {{ appState.recoveryFailure }}
    </UiNotice>
    <UiNotice v-for="{ id, text, tone } in shell.messages" :key="id" class="floating" :tone>
      {{ text }}
      <template v-if="tone !== 'good'" #actions>
        <UiButton class="dismiss" small variant="ghost" :icon="X" label="Dismiss" @click="shell.dismiss(id)" />
      </template>
    </UiNotice>
  </section>
</template>

<style scoped>
.messages {
  position: fixed;
  right: 12px;
  bottom: 40px;
  z-index: 10;
  display: grid;
  justify-items: end;
  gap: 6px;
  max-width: 420px;
  pointer-events: none;
}
.messages .dismiss {
  margin: -4px -6px -4px 0;
}
.messages > :has(.dismiss) {
  pointer-events: auto;
}
</style>
