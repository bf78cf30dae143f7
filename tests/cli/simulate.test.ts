import { readFileSync, writeFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { inlineContext } from '../../src/core/common/context'
import { simulate } from '../../src/core/simulate/simulate'
import { openProject } from '../../src/main/files/project-file'
import { workspace } from './harness'

const { path, json, run, refusal } = workspace()
const SMALL = ['--relays', '8', '--ues', '60', '--test-relays', '2', '--test-ues', '20']
const rowsOf = (name) =>
  readFileSync(path(name), 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','))

describe('simulate', () => {
  it('writes the simulator’s numbers in the clean form', async () => {
    const reporting = ['--sigma', '3', '--nlos-sigma', '7', '--sensitivity', '-85', '--yaw-range', '180']
    const { scenario, links } = json('simulate', ...SMALL, ...reporting, '-o', 'a.csv', '--test', 'test.csv')
    expect(scenario).toMatchObject({ losSigmaDb: 3, nlosSigmaDb: 7, sensitivityDbm: -85 })
    const { survey, test } = await simulate(scenario, inlineContext)

    const [header, ...rows] = rowsOf('a.csv')
    expect(header.join()).toMatch(/^tx_x,tx_y,tx_z,rx_x,rx_y,rx_z,tx_yaw_deg,rsrp_0,.*,rsrp_63,los$/)
    expect([links, rows.length]).toEqual([480, 480])
    rows.forEach((row, link) => {
      const ends = [survey.tx, survey.rx].flatMap((end) => [...end.subarray(3 * link, 3 * link + 3)])
      const values = [
        ...ends,
        survey.yawDeg[link],
        ...survey.powerDbm.subarray(64 * link, 64 * link + 64),
        survey.losTruth[link],
      ]
      expect(row).toEqual(
        values.map((value, i) => (Number.isNaN(value) ? '' : value.toFixed(i < 6 ? 3 : i < 71 ? 2 : 0))),
      )
    })
    const [testHeader, first] = rowsOf('test.csv')
    expect([testHeader.slice(6), first.slice(6)]).toEqual([
      ['gain_db', 'los'],
      [(test.powerDbm[0] - 30).toFixed(2), String(test.losTruth[0])],
    ])
  })

  it('repeats a survey from its saved scenario, on any number of threads, and gzips it', () => {
    const large = ['--scenario', 'sample', '--relays', '6', '--test-ues', '1', '--seed', '9']
    json('simulate', ...large, '-o', 'b.csv', '--save-scenario', 'b.json', '--threads', '1')
    json('simulate', '--scenario', 'b.json', '-o', 'b.csv.gz', '--threads', '2')
    expect(gunzipSync(readFileSync(path('b.csv.gz'))).equals(readFileSync(path('b.csv')))).toBe(true)
  })

  it('takes a GeoJSON city, and names the import flags that fit its survey', () => {
    const origin = ['--origin-lat', '-33.9', '--origin-lon', '-70.6']
    json('simulate', ...SMALL, ...origin, '-o', 'c.csv', '--save-city', 'city.geojson')
    const antenna = ['--array-columns', '4', '--array-downtilt', '60', '--array-azimuth', '45', '--element', 'tr38901']
    const ideal = ['--sigma', '0.5', '--paths', '1']
    const made = json('simulate', ...SMALL, ...antenna, ...ideal, '--buildings', 'city.geojson', '-o', 'd.csv')
    expect(made.buildings).toBe(16)
    expect(made.warnings).toEqual([])
    const idle = ['--buildings', 'city.geojson', '--street-width', '9', '--flight-speed', '9', '--pass-spacing', '9']
    expect(json('simulate', ...SMALL, ...idle, '-o', 'idle.csv').warnings).toEqual([
      'Not used, as --buildings takes the place of the town: --street-width.',
      'Not used, as the transmitter is not on a flight: --flight-speed, --pass-spacing.',
    ])
    expect(rowsOf('d.csv')[1].slice(0, 2).map(Number)).toEqual([expect.closeTo(-33.9, 2), expect.closeTo(-70.6, 2)])
    const { los } = json('fit', 'd.csv', ...made.importFlags, '--method', 'paper', '-o', 'd.beamscape')
    expect(los).toMatchObject({ alpha: expect.closeTo(2.1, 0.5), sigma: expect.closeTo(0.5, 0.5) })
  })

  it('writes a flight’s times, UEs and attitude, on any number of threads, for the fit that it names', async () => {
    const flight = ['--scenario', 'rough-flight', '--relays', '500', '--test-ues', '1', '--sample-interval', '0.25']
    const flags = [
      ...flight,
      '--flight-speed',
      '8',
      '--body-loss-percent',
      '5',
      '--reflection-loss',
      '8',
      '--paths',
      '2',
    ]
    const { scenario, importFlags } = json('simulate', ...flags, '-o', 'e.csv', '--threads', '1')
    json('simulate', ...flags, '-o', 'f.csv', '--threads', '2')
    expect(readFileSync(path('f.csv')).equals(readFileSync(path('e.csv')))).toBe(true)
    expect(scenario).toMatchObject({ flightSpeedMps: 8, bodyLossPercent: 5, reflectionLossDb: 8, ueDriftM: 3 })

    const { survey } = await simulate(scenario, inlineContext)
    const [header, ...rows] = rowsOf('e.csv')
    expect(header.join()).toMatch(/^time,rx_id,tx_x,.*,rx_z,tx_yaw_deg,tx_pitch_deg,tx_roll_deg,rsrp_0,/)
    expect(rows[14].slice(0, 2)).toEqual(['2025-01-01T12:00:00.250Z', 'ue-3'])

    json('fit', 'e.csv', ...importFlags, '--method', 'paper', '--cell', '10', '-o', 'e.beamscape')
    const read = (await openProject(path('e.beamscape'))).surveys[0].survey
    const namesOf = ({ rxIds }) => Array.from(rxIds.index, (ue) => rxIds.names[ue])
    expect([read.count, [...read.timeMs], namesOf(read)]).toEqual([6000, [...survey.timeMs], namesOf(survey)])
    for (const key of ['yawDeg', 'pitchDeg', 'rollDeg']) {
      const errorsDeg = survey[key].map((angleDeg, link) => ((read[key][link] - angleDeg + 540) % 360) - 180)
      expect(Math.max(...errorsDeg.map(Math.abs)), key).toBeLessThan(0.006)
    }
  })

  it('refuses bad settings by name', () => {
    writeFileSync(path('bad.json'), '{"ues": -1}')
    writeFileSync(path('good.json'), '{}')
    expect(refusal(1, 'simulate', '--scenario', 'bad.json', '-o', 'x.csv')).toMatch(
      /bad\.json: ues must be a whole number/,
    )
    expect(refusal(1, 'simulate', '--scenario', 'good.json', '-o', 'good.json')).toMatch(/would overwrite/)
    expect(refusal(2, 'simulate', '--scenario', 'rural', '-o', 'x.csv')).toMatch(/presets are paper, rotated/)
    expect(refusal(2, 'simulate', '--max-height', '2', '-o', 'x.csv')).toMatch(/must not be below the lowest/)
    expect(refusal(2, 'simulate', '--lean', '5', '-o', 'x.csv')).toMatch(/unless the transmitter is on a flight/)
  })
})

it('experiment prints both figures and writes each city’s results', () => {
  const { status, stdout } = run('experiment', ...SMALL, '--sigmas', '2,6', '--seeds', '2', '-o', 'curves.csv')
  expect(status).toBe(0)
  const values = rowsOf('curves.csv')
    .filter((row) => row.slice(0, 4).join() === 'rmse_db,paper,,6')
    .map((row) => Number(row[5]))
  expect(values).toHaveLength(2)
  expect(stdout).toMatch(/^Label error.*σ = 2 dB.*σ = 6 dB/)
  expect(stdout).toMatch(new RegExp(`Paper \\(λ = λ\\*\\).* ${((values[0] + values[1]) / 2).toFixed(2)} ± \\S+\\n`))
})

it('experiment compares faults, where there are some', () => {
  const flags = [...SMALL, '--sigmas', '2', '--seeds', '1', '--compare-faults']
  expect(run('experiment', ...flags, '--ue-drift', '5', '-o', 'faults.csv').stdout).toMatch(/Paper, no faults/)
  expect(rowsOf('faults.csv').at(-1).slice(0, 2)).toEqual(['rmse_db_no_faults', 'paper'])
  expect(refusal(2, 'experiment', ...flags)).toMatch(/needs a scenario with a fault/)
})
