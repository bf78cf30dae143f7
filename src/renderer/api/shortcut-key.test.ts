import { expect, test } from 'vitest'
import { shortcutKey } from './shortcut-key'

test.each([
  ['Russian', 'ы', 'KeyS', 83, 'S'],
  ['Russian, with no key code', 'Я', 'KeyZ', 0, 'Z'],
  ['Greek', 'σ', 'KeyS', 0, 'S'],
  ['Hebrew', 'ם', 'KeyO', 0, 'O'],
  ['Korean', 'ㄴ', 'KeyS', 229, 'S'],
  ['Hindi, a vowel sign', 'े', 'KeyS', 0, 'S'],
  ['Thai, with Shift', '(', 'KeyZ', 90, 'Z'],
  ['Turkish', 'ı', 'KeyI', 73, 'I'],
  ['German', 'z', 'KeyY', 90, 'z'],
  ['Dvorak', 'o', 'KeyS', 79, 'o'],
  ['Dvorak, punctuation', ';', 'KeyZ', 186, ';'],
  ['BÉPO', 'à', 'KeyZ', 0, 'à'],
  ['AZERTY', '&', 'Digit1', 49, '1'],
  ['any', 'Enter', 'Enter', 13, 'Enter'],
  ['any', 'F1', 'F1', 112, 'F1'],
])('%s: %s on %s', (_, key, code, keyCode, name) => expect(shortcutKey({ key, code, keyCode })).toBe(name))
