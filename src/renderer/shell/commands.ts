import { COMMANDS } from '../../core/project/wire/commands'
import { api, project, shortcutOf, type Command, type CommandName } from '../api'
import { openDialog } from '../basemap/state'
import { useShellStore } from '../stores'
import { usePanelsStore } from '../stores/panels'
import type { Step, View } from '../stores/shell'
import { useTrainingStore } from '../stores/training'
import type { MenuItem } from '../ui'
import { importMeasurements } from './add-files'
import { choose, crossHistory, openFile, replaceProject, save, settle } from './project-actions'
import { openQuestion } from './questions'

const show = (place: { step: Step } | { view: View }): unknown => Object.assign(useShellStore(), place, { home: false })

const ACTIONS: Record<CommandName, () => unknown> = {
  new: () => replaceProject((call) => api.project.create(undefined, call)),
  open: async () => {
    const [file] = await choose('project')
    if (file) await openFile(file)
  },
  sample: () => replaceProject((call) => api.project.openSample(undefined, call)),
  import: async () => importMeasurements(await choose('measurements')),
  save: () => save({ as: false }),
  'save-as': () => save({ as: true }),
  export: () => show({ step: 'export' }),
  undo: () => crossHistory('undo'),
  redo: () => crossHistory('redo'),
  train: async () => {
    await settle()
    show({ step: 'model' })
    await useTrainingStore().train()
  },
  'view-map': () => show({ view: 'map' }),
  'view-scene': () => show({ view: 'scene' }),
  'view-compare': () => show({ view: 'compare' }),
  'view-diagnostics': () => show({ view: 'diagnostics' }),
  'view-experiment': () => show({ view: 'experiment' }),
  'fold-steps': () => usePanelsStore().steps.fold(),
  'fold-inspector': () => usePanelsStore().inspector.fold(),
  help: () => (useShellStore().helping = true),
}

/** Carries out what a menu, a shortcut, a button or the system asks. */
export function runCommand(command: Command): void {
  if (command.name === 'open-file') return void openFile(command.file)
  // A dialog has the user's attention, and its answer is about the project as it stands.
  if (openQuestion.value || openDialog.value || useShellStore().importing) return
  if (command.name === 'open-recent') void replaceProject((call) => api.project.openRecent({ id: command.id }, call))
  else void ACTIONS[command.name]()
}

export const menuItemOf = (name: CommandName, separated = false): MenuItem => ({
  label: COMMANDS[name].label,
  shortcut: shortcutOf(name) ?? undefined,
  run: () => runCommand({ name }),
  separated,
})

export function historyLabel(way: 'undo' | 'redo'): string {
  const step = way === 'undo' ? project.value.undoLabel : project.value.redoLabel
  return COMMANDS[way].label + (step ? `: ${step}` : '')
}
