type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'keyCode'>

/** Typed by Latin layouts, which may put their letters anywhere. The names of keys such as Enter match too. */
const LATIN = /[\p{ASCII}\p{Script=Latin}]/u

/** The name that a key has in a shortcut, on any keyboard layout. */
export function shortcutKey({ key, code, keyCode }: KeyPress): string {
  // AZERTY's digits need Shift.
  const digit = /^Digit(\d)$/.exec(code)?.[1]
  if (digit) return digit
  if (/^[a-z]$/i.test(key)) return key
  // The system's own Latin letter for the key. Only this tells Thai's "(" on Shift+Z from Dvorak's ":" in that place.
  const letter = String.fromCharCode(keyCode)
  if (/^[A-Z]$/.test(letter)) return letter
  return LATIN.test(key) ? key : (/^Key([A-Z])$/.exec(code)?.[1] ?? key)
}
