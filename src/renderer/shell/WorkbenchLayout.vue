<script setup lang="ts">
import {
  Box,
  Building2,
  ChartScatter,
  Columns2,
  FlaskConical,
  Map as MapIcon,
  PanelLeft,
  PanelRight,
} from '@lucide/vue'
import { computed, defineAsyncComponent, type Component } from 'vue'
import LayerList from '../inspector/LayerList.vue'
import SelectionProperties from '../inspector/SelectionProperties.vue'
import CompareView from '../map/CompareView.vue'
import MapLegend from '../map/MapLegend.vue'
import MapView from '../map/MapView.vue'
import { useMapStore, useProjectStore, useShellStore } from '../stores'
import { usePanelsStore } from '../stores/panels'
import { useShapesStore } from '../stores/shapes'
import type { View } from '../stores/shell'
import { UiButton, UiTabs, type Choice } from '../ui'
import PanelSplitter from './PanelSplitter.vue'
import ProfileDock from './ProfileDock.vue'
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

const [shell, project, map] = [useShellStore(), useProjectStore(), useMapStore()]
const { steps, inspector } = usePanelsStore()
const view = computed(() => VIEWS.find(({ value }) => value === shell.view) ?? VIEWS[0])
const inspectable = computed(() => view.value.layered && project.ground)
const shapes = useShapesStore()
</script>

<template>
  <div class="workbench">
    <StepPanel />
    <main>
      <UiTabs v-model="shell.view" class="grow" label="Views" :tabs="VIEWS">
        <template #start>
          <UiButton
            variant="ghost"
            :icon="PanelLeft"
            :label="steps.folded ? 'Show the steps' : 'Hide the steps'"
            @click="steps.fold()"
          />
        </template>
        <template v-if="inspectable" #actions>
          <UiButton
            variant="ghost"
            :icon="PanelRight"
            :label="inspector.folded ? 'Show the side panel' : 'Hide the side panel'"
            @click="inspector.fold()"
          />
        </template>
        <div class="view"><component :is="view.content" /></div>
        <MapLegend
          v-if="shell.view === 'scene' && project.model"
          :markers="[]"
          :shapes="[...shapes.points, ...shapes.zones]"
          with-points
        />
        <ProfileDock v-if="shell.view === 'map' && map.link" />
      </UiTabs>
    </main>
    <aside v-if="inspectable" class="inspector" aria-label="Layers and properties">
      <PanelSplitter label="Width of the side panel" :room="inspector" edge="left" />
      <div v-if="!inspector.folded" class="sections" :style="{ width: `${inspector.sizePx}px` }">
        <LayerList />
        <SelectionProperties v-if="project.model" />
      </div>
    </aside>
  </div>
</template>

<style scoped>
.workbench {
  display: grid;
  grid-template: minmax(0, 1fr) / auto minmax(0, 1fr) auto;
  overflow: clip;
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
  display: flex;
  min-height: 0;
}
.sections {
  position: relative;
  margin-top: -1px;
  overflow-y: auto;
  border-left: 1px solid var(--border);
  background: var(--surface);
}
</style>
