import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watch } from 'vue'
import { project, type FileRef } from '../api'
import { usePanelsStore } from './panels'

export type Step = 'data' | 'model' | 'predict' | 'plan' | 'export'
export type View = 'map' | 'scene' | 'compare' | 'diagnostics' | 'experiment' | 'scenario'

export interface Message {
  id: number
  text: string
  tone: 'good' | 'warning' | 'danger'
}

const MESSAGE_MS = 5000
const MAX_MESSAGES = 20

/** Where the user is in the window, and what it has to tell them. */
export const useShellStore = defineStore('shell', () => {
  const panels = usePanelsStore()
  const openStep = ref<Step>('data')
  /** Going to a step brings its panel back, if that was folded. */
  const step = computed({
    get: () => openStep.value,
    set(next) {
      openStep.value = next
      panels.steps.fold(false)
    },
  })
  const view = ref<View>('map')
  /** The start screen, which stands in for a project that has not been begun. */
  const home = ref(true)
  /** The files of the open import dialog, or null while it is closed. */
  const importing = shallowRef<FileRef[] | null>(null)
  const helping = ref(false)
  const messages = ref<Message[]>([])
  let lastId = 0

  function dismiss(id: number): void {
    messages.value = messages.value.filter((message) => message.id !== id)
  }

  /** Good news goes by itself, or gives way to the next; a problem stays until it is dismissed. */
  function notify(text: string, tone: Message['tone'] = 'good'): void {
    const id = ++lastId
    const others = messages.value.filter((each) => each.text !== text && !(tone === 'good' && each.tone === 'good'))
    messages.value = [...others, { id, text, tone }].slice(-MAX_MESSAGES)
    if (tone === 'good') setTimeout(() => dismiss(id), MESSAGE_MS)
  }

  watch(
    () => project.value.opened,
    (opened) => {
      const { models, surveys, placements, flights, revision } = project.value
      home.value = opened === 0 && revision === 0
      const hasPlan = placements.length + flights.length > 0
      openStep.value = hasPlan ? 'plan' : models.length > 0 ? 'predict' : surveys.length > 0 ? 'model' : 'data'
      view.value = 'map'
      messages.value = []
    },
    { immediate: true },
  )

  return { step, view, home, importing, helping, messages, notify, dismiss }
})
