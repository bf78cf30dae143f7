import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { readText } from '../../src/main/files/read'

test.each(['utf8', 'utf16le'])('a JSON file in %s with a byte-order mark reads as its text', async (encoding) => {
  const folder = mkdtempSync(join(tmpdir(), 'beamscape-read-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  writeFileSync(join(folder, 'a.json'), '\ufeff{"name":"Café"}', encoding)
  expect(await readText(join(folder, 'a.json'))).toBe('{"name":"Café"}')
})
