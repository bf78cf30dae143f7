import type { FileRef } from './file-kinds'

/** What the native menus and the shortcuts ask of the page. `keys` are Electron accelerators. */
export const COMMANDS = {
  new: { label: 'New project', keys: 'CmdOrCtrl+N' },
  open: { label: 'Open project…', keys: 'CmdOrCtrl+O' },
  sample: { label: 'Open the sample', keys: null },
  import: { label: 'Import measurements…', keys: 'CmdOrCtrl+I' },
  save: { label: 'Save', keys: 'CmdOrCtrl+S' },
  'save-as': { label: 'Save as…', keys: 'CmdOrCtrl+Shift+S' },
  export: { label: 'Export…', keys: 'CmdOrCtrl+E' },
  undo: { label: 'Undo', keys: 'CmdOrCtrl+Z' },
  redo: { label: 'Redo', keys: 'CmdOrCtrl+Shift+Z' },
  train: { label: 'Train a model', keys: 'CmdOrCtrl+Enter' },
  'view-map': { label: 'Map', keys: 'CmdOrCtrl+1' },
  'view-scene': { label: '3D', keys: 'CmdOrCtrl+2' },
  'view-compare': { label: 'Compare', keys: 'CmdOrCtrl+3' },
  'view-diagnostics': { label: 'Diagnostics', keys: 'CmdOrCtrl+4' },
  'view-experiment': { label: 'Experiment', keys: 'CmdOrCtrl+5' },
  'fold-steps': { label: 'Show or hide the steps', keys: 'CmdOrCtrl+B' },
  'fold-inspector': { label: 'Show or hide the layers', keys: 'CmdOrCtrl+Shift+B' },
  help: { label: 'Keyboard shortcuts', keys: 'F1' },
} as const satisfies Record<string, { label: string; keys: string | null }>

export type CommandName = keyof typeof COMMANDS

export type Command =
  | { name: CommandName }
  | { name: 'open-recent'; id: string }
  /** A project named on the command line, or double-clicked. */
  | { name: 'open-file'; file: FileRef }
