import Papa from 'papaparse'
import { readFileSync, writeFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { mean } from '../../src/core/common/math'
import { passes } from '../roadside'
import { csv } from '../survey-files'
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

test('a log whose positions lag is predicted for each row’s speed, and a message says whether it was', () => {
  const { count, tx, rx, powerDbm } = passes({ lagReadings: 5 })
  const header = [
    'tx_x',
    'tx_y',
    'tx_z',
    'rx_x',
    'rx_y',
    'rx_z',
    ...Array.from({ length: 12 }, (_, beam) => `rsrp_${beam}`),
  ]
  const rows = Array.from({ length: count }, (_, i) =>
    [
      [tx, 3],
      [rx, 3],
      [powerDbm, 12],
    ].flatMap(([values, width]) => [...values.subarray(i * width, (i + 1) * width)]),
  )
  writeFileSync(path('road.csv'), csv([header, ...rows]))
  writeFileSync(path('singly.csv'), csv([header, ...rows.toSorted((a, b) => a[6] - b[6])]))
  expect(json('fit', 'road.csv', '-o', 'road.beamscape').corrections.ueLag.readings).toBeGreaterThan(3)
  const [routed, singly] = ['road.csv', 'singly.csv'].map((file) => json('predict', 'road.beamscape', file))
  expect(routed.warnings.join()).toContain('for its own speed')
  expect(singly.warnings.join()).toContain('for the usual speed')
  const lossDb = ({ predictions }) =>
    mean(predictions.map((row) => Math.max(...header.slice(6).map((name) => row[name])) - row[`rsrp_${row.best_beam}`]))
  expect(lossDb(routed)).toBeLessThan(lossDb(singly) / 3)
  expect(routed.predictions.map((row) => +row.rx_x)).toEqual(rows.map((row) => row[3]))
  const scored = json('evaluate', 'road.beamscape', 'road.csv')
  expect(scored.beamLossDb).toBeCloseTo(lossDb(routed), 3)
  expect(scored.warnings.join()).toContain('for its own speed')
})
