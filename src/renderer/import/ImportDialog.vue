<script setup lang="ts">
import { FileUp } from '@lucide/vue'
import { useEventListener } from '@vueuse/core'
import { computed, onScopeDispose } from 'vue'
import { api, type FileRef } from '../api'
import { useProjectStore, useTask } from '../stores'
import { formatCount, UiButton, UiDialog, UiNotice, UiState } from '../ui'
import AntennaSettings from './AntennaSettings.vue'
import { provideDraft } from './draft'
import FileBar from './FileBar.vue'
import FilterSettings from './FilterSettings.vue'
import ImportOutcome from './ImportOutcome.vue'
import MappingMenu from './MappingMenu.vue'
import PositionSettings from './PositionSettings.vue'
import PreviewTable from './PreviewTable.vue'
import RadioSettings from './RadioSettings.vue'
import ReceiverSettings from './ReceiverSettings.vue'
import TextSettings from './TextSettings.vue'
import TransmitterSettings from './TransmitterSettings.vue'
import { inAppWords } from './wording'

const props = defineProps<{ files: FileRef[] }>()
const open = defineModel<boolean>('open', { required: true })
const emit = defineEmits<{ imported: [surveyId: string] }>()

const project = useProjectStore()
const draft = provideDraft(props.files)
const adding = useTask('Importing')
adding.error = null
onScopeDispose(adding.cancel)

const table = computed(() => draft.tableOf(draft.shownId))
const links = computed(() => draft.preview.data?.outcome?.account.links)
const failure = computed(() => adding.error ?? draft.task.error)
const status = computed(() => {
  if (adding.running) return `Importing… ${Math.round(100 * adding.fraction)} %`
  return draft.preview.running ? 'Reading…' : ''
})

useEventListener('drop', ({ dataTransfer }) => dataTransfer?.files.length && draft.drop([...dataTransfer.files]))

async function add(): Promise<void> {
  const name =
    draft.fileOf('survey')?.name.replace(/(?<=.)\.(csv|tsv|txt|xlsx|geojson|json|km[lz])(\.gz)?$/i, '') ?? 'Survey'
  const added = await adding.run((call) => api.import.add({ ...draft.request(), name: name.slice(0, 200) }, call))
  if (!added) return
  project.surveyId = added.id
  emit('imported', added.id)
  open.value = false
}
</script>

<template>
  <UiDialog
    v-model:open="open"
    title="Import measurements"
    description="Check how the files are read. Nothing is added to the project until you say so."
    :width="1560"
  >
    <div class="import">
      <div class="stack main">
        <FileBar />
        <UiNotice v-if="failure" tone="danger">{{ inAppWords(failure) }}</UiNotice>
        <UiState v-if="draft.files.length === 0" :icon="FileUp" title="No file" text="Add or drop measurement files." />
        <template v-else>
          <PreviewTable v-if="table" :table class="preview" />
          <ImportOutcome class="outcome" />
        </template>
      </div>
      <div class="card settings" role="group" aria-label="Import settings">
        <TransmitterSettings />
        <ReceiverSettings />
        <RadioSettings />
        <FilterSettings />
        <div class="stack folds">
          <PositionSettings />
          <AntennaSettings />
          <TextSettings />
        </div>
      </div>
    </div>
    <template #footer>
      <MappingMenu />
      <p class="grow muted status" role="status">{{ status }}</p>
      <UiButton @click="open = false">Cancel</UiButton>
      <UiButton variant="primary" :disabled="!links || draft.preview.running || adding.running" @click="add">
        {{ links ? `Add ${formatCount(links, 'link')}` : 'Add survey' }}
      </UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.import {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr) 310px;
  gap: 14px;
  height: min(800px, calc(100vh - 180px));
}
.main {
  gap: 10px;
}
.preview {
  flex: 4 1 0;
}
.outcome {
  flex: 6 1 0;
  min-height: 0;
}
.settings {
  overflow-y: auto;
}
.folds {
  gap: 4px;
  padding: 10px 14px;
  border-top: 1px solid var(--border);
}
.folds > [open] {
  margin-bottom: 12px;
}
.settings > :first-child {
  border-top: 0;
}
.status {
  text-align: right;
}
</style>
