<script setup lang="ts">
import { ChevronDown, ChevronUp, X } from '@lucide/vue'
import { defineAsyncComponent } from 'vue'
import { useMapStore } from '../stores'
import { usePanelsStore } from '../stores/panels'
import { UiButton } from '../ui'
import PanelSplitter from './PanelSplitter.vue'

const LinkProfile = defineAsyncComponent(() => import('../views/profile/LinkProfile.vue'))

const map = useMapStore()
const room = usePanelsStore().profile
</script>

<template>
  <section
    :class="['dock', { folded: room.folded }]"
    :style="{ height: room.folded ? undefined : `${room.sizePx}px` }"
    aria-label="Link profile"
  >
    <PanelSplitter label="Height of the profile" :room edge="top" />
    <h3 v-if="room.folded" class="grow">Link profile</h3>
    <LinkProfile v-else />
    <div class="tools">
      <UiButton small variant="ghost" :icon="X" label="Close the link profile" @click="map.probe = null" />
      <UiButton
        small
        variant="ghost"
        :icon="room.folded ? ChevronUp : ChevronDown"
        :label="room.folded ? 'Unfold the profile' : 'Fold the profile'"
        @click="room.fold()"
      />
    </div>
  </section>
</template>

<style scoped>
.dock {
  position: relative;
  display: flex;
  flex: none;
  border-top: 1px solid var(--border);
  background: var(--surface);
}
.tools {
  display: flex;
  flex-direction: column;
  margin-left: -8px;
  padding: 6px 4px 0 0;
}
.folded {
  align-items: center;
  padding-left: 12px;
}
.folded .tools {
  flex-direction: row-reverse;
  padding: 3px 4px;
}
</style>
