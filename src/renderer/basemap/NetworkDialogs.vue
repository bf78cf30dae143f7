<script setup lang="ts">
import { defineAsyncComponent, watch } from 'vue'
import { useShellStore } from '../stores'
import { isAwake, openDialog } from './state'

const GroundDialog = defineAsyncComponent(() => import('./GroundDialog.vue'))
const NetworkSettings = defineAsyncComponent(() => import('./NetworkSettings.vue'))
const TileServerDialog = defineAsyncComponent(() => import('./TileServerDialog.vue'))

const shell = useShellStore()
watch(
  () => shell.importing,
  (files) => files && (isAwake.value = true),
)
</script>

<!-- They outlive the start screen or the map that opened them. -->
<template>
  <TileServerDialog v-if="openDialog === 'server'" @close="openDialog = null" />
  <NetworkSettings v-else-if="openDialog === 'settings'" @close="openDialog = null" />
  <GroundDialog v-else-if="openDialog" :fresh="openDialog === 'place'" @close="openDialog = null" />
</template>
