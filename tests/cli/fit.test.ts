import Papa from 'papaparse'
import { copyFileSync, existsSync, linkSync, readFileSync, writeFileSync } from 'node:fs'
import { beforeAll, describe, expect, test } from 'vitest'
import { openProject } from '../../src/main/files/project-file'
import { workspace } from './harness'

const { path, run, json, refusal } = workspace()
const table = (text) => Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data
const FIT = ['fit', 'survey.csv', '--tx-power', '30']
let fitted

beforeAll(() => {
  json('simulate', '--sigma', '3', '--relays', '12', '--ues', '500', '-o', 'survey.csv', '--test', 'test.csv')
  fitted = json(...FIT, '--method', 'paper', '--cell', '5', '--threads', '1', '-o', 'site.beamscape')
})

describe('fit', () => {
  test('finds the laws that were simulated', () => {
    expect(fitted).toMatchObject({ links: 6000, method: 'paper', warnings: [] })
    expect(fitted.psi[1]).toBeLessThan(0)
    // The total power of 12 Rayleigh paths varies by about 10 / ln 10 / √12 dB, which adds to NLOS shadowing.
    for (const [law, alpha, beta, sigma] of [
      [fitted.los, 2.1, -61.34, 3],
      [fitted.nlos, 3.53, -53.22, Math.hypot(3, 1.25)],
    ]) {
      expect(Math.abs(law.alpha - alpha)).toBeLessThan(0.15)
      expect(Math.abs(law.beta - beta)).toBeLessThan(3)
      expect(Math.abs(law.sigma - sigma)).toBeLessThan(0.2)
    }
    const truth = table(readFileSync(path('survey.csv'), 'utf8'))
    expect(fitted.losFraction).toBeCloseTo(truth.filter(({ los }) => los === 1).length / 6000, 1)
  })

  test('gives the same model, to the bit, on any number of threads', async () => {
    json(...FIT, '--method', 'paper', '--cell', '5', '--threads', '3', '-o', 'paper-3.beamscape')
    json('simulate', '--area', '90', '--relays', '8', '--ues', '100', '-o', 'small.csv')
    for (const threads of ['1', '3']) json('fit', 'small.csv', '--threads', threads, '-o', `auto-${threads}.beamscape`)
    const modelOf = async (name) => (await openProject(path(`${name}.beamscape`))).models[0].model
    expect(await modelOf('paper-3')).toEqual(await modelOf('site'))
    expect(await modelOf('auto-3')).toEqual(await modelOf('auto-1'))
  })

  test('--append adds a model on the same stored survey, and --model picks among them', () => {
    copyFileSync(path('site.beamscape'), path('two.beamscape'))
    const flags = ['--method', 'conventional', '--cell', '20', '--name', 'coarse', '--append']
    const { stdout } = run(...FIT, ...flags, '-o', 'two.beamscape')
    for (const row of ['conventional', 'log-distance law', 'kNN']) {
      expect(stdout).toMatch(new RegExp(`^${row}( +-?\\d+\\.\\d\\d){4}$`, 'm'))
    }
    const { surveys, models } = json('info', 'two.beamscape')
    expect(surveys).toHaveLength(1)
    expect(models.map(({ name, active }) => [name, active])).toEqual([
      ['paper', false],
      ['coarse', true],
    ])
    const [active, first] = [[], ['--model', '1']].map((pick) => json('evaluate', 'two.beamscape', 'test.csv', ...pick))
    expect([active.model, first.model]).toEqual(['coarse', 'paper'])
    expect(first.rmseDb).toBe(json('evaluate', 'site.beamscape', 'test.csv').rmseDb)
    expect(active.rmseDb).not.toBe(first.rmseDb)
    expect(refusal(1, 'evaluate', 'two.beamscape', 'test.csv', '--model', 'x')).toContain('1 "paper", 2 "coarse"')
  })

  test('a failed fit leaves the old project, and a grid that is too fine is refused with one that fits', () => {
    const before = readFileSync(path('site.beamscape'))
    expect(refusal(1, ...FIT, '--cell', '0.001', '-o', 'site.beamscape')).toMatch(/[\d.]+ m or more/)
    expect(readFileSync(path('site.beamscape')).equals(before)).toBe(true)
  })

  test('without --append, a project that holds another model is kept as a backup', () => {
    copyFileSync(path('site.beamscape'), path('old.beamscape'))
    const { warnings } = json(...FIT, '--method', 'conventional', '--cell', '20', '-o', 'old.beamscape')
    expect(warnings).toContain(
      'The earlier old.beamscape held other models ("paper"), so it is kept as old.backup.beamscape.',
    )
    expect(readFileSync(path('old.backup.beamscape')).equals(readFileSync(path('site.beamscape')))).toBe(true)
  })

  test('--append does not touch a file that it can’t open', () => {
    writeFileSync(path('broken.beamscape'), 'PK')
    expect(refusal(1, ...FIT, '--append', '-o', 'broken.beamscape')).toContain('not a Beamscape project')
    expect(readFileSync(path('broken.beamscape'), 'utf8')).toBe('PK')
  })
})

describe('predict and evaluate', () => {
  test('evaluate gives the errors of what predict gives', () => {
    const truth = table(readFileSync(path('test.csv'), 'utf8'))
    const predicted = table(run('predict', 'site.beamscape', 'test.csv').stdout)
    const errors = predicted.map(({ gain_db }, row) => gain_db - truth[row].gain_db)
    const mean = (of) => errors.reduce((sum, error, row) => sum + of(error, row), 0) / errors.length
    const meanErrorDb = mean((error) => error)
    const scores = json('evaluate', 'site.beamscape', 'test.csv')
    expect(scores).toMatchObject({
      links: truth.length,
      meanErrorDb: expect.closeTo(meanErrorDb, 3),
      sdDb: expect.closeTo(Math.sqrt(mean((error) => (error - meanErrorDb) ** 2)), 3),
      rmseDb: expect.closeTo(Math.sqrt(mean((error) => error ** 2)), 3),
      maeDb: expect.closeTo(mean(Math.abs), 3),
      coverage90: expect.closeTo(
        mean((error, row) => Number(Math.abs(error) <= 1.645 * predicted[row].gain_sd_db)),
        2,
      ),
    })
  })

  test('predict keeps rows, order and text, and replaces a column of the same name', () => {
    const lines = [
      'note,gain_db,tx_x,tx_y,tx_z,rx_x,rx_y,rx_z',
      '"a, b",old,100,100,40,-5.50,10,1.5',
      '=1+1,old,100,100,40,,,1.5',
      '007,old,100,100,40,100,100,1.5',
    ]
    writeFileSync(path('pairs.csv'), lines.join('\n'))
    expect(json('predict', 'site.beamscape', 'pairs.csv', '-o', 'out.csv')).toMatchObject({
      rows: 3,
      links: 2,
      warnings: expect.arrayContaining([expect.stringContaining("take the place of the file's gain_db.")]),
    })
    const [header, ...rows] = readFileSync(path('out.csv'), 'utf8').trim().split('\n')
    expect(header).toBe(`${lines[0]},p_los,gain_sd_db,rsrp_dbm,best_beam,evidence`)
    expect(rows).toEqual([
      expect.stringMatching(/^"a, b",-[\d.]+,100,100,40,-5\.50,10,1\.5(,-?[\d.]+){5}$/),
      "'=1+1,,100,100,40,,,1.5,,,,,",
      expect.stringMatching(/^007,-/),
    ])
    const { predictions } = json('predict', 'site.beamscape', 'pairs.csv')
    expect(predictions.map(({ gain_db }) => gain_db)).toEqual(
      table([header, ...rows].join('\n')).map(({ gain_db }) => gain_db),
    )
  })

  test('no output overwrites an input, under any name', () => {
    linkSync(path('survey.csv'), path('alias.csv'))
    expect(refusal(1, ...FIT, '-o', 'alias.csv')).toContain('would overwrite the input survey.csv')
    for (const output of ['./site.beamscape', 'test.csv']) {
      expect(refusal(1, 'predict', 'site.beamscape', 'test.csv', '-o', output)).toContain('would overwrite the input')
    }
  })

  test('a file without positions is refused, and nothing is written', () => {
    writeFileSync(path('bad.csv'), 'a,b\n1,2\n')
    expect(refusal(1, 'predict', 'site.beamscape', 'bad.csv', '-o', 'none.csv')).toContain('bad.csv')
    expect(existsSync(path('none.csv'))).toBe(false)
  })
})
