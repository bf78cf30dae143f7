<script setup lang="ts">
import { reactive } from 'vue'
import { api } from '../api'
import { settle } from '../shell/project-actions'
import { useTask } from '../stores'
import { UiButton, UiDialog, UiNumber, UiText } from '../ui'
import { isAwake } from './state'

const emit = defineEmits<{ close: [] }>()

const server = reactive({ address: '', name: '', credit: '', maxZoom: 19 })
const task = useTask('Adding the tile server')
task.error = null

async function add(): Promise<void> {
  await settle()
  await task.run((call) => api.baseMaps.addServer({ ...server }, call))
  if (task.error) return
  isAwake.value = true
  emit('close')
}
</script>

<template>
  <UiDialog
    open
    title="Add a tile server"
    description="Any XYZ tiles in Web Mercator, such as your own server’s or imagery. Nothing is asked of it until you allow that on the map."
    :width="520"
    @update:open="emit('close')"
  >
    <div class="stack" @keydown.enter="($event.target as Element).matches('input') && add()">
      <UiText
        v-model="server.address"
        label="Address"
        placeholder="https://tiles.example.com/{z}/{x}/{y}.png"
        hint="Use {-y} for TMS, and {q} for quadkeys. A key or a password in it is kept in your profile, and never in a project."
        :error="task.error ?? undefined"
      />
      <div class="columns">
        <UiText v-model="server.name" label="Name" placeholder="Its host" />
        <UiNumber
          v-model="server.maxZoom"
          label="Finest zoom"
          hint="Closer in, its tiles are enlarged."
          integer
          :min="0"
          :max="24"
        />
      </div>
      <UiText v-model="server.credit" label="Credit" hint="What its terms ask you to show on the map." />
    </div>
    <template #footer>
      <UiButton @click="emit('close')">Cancel</UiButton>
      <UiButton variant="primary" @click="add">Add</UiButton>
    </template>
  </UiDialog>
</template>
