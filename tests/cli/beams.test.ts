import Papa from 'papaparse'
import { readFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { workspace } from './harness'

const { path, run, json, refusal } = workspace({ oneThread: true })
const table = (name) =>
  Papa.parse(readFileSync(path(name), 'utf8'), { header: true, dynamicTyping: true, skipEmptyLines: true })
const SMALL = ['--area', '90', '--relays', '8', '--ues', '120', '--array-columns', '3', '--array-rows', '4']
let fitted

beforeAll(() => {
  json('simulate', ...SMALL, '--beam-order', 'shuffled', '-o', 'survey.csv', '--test', 'test.csv')
  fitted = json('fit', 'survey.csv', '--tx-power', '30', '-o', 'site.beamscape')
})

test('twelve beams that nobody described are learned, validated and exported as a codebook', () => {
  expect(fitted.learnedBeams.beams).toBe(12)
  const { beamLossDb, rsrpRmseDb, top1, top3, baselines, newSite } = fitted.validation
  expect(beamLossDb).toBeLessThan(baselines.knn.beamLossDb)
  expect(rsrpRmseDb).toBeLessThan(baselines.knn.rsrpRmseDb)
  expect(top3).toBeGreaterThan(top1)
  expect(newSite.rmseDb).toBe(fitted.validation.rmseDb)

  json('export', 'site.beamscape', 'codebook', '-o', 'codebook.csv')
  expect(table('codebook.csv').data).toHaveLength(12)
  const again = json(
    'fit',
    'survey.csv',
    '--codebook',
    'codebook.csv',
    '--method',
    'paper',
    '--cell',
    '10',
    '-o',
    'again.beamscape',
  )
  expect(again.validation.beamLossDb).toBeLessThan(beamLossDb + 1)
  expect(refusal(1, 'fit', 'survey.csv', '--method', 'paper', '-o', 'no.beamscape')).toContain('--codebook')
})

test('evaluate scores the beams beside kNN, and predict gives the beams to sweep', () => {
  const { stdout } = run('evaluate', 'site.beamscape', 'survey.csv')
  expect(stdout).toMatch(/RSRP error \[dB\] +Beam loss \[dB\] +Top 1 +Top 3\n.*\nkNN/)
  json('predict', 'site.beamscape', 'test.csv', '--beams', '2', '-o', 'beams.csv')
  const { data, meta } = table('beams.csv')
  expect(meta.fields.slice(-4)).toEqual(['beam_1', 'rsrp_1', 'beam_2', 'rsrp_2'])
  expect(
    data.every((row) => row.beam_1 === row.best_beam && row.beam_2 !== row.beam_1 && row.rsrp_2 <= row.rsrp_1),
  ).toBe(true)
})

test('a wrong compass is corrected and said so, unless that is turned off', () => {
  const flown = ['--area', '90', '--relays', '6', '--ues', '80', '--array-columns', '8', '--array-rows', '4']
  json('simulate', ...flown, '--compass-error', '8', '-o', 'turned.csv')
  const fit = ['fit', 'turned.csv', '--array', '8x4', '-o', 'turned.beamscape']
  expect(run(...fit).stdout).toMatch(/Corrected.*\n +Heading: [+−][78]\.\d°/)
  expect(json(...fit, '--no-correct').corrections.alignments).toEqual([])
})
