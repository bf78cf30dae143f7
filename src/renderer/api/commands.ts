import { COMMANDS, type Command, type CommandName } from '../../core/project/wire/commands'
import { shortcutKey } from './shortcut-key'

const IS_MAC = navigator.userAgent.includes('Mac OS X')
const NAMES = Object.keys(COMMANDS) as CommandName[]

let handler: ((command: Command) => void) | null = null
const waiting: Command[] = []

const isTyping = (): boolean =>
  document.activeElement?.matches('textarea, input:not([type=checkbox], [type=radio], [type=range], [type=button])') ??
  false

const editsText = (name: Command['name']): boolean => (name === 'undo' || name === 'redo') && isTyping()

export function dispatchCommand(command: Command): void {
  if (editsText(command.name)) document.execCommand(command.name)
  else if (handler) handler(command)
  else waiting.push(command)
}

/** Sets the one function that carries out commands, whether they come from a native menu, a shortcut or the system. */
export function onCommand(carryOut: (command: Command) => void): void {
  handler = carryOut
  waiting.splice(0).forEach(carryOut)
}

/** A command's shortcut as this system writes it, or null. */
export const shortcutOf = (name: CommandName): string | null =>
  COMMANDS[name].keys?.replace('CmdOrCtrl+', IS_MAC ? '⌘' : 'Ctrl+') ?? null

/** Shortcuts are read here in both hosts. A native menu only sees the keys that the page leaves alone. */
export function handleShortcut(event: KeyboardEvent): void {
  // Autofill sends a keydown with no key.
  if (event.altKey || !event.key) return
  const pressed = [
    (IS_MAC ? event.metaKey : event.ctrlKey) && 'CmdOrCtrl',
    event.shiftKey && 'Shift',
    shortcutKey(event),
  ]
  const keys = pressed.filter(Boolean).join('+').toLowerCase()
  const name = keys === 'cmdorctrl+y' ? 'redo' : NAMES.find((each) => COMMANDS[each].keys?.toLowerCase() === keys)
  if (!name || editsText(name)) return
  event.preventDefault()
  if (!event.repeat || name === 'undo' || name === 'redo') dispatchCommand({ name })
}
