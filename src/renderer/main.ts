import './ui/base.css'
import { createPinia } from 'pinia'
import { createApp, h } from 'vue'
import { messageOf } from '../core/common/errors'
import { connect } from './api'
import App from './App.vue'
import { useShellStore } from './stores'
import { UiState } from './ui'

function start(): void {
  const app = createApp(App).use(createPinia())
  app.config.errorHandler = (error) => {
    console.error(error)
    useShellStore().notify(
      `Something went wrong in the window: ${messageOf(error)} Your project is unharmed.`,
      'danger',
    )
  }
  app.mount('#app')
}

function explain(error: unknown): void {
  createApp(() => h(UiState, { kind: 'failed', title: 'Beamscape cannot be reached', text: messageOf(error) })).mount(
    '#app',
  )
}

connect().then(start, explain)
