import { readFileSync, writeFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { CELLS, msiText, phoneLog, readings } from '../network'
import { workspace } from './harness'

const { path, json, refusal } = workspace({ oneThread: true })
const FIT = ['fit', 'log.csv', '--cell', '40', '-o', 'net.beamscape']
let fitted

beforeAll(() => {
  writeFileSync(path('log.csv'), phoneLog(readings({ spots: 60 })))
  writeFileSync(path('test.csv'), phoneLog(readings({ spots: 30, seed: 2 })))
  writeFileSync(path('panel.msi'), msiText())
  fitted = json(...FIT, '--locate-sites')
})

test('a log with no transmitter is listed, and fitted once its sites are located', () => {
  expect(json('inspect', 'log.csv').sites).toMatchObject(CELLS.map(({ name }) => ({ id: name, x: null, links: 60 })))
  expect(refusal(1, ...FIT)).toMatch(/--locate-sites.*--tx, --sites or --flight-log/)
  fitted.sites.forEach(({ x, y, uncertaintyM }, i) =>
    expect(Math.hypot(x - CELLS[i].x, y - CELLS[i].y)).toBeLessThan(uncertaintyM),
  )
})

test('rows that name a cell are predicted and scored', () => {
  writeFileSync(path('pairs.csv'), 'tx_id,rx_x,rx_y,rx_z\n1-1,150,400,1.5\n1-2,150,400,1.5\n')
  const [ahead, aside] = json('predict', 'net.beamscape', 'pairs.csv').predictions
  expect(ahead.rsrp_dbm - aside.rsrp_dbm).toBeGreaterThan(8)
  expect(json('evaluate', 'net.beamscape', 'test.csv').rmseDb).toBeLessThan(5)
})

test('a map of all sites has SINR with its assumptions, and figures that its pixels add up to', () => {
  writeFileSync(
    path('area.geojson'),
    '{"type":"Polygon","coordinates":[[[50,50],[300,50],[300,500],[50,500],[50,50]]]}',
  )
  const flags = ['--resolution', '25', '--area', 'area.geojson', '--threshold', '-85', '--load', '0.5']
  const { coverage, assumptions } = json('map', 'net.beamscape', '--site', 'all', ...flags, '-o', 'map.csv')
  expect(assumptions).toMatch(/2 frequencies in all\), at 50 % load/)
  const [header, ...lines] = readFileSync(path('map.csv'), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','))
  const counted = lines
    .map((cells) => Object.fromEntries(header.map((name, i) => [name, Number(cells[i])])))
    .filter((row) => row.counted)
  expect([counted.length, coverage.counted.areaM2]).toEqual([180, 250 * 450])
  expect(counted.filter((row) => !row.unknown && row.signal_dbm >= -85).length / 180).toBeCloseTo(
    coverage.counted.coveredShare,
  )
})

test('an edit overrules an estimate, and leaves the model stale until it is fitted again', () => {
  const edit = ['--site', '1-1', '--position', '150,200,25', '--azimuth', '0', '--antenna', 'panel.msi']
  expect(json('sites', 'net.beamscape', ...edit).sites[0]).toMatchObject({
    x: 150,
    position: 'given',
    uncertaintyM: null,
    antenna: 'panel',
  })
  expect(json('map', 'net.beamscape', '--site', 'all', '--resolution', '100', '-o', 'old.tif').warnings.join()).toMatch(
    /is stale/,
  )
  json('sites', 'net.beamscape', '--refit')
  expect(json('evaluate', 'net.beamscape', 'test.csv').warnings.join()).not.toMatch(/is stale/)
  expect(refusal(2, 'sites', 'net.beamscape', '--power', '3')).toMatch(/--site/)
})
