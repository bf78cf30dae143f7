<script setup lang="ts">
import { Download, Play } from '@lucide/vue'
import { computed, ref, shallowRef, watch } from 'vue'
import {
  PRESETS,
  sampleCountOf,
  scenarioSchema,
  type Scenario,
  type ScenarioKey,
} from '../../../core/simulate/scenario'
import { SCENARIO_SETTINGS } from '../../../core/simulate/scenario-settings'
import { api, type ScenarioSummary } from '../../api'
import { useProjectStore, useShellStore, useTask } from '../../stores'
import { formatCount, UiButton, UiFold, UiNotice, UiSection, UiSelect, UiSwitch } from '../../ui'
import RunButton from '../common/RunButton.vue'
import { useSaving } from '../common/saving'
import CityPreview from './CityPreview.vue'
import { fieldGroups } from './fields'
import { useScenarioGround } from './scenario-ground'
import SettingField from './SettingField.vue'

const { item } = defineProps<{ item: ScenarioSummary }>()

const [project, shell] = [useProjectStore(), useShellStore()]
const [storing, simulating] = [useTask('Storing the scenario'), useTask('Simulating')]
const { offered, used, ids, ground } = useScenarioGround(item.id)
const { save } = useSaving('Saving the scenario')

/** Ahead of the project while two settings clash, such as a latitude that still lacks its longitude. */
const draft = shallowRef<Scenario>(item.scenario)
watch(
  () => item.revision,
  () => storing.running || (draft.value = item.scenario),
)

const problems = computed(() => {
  const issues = scenarioSchema.safeParse(draft.value).error?.issues ?? []
  const keyed = issues.map(({ path, message }) => [path[0] as ScenarioKey, message] as const)
  return new Map(keyed.map(([key, message]) => [key, `${SCENARIO_SETTINGS[key].label} ${message}.`]))
})
const groups = computed(() => fieldGroups(draft.value, [...problems.value.keys()], ground.value))

let stored: Promise<unknown> = Promise.resolve()

function change(scenario: Scenario): void {
  draft.value = scenario
  if (problems.value.size > 0) return
  stored = stored.then(() => storing.run((call) => api.scenarios.update({ id: item.id, scenario }, call)))
}

const CUSTOM = { label: 'Custom', description: 'Choosing a preset replaces every setting.', scenario: null }
const presets = [...Object.values(PRESETS), CUSTOM].map((each) => ({
  ...each,
  value: each.label,
  disabled: !each.scenario,
}))
const preset = computed(() => {
  const keys = Object.keys(SCENARIO_SETTINGS) as ScenarioKey[]
  return presets.find(({ scenario }) => scenario && keys.every((key) => scenario[key] === draft.value[key])) ?? CUSTOM
})
const choosePreset = (label: string): void =>
  change(presets.find(({ value }) => value === label)?.scenario ?? draft.value)

const links = computed(() => sampleCountOf(draft.value) * draft.value.ues)

const outdated = computed(() =>
  project.summary.surveys.find(({ scenarioId, stale }) => scenarioId === item.id && stale),
)
const replacing = ref(true)

async function simulate(): Promise<void> {
  await stored
  const replaceId = replacing.value ? outdated.value?.id : undefined
  const made = await simulating.run((call) => api.scenarios.simulate({ id: item.id, replaceId, ...ids.value }, call))
  if (!made) return
  project.surveyId = made.id
  shell.notify(`Simulated ${formatCount(links.value, 'link')}. Train a model on them next.`)
  if (made.warnings.length > 0) shell.notify(made.warnings.join(' '), 'warning')
  if (shell.view === 'scenario') [shell.step, shell.view] = ['model', 'map']
}

const saveSettings = (): Promise<void> =>
  save((call) =>
    api.exports.content(
      { name: item.name, extension: '.json', content: `${JSON.stringify(item.scenario, null, 2)}\n` },
      call,
    ),
  )
</script>

<template>
  <div class="editor">
    <div class="form" role="region" aria-label="Scenario settings">
      <div class="stack head">
        <h3 class="truncate">{{ item.name }}</h3>
        <UiSelect
          label="Preset"
          :hint="preset.description"
          :options="presets"
          :model-value="preset.label"
          @update:model-value="choosePreset"
        />
        <UiSwitch
          v-if="offered"
          v-model="used"
          :label="`Use the project’s ${offered}`"
          hint="The survey covers a square at the middle of that ground."
        />
      </div>
      <UiSection v-for="{ title, usual, expert } in groups" :key="title" :title>
        <component
          :is="keys === usual ? 'div' : UiFold"
          v-for="(keys, index) in [usual, expert].filter((each) => each.length > 0)"
          :key="index"
          v-bind="keys === usual ? {} : { title: `More ${title.toLowerCase()} settings` }"
        >
          <div class="fields">
            <SettingField
              v-for="key in keys"
              :key
              :setting="SCENARIO_SETTINGS[key]"
              :problem="problems.get(key)"
              :model-value="draft[key]"
              @update:model-value="change({ ...draft, [key]: $event })"
            />
          </div>
        </component>
      </UiSection>
    </div>
    <div class="preview">
      <CityPreview :scenario="problems.size > 0 ? item.scenario : draft" :ground />
      <div class="stack foot">
        <UiNotice v-if="storing.error" tone="danger">{{ storing.error }}</UiNotice>
        <UiSwitch
          v-if="outdated"
          v-model="replacing"
          label="Replace the earlier survey"
          hint="Turn it off to keep both, and compare their models."
        />
        <div class="row start">
          <RunButton class="grow" :task="simulating" :icon="Play" :blocker="[...problems.values()][0]" @run="simulate">
            Simulate {{ formatCount(links, 'link') }}
          </RunButton>
          <UiButton :icon="Download" label="Save the settings as JSON, for the command line" @click="saveSettings" />
        </div>
      </div>
    </div>
  </div>
</template>

<style scoped>
.editor {
  display: grid;
  flex: 1;
  grid-template-columns: clamp(320px, 42%, 560px) minmax(0, 1fr);
  grid-template-rows: minmax(0, 1fr);
  min-height: 0;
  background: var(--surface);
}
.form {
  position: relative;
  overflow-y: auto;
  border-right: 1px solid var(--border);
}
.head {
  gap: 8px;
  padding: 12px 14px 14px;
}
.fields {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 12px 10px;
}
.preview {
  display: flex;
  flex-direction: column;
}
.foot {
  padding: 8px 12px 12px;
}
.start {
  align-items: start;
}
</style>
