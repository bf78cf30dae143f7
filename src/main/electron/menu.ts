import { Menu, type MenuItemConstructorOptions as Entry } from 'electron'
import { COMMANDS, type CommandName } from '../../core/project/wire/commands'
import type { Backend } from '../api/backend'
import { themeSchema } from '../session/profile'

const IS_MAC = process.platform === 'darwin'
const SEPARATOR: Entry = { type: 'separator' }
const THEME_LABELS = { system: 'Follow the system', light: 'Light', dark: 'Dark' }

/** A single & would mark a mnemonic. */
const literal = (text: string): string => text.replaceAll('&', '&&')

function template(backend: Backend): Entry[] {
  const { session, profile, state } = backend
  const entry = (name: CommandName, more: Entry = {}): Entry => ({
    id: name,
    label: COMMANDS[name].label,
    accelerator: COMMANDS[name].keys ?? undefined,
    // The page reads the keys itself.
    registerAccelerator: false,
    click: () => backend.command({ name }),
    ...more,
  })
  // Never disabled, because they also undo typing.
  const step = (name: 'undo' | 'redo', label: string | null): Entry =>
    entry(name, label ? { label: `${COMMANDS[name].label}: ${literal(label)}` } : {})
  const recents = state.recents.map(({ id, name, folder }) => ({
    label: literal(folder ? `${name} (${folder})` : name),
    click: () => backend.command({ name: 'open-recent', id }),
  }))
  const themes = themeSchema.options.map((theme): Entry => ({
    id: `theme-${theme}`,
    label: THEME_LABELS[theme],
    type: 'radio',
    checked: theme === state.theme,
    click: () => void profile.note(() => ({ theme })),
  }))
  const hasSurvey = session.project.surveys.length > 0
  const hasModel = session.project.models.length > 0

  const file: Entry[] = [
    ...[entry('new'), entry('open'), { label: 'Open recent', enabled: recents.length > 0, submenu: recents }],
    ...[entry('sample'), SEPARATOR, entry('save'), entry('save-as'), SEPARATOR],
    ...[entry('import'), entry('train', { enabled: hasSurvey }), entry('export', { enabled: hasModel }), SEPARATOR],
    { role: IS_MAC ? 'close' : 'quit' },
  ]
  const edit: Entry[] = [
    ...[step('undo', session.undoLabel), step('redo', session.redoLabel), SEPARATOR],
    ...(['cut', 'copy', 'paste', 'selectAll'] as const).map((role) => ({ role })),
  ]
  const view: Entry[] = [
    ...(Object.keys(COMMANDS) as CommandName[]).filter((name) => name.startsWith('view-')).map((name) => entry(name)),
    ...[SEPARATOR, entry('fold-steps'), entry('fold-inspector')],
    ...[SEPARATOR, { label: 'Theme', submenu: themes }, SEPARATOR],
    ...(['zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen'] as const).map((role) => ({ role })),
  ]
  const menus: Entry[] = [
    { label: '&File', submenu: file },
    { label: '&Edit', submenu: edit },
    { label: '&View', submenu: view },
  ]
  return IS_MAC
    ? [{ role: 'appMenu' }, ...menus, { role: 'windowMenu' }, { role: 'help', submenu: [entry('help')] }]
    : [...menus, { label: '&Help', submenu: [entry('help'), { role: 'about' }] }]
}

/** Sets the native menu, and keeps it in step with the project and the preferences. */
export function followWithMenu(backend: Backend): void {
  let shown = ''
  function update(): void {
    const entries = template(backend)
    // Replacing the menu closes it if it is open, so only do that when it would look different.
    const look = JSON.stringify([entries, backend.state.recents])
    if (look !== shown) Menu.setApplicationMenu(Menu.buildFromTemplate(entries))
    shown = look
  }
  backend.session.on('change', update)
  backend.profile.on('change', update)
  update()
}
