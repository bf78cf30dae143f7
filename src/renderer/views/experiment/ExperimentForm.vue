<script setup lang="ts">
import { Play } from '@lucide/vue'
import { computed } from 'vue'
import { z } from 'zod'
import { experimentSettingsSchema } from '../../../core/experiment/schema'
import { PRESETS, sampleCountOf } from '../../../core/simulate/scenario'
import { api } from '../../api'
import { useProjectStore, useTask } from '../../stores'
import { useSaved } from '../../stores/saved'
import { formatCount, parseNumber, UiFold, UiHint, UiNumber, UiSelect, UiSwitch, UiText } from '../../ui'
import RunButton from '../common/RunButton.vue'
import { faultsText } from './faults-text'

const formSchema = experimentSettingsSchema.pick({ cellM: true }).extend({
  /** A preset's name, or the id of a scenario in the project. */
  source: z.string().default('paper'),
  /** Fewer than the command's, since Automatic takes most of the time. Two still show a spread. */
  seeds: experimentSettingsSchema.shape.seeds.default(2),
  includeAuto: z.boolean().default(true),
  sigmas: z.string().default('2, 4, 6'),
  compareFaults: z.boolean().default(true),
})

const project = useProjectStore()
const task = useTask('Running the experiment')
const form = useSaved({ key: () => 'experiment', schema: formSchema, initial: () => formSchema.parse({}) })

const sources = computed(() => [
  ...Object.entries(PRESETS).map(([value, { label, scenario }]) => ({
    value,
    label: value === 'paper' ? 'The paper’s city' : `${label} preset`,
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

const faults = computed(() => faultsText(source.value.scenario))
const comparing = computed(() => form.value.compareFaults && faults.value !== '')

const workload = computed(() => {
  const { scenario } = source.value
  const surveys = (sigmasDb.value?.length ?? 0) * form.value.seeds * (comparing.value ? 2 : 1)
  const links = sampleCountOf(scenario) * scenario.ues
  return `Simulates and fits ${formatCount(surveys, 'survey')} of ${formatCount(links, 'link')}.`
})

function run(): void {
  const { scenario, label, id } = source.value
  const { seeds, cellM, includeAuto } = form.value
  const settings = { scenario, sigmasDb: sigmasDb.value, seeds, cellM, includeAuto, compareFaults: comparing.value }
  void task.run((call) => api.experiments.run({ settings, scenarioId: id, name: label }, call))
}
</script>

<template>
  <section class="stack">
    <h3>
      Compare the methods on simulated cities
      <UiHint
        text="In a simulated city the truth is known, so this shows how each method’s error grows as the shadowing does."
      />
    </h3>
    <div class="columns">
      <UiSelect
        label="Scenario"
        hint="The city and survey to simulate."
        :options="sources"
        :model-value="source.value"
        @update:model-value="form.source = $event"
      />
      <UiText
        v-model="form.sigmas"
        label="Shadowing σ [dB]"
        hint="One point for each value."
        :error="sigmasDb ? undefined : 'List 1 to 50 numbers from 0 to 30, such as 2, 4, 6.'"
      />
      <UiNumber v-model="form.seeds" label="Cities" hint="Averaged at each σ." integer :min="1" :max="1000" />
    </div>
    <div class="columns">
      <UiSwitch
        v-model="form.includeAuto"
        label="Include Automatic"
        hint="The recommended method. It takes several times as long as the others."
      />
      <UiSwitch
        class="faults"
        label="Compare without faults"
        :hint="
          faults
            ? `This scenario has ${faults}.`
            : 'This scenario has none. Try Rough flight, or add some in the Scenario view.'
        "
        :disabled="!faults"
        :model-value="comparing"
        @update:model-value="form.compareFaults = $event"
      />
    </div>
    <div class="row foot">
      <UiFold class="grow" title="Expert settings">
        <div class="columns">
          <UiNumber
            v-model="form.cellM"
            label="Cell size"
            unit="m"
            empty="By validation"
            hint="For the Paper and Conventional curves."
            :min="0.1"
            :max="1000"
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
.faults {
  grid-column: span 2;
}
.foot {
  align-items: start;
  gap: 16px;
}
.start {
  gap: 4px;
  width: 270px;
}
</style>
