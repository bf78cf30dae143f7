<script setup lang="ts">
import { Play } from '@lucide/vue'
import { computed } from 'vue'
import { z } from 'zod'
import { experimentSettingsSchema } from '../../../core/experiment/schema'
import { PRESETS } from '../../../core/simulate/scenario'
import { api } from '../../api'
import { useProjectStore, useTask } from '../../stores'
import { useSaved } from '../../stores/saved'
import { formatCount, parseNumber, UiFold, UiNumber, UiSelect, UiSwitch, UiText } from '../../ui'
import RunButton from '../common/RunButton.vue'

const formSchema = experimentSettingsSchema.pick({ seeds: true, cellM: true, includeAuto: true }).extend({
  /** A preset's name, or the id of a scenario in the project. */
  source: z.string().default('paper'),
  sigmas: z.string().default('2, 4, 6'),
})

const project = useProjectStore()
const task = useTask('Running the experiment')
const form = useSaved({ key: () => 'experiment', schema: formSchema, initial: () => formSchema.parse({}) })

const sources = computed(() => [
  ...Object.entries(PRESETS).map(([value, { label, scenario }]) => ({
    value,
    label: `${label} preset`,
    scenario,
    id: null,
  })),
  ...project.summary.scenarios.map(({ id, name, scenario }) => ({ value: id, label: name, scenario, id })),
])
const source = computed(() => sources.value.find(({ value }) => value === form.value.source) ?? sources.value[0])

const sigmasDb = computed(() => {
  const values = form.value.sigmas
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(parseNumber)
  return experimentSettingsSchema.shape.sigmasDb.safeParse([...new Set(values)].sort((a, b) => a - b)).data
})

const workload = computed(() => {
  const { relays, ues, transmitter } = source.value.scenario
  const surveys = formatCount((sigmasDb.value?.length ?? 0) * form.value.seeds, 'survey')
  return `Simulates and fits ${surveys} of ${formatCount((transmitter === 'mast' ? 1 : relays) * ues, 'link')}.`
})

function run(): void {
  const { scenario, label, id } = source.value
  const { seeds, cellM, includeAuto } = form.value
  const settings = { scenario, sigmasDb: sigmasDb.value, seeds, cellM, includeAuto }
  void task.run((call) => api.experiments.run({ settings, scenarioId: id, name: label }, call))
}
</script>

<template>
  <section class="stack">
    <div>
      <h3>Compare the methods on simulated cities</h3>
      <p class="help">The paper’s Figs. 3 and 4: how errors grow with shadowing, where the truth is known.</p>
    </div>
    <div class="columns">
      <UiSelect
        label="Scenario"
        help="The city and survey to simulate."
        :options="sources"
        :model-value="source.value"
        @update:model-value="form.source = $event"
      />
      <UiText
        v-model="form.sigmas"
        label="Shadowing σ [dB]"
        help="One point for each value."
        :error="sigmasDb ? undefined : 'List 1 to 50 numbers from 0 to 30, such as 2, 4, 6.'"
      />
      <UiNumber v-model="form.seeds" label="Cities" help="Averaged at each σ." integer :min="1" :max="1000" />
    </div>
    <div class="row foot">
      <UiFold class="grow" title="Expert settings">
        <div class="columns">
          <UiNumber
            v-model="form.cellM"
            label="Cell size"
            unit="m"
            empty="By validation"
            help="For the paper’s four curves."
            :min="0.1"
            :max="1000"
          />
          <UiSwitch
            v-model="form.includeAuto"
            label="Add auto"
            help="The default method. It takes several times longer."
          />
        </div>
      </UiFold>
      <div class="stack start">
        <RunButton :task :icon="Play" :blocker="sigmasDb ? null : 'Correct the list of σ first.'" @run="run"
          >Run the experiment</RunButton
        >
        <p v-if="sigmasDb" class="help">{{ workload }}</p>
      </div>
    </div>
  </section>
</template>

<style scoped>
.foot {
  align-items: start;
  gap: 16px;
}
.start {
  gap: 4px;
  width: 270px;
}
</style>
