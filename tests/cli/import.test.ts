import { readFileSync, writeFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { expect, it } from 'vitest'
import { csv, fanLinks, longTable, plantedLinks, singleTable, wideTable, withColumn, workbook } from '../survey-files'
import { workspace } from './harness'

const { path, run, json, refusal } = workspace()
const write = (name, content) => (writeFileSync(path(name), content), name)
const links = plantedLinks(600)
const clean = write('clean.csv', csv(wideTable(links)))

function modelOf(...args) {
  const { links, los, nlos, psi, validation } = json(
    'fit',
    ...args,
    '--tx-power',
    '30',
    '--method',
    'paper',
    '--cell',
    '10',
    '-o',
    'a.beamscape',
  )
  return { links, los, nlos, psi, validation }
}

it('fits the same model to a workbook and a gzipped long file with a flight log as to the clean file', () => {
  const expected = modelOf(clean)
  expect(expected.links).toBe(600)
  const halves = [
    write('a.xlsx', workbook({ Data: wideTable(links.slice(0, 200)) })),
    write('b.txt.gz', gzipSync(csv(longTable(links.slice(200), 1), '\t'))),
  ]
  expect(modelOf(...halves)).toEqual(expected)

  const clock = (seconds) => new Date(1e12 + 1000 * seconds).toISOString()
  const rows = links.flatMap(({ rx, beams }, i) =>
    beams.map((dbm, beam) => [clock(i + 3600), rx[0], rx[1], 7, beam, -dbm]),
  )
  const log = write(
    'log.csv',
    csv([['When', 'X', 'Y', 'PCI', 'SSB Index', 'Signal'], ...rows, [clock(3600), 1, 1, 8, 0, 90]], ';').replaceAll(
      /\.(?=\d+[;\n])/g,
      ',',
    ),
  )
  const flight = write(
    'flight.csv',
    csv([['time', 'x', 'y', 'alt'], ...links.map(({ tx }, i) => [clock(i), tx[0], tx[1], tx[2] + 300])]),
  )
  const flags = [
    '--column',
    'time=When',
    '--power-unit',
    'negated',
    '--where',
    'PCI=7',
    '--rx-height',
    '1.5',
    '--tx-offset',
    '-300',
    '--clock-offset',
    '-01:00',
  ]
  expect(modelOf(log, '--flight-log', flight, ...flags)).toEqual(expected)
})

it('accounts for every row, in text and in JSON', () => {
  const table = singleTable(links.slice(0, 30))
  table[4][6] = 2147483647
  table[9][6] = 'N/A'
  const file = write('holes.csv', csv(table))
  expect(json('inspect', file, '--tx-power', '30')).toMatchObject({
    links: 28,
    rowsRead: 30,
    dropped: { 'missing power value': 2 },
    warnings: [],
  })
  expect(run('inspect', file).stdout).toMatch(
    /rsrp_dbm +Received power \[dBm\].*30 rows read, 28 kept.*2 +missing power value \(lines 5, 10\)/s,
  )
})

it('saves its flags as a mapping, which later flags override', () => {
  const file = write('odd.csv', 'B;L;Pegel;Zelle\n-33,901;18,401;-80;1\n-33,902;18,402;-90;2\n-33,9;18,4025;-85;1\n')
  const flags = [
    '--column',
    'rx_lat=B',
    '--column',
    'rx_lon=L',
    '--tx',
    '-33.9,18.4,40',
    '--where',
    'Zelle=1',
    '--sensitivity',
    '-110',
  ]
  const first = json(
    'inspect',
    file,
    ...flags,
    '--array',
    '4x2',
    '--azimuth',
    '120',
    '--element',
    'tr38901',
    '--save-mapping',
    'm.json',
  )
  expect(first).toMatchObject({ links: 2, frame: { kind: 'geographic' }, radio: { sensitivityDbm: -110 } })
  expect(json('inspect', file, '--mapping', 'm.json')).toEqual(first)
  expect(json('inspect', file, '--mapping', 'm.json', '--where', 'Zelle=2', '--downtilt', '8')).toMatchObject({
    links: 1,
    radio: { antenna: { columns: 4, rows: 2, element: 'tr38901', mounting: { azimuthDeg: 120, downtiltDeg: 8 } } },
  })
  expect(refusal(1, 'inspect', file, '--mapping', file)).toMatch(/not a mapping/)
})

it('reads its own templates, with a site list and a codebook', () => {
  for (const name of ['ue-log', 'sites', 'codebook']) run('template', name, '-o', `${name}.csv`)
  expect(json('inspect', 'ue-log.csv', '--sites', 'sites.csv', '--codebook', 'codebook.csv')).toMatchObject({
    links: 2,
    radio: { antenna: { kind: 'codebook' } },
  })
})

it('inspects undescribed beams and a named pitch column with no antenna flag', () => {
  const fan = write('fan.csv', csv(withColumn(longTable(fanLinks(12), 1), 'theta', () => 0.1)))
  const { stdout, stderr } = run('inspect', fan, '--column', 'tx_pitch=theta', '--unit', 'tx_pitch=rad')
  expect(stdout).toMatch(/Transmitter pitch +5.7°.*Antenna +12 beams, not described/s)
  expect(stderr).toBe('')
  expect(refusal(1, 'inspect', fan, '--array', '4x2')).toMatch(/more beams than the antenna's 8/)
})

it('stops on an ambiguity with the flags that settle it, and leaves the project as it was', () => {
  const positive = write('positive.csv', csv(singleTable(links)).replaceAll(',-', ','))
  write('kept.beamscape', 'earlier work')
  expect(refusal(1, 'fit', positive, '-o', 'kept.beamscape')).toMatch(/--power-unit negated.*--power-unit index/)
  expect(readFileSync(path('kept.beamscape'), 'utf8')).toBe('earlier work')
})

it.each([
  ['--column', 'height=H'],
  ['--tx', '1,2'],
  ['--tx', '1,2,3', '--sites', 'sites.csv'],
])('takes %s %s for bad usage', (...flags) => {
  refusal(2, 'inspect', clean, ...flags)
})
