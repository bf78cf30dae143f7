<script setup lang="ts">
import { Box, Building2, ChartScatter, Columns2, FlaskConical, Map as MapIcon, PanelRight } from '@lucide/vue'
import { computed, defineAsyncComponent, ref, type Component } from 'vue'
import LayerList from '../inspector/LayerList.vue'
import SelectionProperties from '../inspector/SelectionProperties.vue'
import CompareView from '../map/CompareView.vue'
import MapLegend from '../map/MapLegend.vue'
import MapView from '../map/MapView.vue'
import { useProjectStore, useShellStore } from '../stores'
import type { View } from '../stores/shell'
import { UiButton, UiTabs, type Choice } from '../ui'
import StatusBar from './StatusBar.vue'
import StepPanel from './StepPanel.vue'

// The chart library is most of the page's code, so the views that need it load when they are first opened.
const SceneView = defineAsyncComponent(() => import('../views/scene/SceneView.vue'))
const DiagnosticsView = defineAsyncComponent(() => import('../views/diagnostics/DiagnosticsView.vue'))
const ExperimentView = defineAsyncComponent(() => import('../views/experiment/ExperimentView.vue'))
const ScenarioEditor = defineAsyncComponent(() => import('../views/scenario/ScenarioEditor.vue'))

const VIEWS: (Choice<View> & { content: Component; layered?: boolean })[] = [
  { value: 'map', label: 'Map', icon: MapIcon, content: MapView, layered: true },
  { value: 'scene', label: '3D', icon: Box, content: SceneView, layered: true },
  { value: 'compare', label: 'Compare', icon: Columns2, content: CompareView, layered: true },
  { value: 'diagnostics', label: 'Diagnostics', icon: ChartScatter, content: DiagnosticsView },
  { value: 'experiment', label: 'Experiment', icon: FlaskConical, content: ExperimentView },
  { value: 'scenario', label: 'Scenario', icon: Building2, content: ScenarioEditor },
]

const [shell, project] = [useShellStore(), useProjectStore()]
const view = computed(() => VIEWS.find(({ value }) => value === shell.view) ?? VIEWS[0])
const inspectable = computed(() => view.value.layered && project.ground)
const inspecting = ref(true)
</script>

<template>
  <div class="workbench">
    <StepPanel />
    <main>
      <UiTabs v-model="shell.view" class="grow" label="Views" :tabs="VIEWS">
        <template v-if="inspectable" #actions>
          <UiButton
            variant="ghost"
            :icon="PanelRight"
            :label="inspecting ? 'Hide the side panel' : 'Show the side panel'"
            @click="inspecting = !inspecting"
          />
        </template>
        <div class="view"><component :is="view.content" /></div>
        <MapLegend v-if="shell.view === 'scene' && project.model" with-points />
      </UiTabs>
    </main>
    <aside v-if="inspectable && inspecting" class="inspector" aria-label="Layers and properties">
      <LayerList />
      <SelectionProperties v-if="project.model" />
    </aside>
    <StatusBar class="foot" />
  </div>
</template>

<style scoped>
.workbench {
  display: grid;
  grid-template: minmax(0, 1fr) auto / clamp(300px, 25vw, 360px) minmax(0, 1fr) auto;
}
main {
  display: flex;
}
.view {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-height: 0;
}
.inspector {
  position: relative;
  width: clamp(230px, 20vw, 300px);
  margin-top: -1px;
  overflow-y: auto;
  border-left: 1px solid var(--border);
  background: var(--surface);
}
.foot {
  grid-column: 1 / -1;
}
</style>
