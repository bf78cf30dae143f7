import fc from 'fast-check'
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate'
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { InputError } from '../../src/core/common/errors'
import { duplicateItem } from '../../src/core/project/items'
import { PROJECT_VERSION } from '../../src/core/project/migrations'
import { openProject, saveProject } from '../../src/main/files/project-file'
import { answersOf, FIXTURES, fullProject } from '../project-fixture'

const dir = mkdtempSync(join(tmpdir(), 'beamscape-'))
afterAll(() => rmSync(dir, { recursive: true }))

const path = join(dir, 'site.beamscape')
const fixture = join(FIXTURES, `version-${PROJECT_VERSION}.beamscape`)
const good = readFileSync(fixture)

/** The message with which these bytes are refused. The file must be left as it was. */
async function refusalOf(bytes) {
  writeFileSync(path, bytes)
  const error = await openProject(path, 'site').catch((thrown) => thrown)
  expect(error).toBeInstanceOf(InputError)
  expect(readFileSync(path).equals(Buffer.from(bytes))).toBe(true)
  return error.message
}

/** The fixture, changed and zipped again by another library. */
function edited(change) {
  const entries = unzipSync(good)
  const manifest = JSON.parse(strFromU8(entries['manifest.json']))
  change(manifest, entries)
  return Buffer.from(zipSync({ ...entries, 'manifest.json': strToU8(JSON.stringify(manifest)) }, { level: 1 }))
}

/** Overwrites the unpacked size that the central directory declares for an entry. */
function declaring(zip, name, bytes) {
  const NAME_AT = 46
  const SIZE_AT = 24
  zip.writeUInt32LE(bytes, zip.lastIndexOf(name) - NAME_AT + SIZE_AT)
  return zip
}

test('a new project with every kind of item comes back as it was, in shared memory', async () => {
  const project = await fullProject()
  await saveProject(path, project)
  const opened = await openProject(path)
  expect(opened).toEqual(project)
  expect(opened.surveys[0].survey.powerDbm.buffer).toBeInstanceOf(SharedArrayBuffer)
})

const versions = Array.from({ length: PROJECT_VERSION }, (_, index) => index + 1)

test.each(versions)('a file of version %i opens whole and predicts as it did', async (version) => {
  const expected = JSON.parse(readFileSync(join(FIXTURES, `version-${version}.json`), 'utf8'))
  const answers = answersOf(await openProject(join(FIXTURES, `version-${version}.beamscape`)))
  expect(answers.contents).toMatchObject(expected.contents)
  expect(answers.predictions).toHaveLength(expected.predictions.length)
  answers.predictions.forEach((columns, model) => {
    for (const [name, values] of Object.entries(expected.predictions[model])) {
      expect(columns[name], name).toEqual(values.map((value) => expect.closeTo(value, 3)))
    }
  })
})

test('saving the fixture again loses no field and no byte', async () => {
  await saveProject(path, await openProject(fixture))
  const [before, after] = [good, readFileSync(path)].map((bytes) => {
    const { 'manifest.json': manifest, ...arrays } = unzipSync(bytes)
    const inline = (_, value) =>
      value?.$array >= 0 ? Buffer.from(arrays[`arrays/${value.$array}.bin`]).toString('hex') : value
    return JSON.parse(strFromU8(manifest), inline).project
  })
  expect(after).toMatchObject(before)
})

test('a duplicate adds no arrays to the file', async () => {
  const project = await openProject(fixture)
  await saveProject(path, duplicateItem(project, 'surveys', project.surveys[0].id).project)
  expect(Object.keys(unzipSync(readFileSync(path)))).toHaveLength(Object.keys(unzipSync(good)).length)
})

test('a project that would not open again is not saved over one that does', async () => {
  const project = await openProject(fixture)
  writeFileSync(path, good)
  await expect(saveProject(path, { ...project, settings: { method: 'magic' } })).rejects.toThrow('settings.method')
  expect(readFileSync(path).equals(good)).toBe(true)
  expect(readdirSync(dir)).toEqual(['site.beamscape'])
})

test('a newer version is named as such, whatever it holds', async () => {
  const newer = edited((manifest) => Object.assign(manifest, { version: 99, savedBy: '7.0.0', project: 'unknown' }))
  expect(await refusalOf(newer)).toMatch(/newer Beamscape \(7\.0\.0, format 99\).*Update Beamscape/)
})

test.each([
  ['an empty file', new Uint8Array(), 'not a Beamscape project'],
  ['a CSV file', strToU8('tx_x,tx_y\n1,2\n'), 'not a Beamscape project'],
  ['another zip', zipSync({ 'doc.kml': strToU8('<kml/>') }), 'it has no manifest.json'],
  ['half a file', good.subarray(0, good.length / 2), 'cut short'],
  ['a manifest that is not JSON', zipSync({ 'manifest.json': strToU8('{') }), 'is damaged'],
  ['a missing array', edited((_, entries) => delete entries['arrays/0.bin']), 'array 0 is missing'],
  ['a short array', edited((_, entries) => (entries['arrays/0.bin'] = new Uint8Array(8))), 'surveys.0.survey'],
  ['a wrong field', edited(({ project }) => (project.models[0].name = 5)), 'models.0.name'],
  ['a repeated id', edited(({ project }) => (project.models[0].id = project.surveys[0].id)), 'same id'],
])('%s is refused clearly', async (_, bytes, message) => {
  expect(await refusalOf(bytes)).toContain(message)
})

test('a changed byte anywhere is refused, or changes nothing', async () => {
  const original = answersOf(await openProject(fixture))
  let refused = 0
  // The central directory is a small part of the file, so it gets its own share of the trials.
  const places = fc.oneof(
    fc.noBias(fc.nat(good.length - 1)),
    fc.integer({ min: good.length - 3000, max: good.length - 1 }),
  )
  await fc.assert(
    fc.asyncProperty(places, fc.integer({ min: 1, max: 255 }), async (at, bits) => {
      writeFileSync(path, Buffer.from(good).fill(good[at] ^ bits, at, at + 1))
      const outcome = await openProject(path).catch((error) => error)
      if (outcome instanceof InputError) refused++
      else expect(answersOf(outcome)).toEqual(original)
    }),
    { numRuns: 60 },
  )
  expect(refused).toBeGreaterThan(30)
})

test('sizes are limited before anything is unpacked, and a false size does not get round the limit', async () => {
  const copy = () => edited(() => undefined)
  expect(await refusalOf(declaring(copy(), 'arrays/0.bin', 4.2e9))).toMatch(
    /unpacks to 420\d MB, and the limit is 4000 MB/,
  )
  expect(await refusalOf(declaring(copy(), 'manifest.json', 2e8))).toContain('its manifest unpacks to 200 MB')
  expect(await refusalOf(declaring(copy(), 'arrays/0.bin', 8))).toContain('larger than it declares')
})

test('a missing file and a folder are named as such', async () => {
  await expect(openProject(join(dir, 'none'))).rejects.toThrow('there is no such file')
  await expect(openProject(dir)).rejects.toThrow(InputError)
})
