<script setup lang="ts">
import { BookMarked } from '@lucide/vue'
import { computed, onMounted, ref, shallowRef } from 'vue'
import type { ImportOptions } from '../../core/survey/options'
import { api, pickFiles } from '../api'
import { type MenuItem, UiButton, UiDialog, UiMenu, UiText } from '../ui'
import { useDraft } from './draft'

const draft = useDraft()
const saved = shallowRef<{ name: string; options: ImportOptions }[]>([])
/** Of the mapping last used or saved. */
const name = ref('')
const naming = ref(false)

const refresh = async (): Promise<unknown> => (saved.value = await api.mappings.list())
onMounted(() => draft.task.run(refresh))

function use(mapping: { name: string; options: ImportOptions }): void {
  draft.options = structuredClone(mapping.options)
  name.value = mapping.name
}

function save(): void {
  if (name.value.trim() === '') return
  naming.value = false
  void draft.task.run(() => api.mappings.save({ name: name.value, options: draft.request().options }).then(refresh))
}

const load = (): Promise<unknown> =>
  draft.task.run(async (call) => {
    const [file] = await pickFiles('json', call)
    if (file)
      use({ name: file.name.replace(/(\.mapping)?\.json$/, ''), options: await api.import.readMapping({ file }, call) })
  })

const saveAsFile = (): Promise<unknown> =>
  draft.task.run((call) =>
    api.import.exportMapping({ name: name.value.trim() || 'import', options: draft.request().options }, call),
  )

const forget = (): Promise<unknown> => draft.task.run(() => api.mappings.remove({ name: name.value }).then(refresh))

const items = computed<MenuItem[]>(() => [
  ...saved.value.map((mapping) => ({ label: `Use “${mapping.name}”`, run: () => use(mapping) })),
  { label: 'Save these settings…', run: () => (naming.value = true), separated: saved.value.length > 0 },
  ...saved.value
    .filter((mapping) => mapping.name === name.value)
    .map(() => ({ label: `Delete “${name.value}”`, run: forget })),
  { label: 'Load from a file…', run: load, separated: true },
  { label: 'Save as a file, for the command line…', run: saveAsFile },
])
</script>

<template>
  <UiMenu :items align="start"><UiButton :icon="BookMarked">Mappings</UiButton></UiMenu>
  <UiDialog
    v-if="naming"
    v-model:open="naming"
    title="Save mapping"
    description="Keeps the roles, units, filters and settings for the next file of this kind."
  >
    <form @submit.prevent="save"><UiText v-model="name" label="Mapping name" /></form>
    <template #footer>
      <UiButton @click="naming = false">Cancel</UiButton>
      <UiButton variant="primary" @click="save">Save</UiButton>
    </template>
  </UiDialog>
</template>
