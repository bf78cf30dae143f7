<script setup lang="ts">
import { COMMANDS } from '../../core/project/wire/commands'
import { appState, shortcutOf, type CommandName } from '../api'
import { useShellStore } from '../stores'
import { UiDialog, UiFacts, type Fact } from '../ui'

const shell = useShellStore()

const commands = (Object.keys(COMMANDS) as CommandName[]).flatMap((name): Fact[] => {
  const value = shortcutOf(name)
  return value ? [{ label: COMMANDS[name].label.replace('…', ''), value }] : []
})
const onMap = [
  { label: 'Pan', value: 'Arrows' },
  { label: 'Zoom', value: '+ and −' },
  { label: 'Fit the survey', value: '0' },
  { label: 'Click the middle', value: 'Enter' },
  { label: 'Close the profile', value: 'Esc' },
]
const onMarker = [
  { label: 'Move', value: 'Arrows' },
  { label: 'Raise, lower', value: 'Page Up, Page Down' },
  { label: 'Ten times as far', value: 'Shift' },
  { label: 'Remove', value: 'Delete' },
]
const onOutline = [
  { label: 'Add a point at the cross', value: 'Space' },
  { label: 'Take the last back', value: 'Backspace' },
  { label: 'Finish', value: 'Enter' },
  { label: 'Editing: choose a corner', value: 'Page Up, Page Down' },
  { label: 'Editing: add, remove one', value: 'Insert, Delete' },
]
const onEdge = [
  { label: 'Resize', value: 'Arrows' },
  { label: 'Fold, unfold', value: 'Enter' },
  { label: 'Usual size', value: '0' },
]
</script>

<template>
  <UiDialog
    v-model:open="shell.helping"
    title="Keyboard shortcuts"
    :description="`Tab reaches every control, the map and each marker. This is Beamscape ${appState.version}.`"
    :width="580"
  >
    <div class="columns groups">
      <div class="stack">
        <h3>Anywhere</h3>
        <UiFacts :facts="commands" />
        <h3>On a panel’s edge</h3>
        <UiFacts :facts="onEdge" />
      </div>
      <div class="stack">
        <h3>On the map</h3>
        <UiFacts :facts="onMap" />
        <h3>Drawing and measuring</h3>
        <UiFacts :facts="onOutline" />
        <h3>On a marker</h3>
        <UiFacts :facts="onMarker" />
      </div>
    </div>
  </UiDialog>
</template>

<style scoped>
.groups {
  gap: 36px;
}
</style>
