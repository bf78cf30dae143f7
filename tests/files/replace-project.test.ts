import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, expect, test } from 'vitest'
import { duplicateItem, emptyProject } from '../../src/core/project/items'
import { openProject, saveProject } from '../../src/main/files/project-file'
import { replaceProject } from '../../src/main/files/replace-project'

const { surveys, models } = await openProject('tests/fixtures/projects/version-1.beamscape')
const fitted = { ...emptyProject(), surveys: surveys.slice(0, 1), models: models.slice(0, 1) }
const planned = { ...fitted, plan: { place: { hoverToleranceM: 3 } } }
let dir, path

beforeEach(() => {
  dir = fs.mkdtempSync(join(tmpdir(), 'beamscape-'))
  path = join(dir, 'site.beamscape')
})
afterEach(() => fs.rmSync(dir, { recursive: true }))

test('a new file, a repeated command and an addition need no backup', async () => {
  const added = duplicateItem(planned, 'models', models[0].id).project
  for (const project of [fitted, fitted, planned, added]) expect(await replaceProject(path, project)).toEqual([])
  expect(fs.readdirSync(dir)).toEqual(['site.beamscape'])
})

test.each([
  ['plans', planned],
  ['markers or view settings', { ...fitted, view: { markers: [1] } }],
  [`other models ("${models[0].name} copy")`, duplicateItem(fitted, 'models', models[0].id).project],
])('a project with %s is kept', async (what, old) => {
  await saveProject(path, old)
  const [bytes, backup] = [fs.readFileSync(path), join(dir, 'site.backup.beamscape')]
  expect(await replaceProject(path, fitted)).toEqual([`The earlier ${path} held ${what}, so it is kept as ${backup}.`])
  expect(fs.readFileSync(backup).equals(bytes)).toBe(true)
  expect(await openProject(path)).toMatchObject({ plan: {}, view: {}, models: [{ id: models[0].id }] })
})

test('a file that can’t be read is kept, and no backup replaces another', async () => {
  for (const text of ['first', 'second']) {
    fs.writeFileSync(path, text)
    expect((await replaceProject(path, fitted))[0]).toContain('could not be read as a project')
  }
  const kept = ['backup', 'backup-2'].map((name) => fs.readFileSync(join(dir, `site.${name}.beamscape`), 'utf8'))
  expect(kept).toEqual(['first', 'second'])
})

test('a file that can’t be backed up is not replaced', async () => {
  const longest = join(dir, 'x'.repeat(250))
  fs.writeFileSync(longest, 'old')
  await expect(replaceProject(longest, fitted)).rejects.toThrow(`Cannot write ${longest}.backup`)
  expect(fs.readFileSync(longest, 'utf8')).toBe('old')
})
