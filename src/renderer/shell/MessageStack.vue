<script setup lang="ts">
import { X } from '@lucide/vue'
import { computed } from 'vue'
import { appState, connected } from '../api'
import { useShellStore } from '../stores'
import { UiButton, UiNotice } from '../ui'

const shell = useShellStore()
const newestFirst = computed(() => [...shell.messages].reverse())
</script>

<!-- Nothing here lies over a control: a problem takes a row of the window, and good news the place of the project's name. -->
<template>
  <section class="messages" aria-live="polite" aria-label="Messages">
    <UiNotice v-if="!connected" class="problem" tone="danger">
      Beamscape has stopped behind this page. Start it again and open the new address: unsaved work is offered back.
    </UiNotice>
    <UiNotice v-if="appState.recoveryFailure" class="problem" tone="warning">
      Unsaved work is not being backed up, so save often. {{ appState.recoveryFailure }}
    </UiNotice>
    <UiNotice v-for="{ id, text, tone } in newestFirst" :key="id" :class="tone === 'good' ? 'news' : 'problem'" :tone>
      {{ text }}
      <template v-if="tone !== 'good'" #actions>
        <UiButton class="dismiss" small variant="ghost" :icon="X" label="Dismiss" @click="shell.dismiss(id)" />
      </template>
    </UiNotice>
  </section>
</template>

<style scoped>
.messages {
  max-height: 112px;
  overflow-y: auto;
}
.messages .problem {
  padding: 7px 14px;
  border-top: 1px solid var(--border);
  border-radius: 0;
}
.messages .dismiss {
  margin: -4px -6px -4px 0;
}
.messages .news {
  position: fixed;
  top: 18px;
  left: 50%;
  z-index: 10;
  justify-content: center;
  width: max-content;
  min-width: 280px;
  max-width: calc(100vw - 620px);
  max-height: 36px;
  padding: 5px 12px;
  overflow: hidden;
  line-height: 1.3;
  translate: -50% -50%;
}
.news :deep(.grow) {
  flex: initial;
}
</style>
