import { describe, expect, it } from 'vitest'
import { train } from '../../../tests/fitting'
import { CELLS, phoneLog, readings, servingDrive, trueDbm } from '../../../tests/network'
import { load } from '../../../tests/survey-files'
import { inlineContext } from '../common/context'
import { mean } from '../common/math'
import { signalsDbm } from '../learn/predictions'
import { learnShortfalls } from '../learn/sites/shortfalls'
import { centreOfCell } from '../plan/maps/extent'
import { makeMap } from '../plan/maps/map'
import { siteLinks } from '../plan/maps/site-links'
import { mapRequestSchema } from '../plan/maps/types'
import { editSites } from '../survey/sites/edit'
import { networkOf } from '../survey/sites/network'
import { createPredictor } from './predictor'
import { modelSchema } from './schema'

const cells = CELLS.map((cell) => ({ ...cell, channel: 1300 }))
/** A ridge along x = 300 takes 20 dB from the paths that cross it, none of which a phone would log. */
const shadowedDbm = (cell, at) => trueDbm(cell, at) - (cell.x < 300 === at.x < 300 ? 0 : 20)
const drive = servingDrive(cells, shadowedDbm)
const surveyOf = async (rows) =>
  editSites(
    (await load(phoneLog(rows))).survey,
    cells.map(({ name, x, y }) => ({ name, x, y })),
  )

const survey = await surveyOf(drive)
const model = await train(survey, { cellM: 40 })
const plain = { ...model, network: { ...model.network, shortfalls: null } }
const mapOf = (of, some = cells) => {
  const sites = some.map(({ name, x, y, z }) => ({ name, x, y, z }))
  return makeMap(of, mapRequestSchema.parse({ sites, resolutionM: 25, thresholdDbm: -90 }), inlineContext, null)
}

describe('a model of a log of serving cells', () => {
  it('says so, and is saved whole', () => {
    expect(model.warnings.join()).toMatch(/log of serving cells, with \d+ handovers/)
    expect(modelSchema.parse(model).network).toEqual(model.network)
  })

  it('infers nothing if it is told not to correct the survey', async () => {
    expect((await train(survey, { cellM: 40, correct: false })).network).toEqual(plain.network)
  })

  /** The mean errors of the lone mast's signal and RSRP, where it served or where it didn't. */
  function errorsDb(of, rows, dbmOf, served) {
    const spots = rows.filter(({ cell }) => (cell === cells[3]) === served).map(({ at }) => at)
    const predicted = createPredictor(of)(siteLinks([cells[3]], spots))
    return [signalsDbm(predicted), predicted.rsrpDbm].map((dbm) =>
      mean(spots.map((at, i) => dbm[i] - dbmOf(cells[3], at))),
    )
  }

  it('lowers a cell’s signal where it didn’t serve, and not its RSRP', () => {
    const [signalDb, rsrpDb] = errorsDb(model, drive, shadowedDbm, false)
    expect(rsrpDb).toBeGreaterThan(15)
    expect(Math.abs(signalDb)).toBeLessThan(rsrpDb / 2)
    expect(Math.abs(errorsDb(model, drive, shadowedDbm, true)[0])).toBeLessThan(1.5)
  })

  it('does little to a cell whose own readings already show how it falls', async () => {
    const open = servingDrive(cells)
    const [signalDb] = errorsDb(await train(await surveyOf(open), { cellM: 40 }), open, trueDbm, false)
    expect(Math.abs(signalDb)).toBeLessThan(4)
  })

  it('maps the servers and their SINR better for it', async () => {
    const [now, before] = (await Promise.all([mapOf(model), mapOf(plain)])).map(({ grid, layers }) => {
      const truths = Array.from(layers.sinr_db, (_, pixel) => {
        const mw = cells.map((cell) => 10 ** (shadowedDbm(cell, { ...centreOfCell(grid, pixel), z: 1.5 }) / 10))
        const most = Math.max(...mw)
        return { server: 1 + mw.indexOf(most), sinrDb: -10 * Math.log10(mw.reduce((a, b) => a + b) / most - 1) }
      })
      return {
        wrong: mean(truths.map(({ server }, pixel) => +(layers.best_server[pixel] !== server))),
        sinrErrorDb: mean(truths.map(({ sinrDb }, pixel) => Math.abs(layers.sinr_db[pixel] - sinrDb))),
      }
    })
    expect(now.wrong).toBeLessThan(0.6 * before.wrong)
    expect(now.sinrErrorDb).toBeLessThan(0.7 * before.sinrErrorDb)
  })

  it('gives a pixel’s server its logged power only if no rival is left off the map', async () => {
    const [whole, lone, asLogged] = await Promise.all([
      mapOf(model),
      mapOf(model, [cells[3]]),
      mapOf(plain, [cells[3]]),
    ])
    whole.layers.signal_dbm.forEach((dbm, pixel) => expect(dbm).toBeCloseTo(whole.layers.rsrp_dbm[pixel], 3))
    expect(whole.assumptions).toContain('inferred')
    expect(mean(lone.layers.signal_dbm)).toBeLessThan(mean(asLogged.layers.signal_dbm) - 3)
    expect(lone.coverage.meanProbability).toBeLessThan(asLogged.coverage.meanProbability - 0.1)
  })
})

describe('shortfalls', () => {
  const learn = (of) =>
    learnShortfalls(of, { ...networkOf(of), stuck: [] }, async (links) => createPredictor(plain)(links), inlineContext)
  const byCell = drive.toSorted((a, b) => a.cell.name.localeCompare(b.cell.name))
  const heard = (cell, { at }) => ({ cell, at, dbm: shadowedDbm(cell, at) })

  it.each([
    ['a scanner’s log', drive.flatMap((row) => cells.map((cell) => heard(cell, row)))],
    [
      'a drive locked to each cell in turn',
      [...cells, ...cells].flatMap((cell) => drive.map((row) => heard(cell, row))),
    ],
    [
      'scattered readings of one cell after another',
      [1, 2].flatMap((seed) =>
        cells.flatMap((cell) => readings({ seed, cells: [cell] }).map((row) => ({ ...row, dbm: row.dbm / 4 - 60 }))),
      ),
    ],
    [
      'cells that each have a channel',
      drive.map((row) => ({ ...row, cell: { ...row.cell, channel: row.cell.x + row.cell.cell } })),
    ],
    [
      'changes of cell that ignore strength',
      drive.map((row) => ({ ...row, dbm: row.dbm - 15 * cells.indexOf(row.cell) })),
    ],
  ])('are not learned from %s', async (_, rows) => {
    expect(await learn(await surveyOf(rows))).toBeNull()
  })

  it('are learned from a log that was sorted by cell, if it has times', async () => {
    const sorted = await surveyOf(byCell)
    expect(await learn(sorted)).toBeNull()
    const timeMs = Float64Array.from(byCell, (row) => 1000 * drive.indexOf(row))
    expect((await learn({ ...sorted, timeMs })).handovers).toBe(model.network.shortfalls.handovers)
  })

  it('leave out a cell that has its frequency to itself', async () => {
    const { maps } = await learn(editSites(survey, [{ name: '1-1', frequencyGhz: 0.8 }]))
    expect(networkOf(survey).sites.flatMap(({ name }, site) => (maps[site] ? [] : name))).toEqual(['1-1'])
  })
})
