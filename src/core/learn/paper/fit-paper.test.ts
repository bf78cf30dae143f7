import { describe, expect, it } from 'vitest'
import { inlineContext } from '../../common/context'
import { cellAt } from '../../world/grid'
import { takeLinks } from '../../world/links'
import { createPaperPredictor } from './predict'
import { PRESETS } from '../../simulate/scenario'
import { simulate } from '../../simulate/simulate'
import { losScores } from '../validate/score'
import { fitPaper } from './fit-paper'

const TOWER = { rings: [[40, 40, 60, 40, 60, 60, 40, 60]], heightM: 22 }
const CITY = { frame: { kind: 'local' }, bounds: { minX: 0, minY: 0, maxX: 100, maxY: 100 }, buildings: [TOWER] }
const SMALL = { ...PRESETS.paper.scenario, relays: 10, ues: 100, testUes: 100, losSigmaDb: 2, nlosSigmaDb: 2 }
const around = (settings = {}) => simulate({ ...SMALL, ...settings }, inlineContext, CITY)
const fit = (survey, options = {}, context = inlineContext) =>
  fitPaper(survey, { method: 'paper', cellM: 5, lambda: null, seed: 1, buildings: null, ...options }, context)

describe('fitPaper', () => {
  it('finds a planted tower, and predicts its shadow at new positions', async () => {
    const { survey, test } = await around({ relays: 20, ues: 1000 })
    const model = await fit(survey, { cellM: null })
    const heightAt = (x, y) => model.heights.heightM[cellAt(model.heights.grid, x, y)]
    expect(Math.abs(heightAt(42, 50) - 22)).toBeLessThan(2.5)
    expect(heightAt(20, 20)).toBeLessThan(2)
    expect(losScores(model.labels.pLos, survey.losTruth).errorRate).toBeLessThan(0.005)
    const scores = losScores(createPaperPredictor(model)(test).pLos, test.losTruth)
    expect(scores.errorRate).toBeLessThan(0.03)
    expect(scores.calibrationError).toBeLessThan(0.03)
    expect(model.validation.rmseDb).toBeLessThan(model.validation.baselines.knn.rmseDb)
    expect(model.warnings).toEqual([])
  })

  it('depends neither on the truth column nor on the order in which its kernels run', async () => {
    const { survey } = await around()
    const backwards = {
      ...inlineContext,
      map: async (kernel, inputs) => (await inlineContext.map(kernel, inputs.toReversed())).reverse(),
    }
    expect(await fit({ ...survey, losTruth: null }, { cellM: null }, backwards)).toEqual(
      await fit(survey, { cellM: null }),
    )
  })

  it('learns the same map whichever end is the higher', async () => {
    const { survey } = await around({ arrayColumns: 1, arrayRows: 1 })
    const options = { lambda: 0.5, cellM: 10 }
    const [model, swapped] = [
      await fit(survey, options),
      await fit({ ...survey, tx: survey.rx, rx: survey.tx }, options),
    ]
    expect(swapped.blockage.updates).toEqual(model.blockage.updates)
    expect(model.hyperparameters.lambda).toBe(0.5)
  })

  it('uses the conventional prior without beams, and says so', async () => {
    const { survey } = await around({ arrayColumns: 1, arrayRows: 1 })
    const [paper, conventional] = [await fit(survey), await fit(survey, { method: 'conventional' })]
    expect([paper.los, paper.psi]).toEqual([conventional.los, null])
    expect([paper.warnings, conventional.warnings]).toEqual([[expect.stringMatching(/conventional prior/)], []])
  })

  it('warns when the class with α nearest 2 is the weaker', async () => {
    const { survey } = await around({ losAlpha: 0.5, nlosAlpha: 2.2, nlosBetaDb: -60 })
    expect((await fit(survey)).warnings).toEqual([expect.stringMatching(/nearer 2, is the weaker/)])
  })

  it('warns that its two classes are doubtful where every link is LOS', async () => {
    const { survey } = await simulate(SMALL, inlineContext, { ...CITY, buildings: [] })
    expect((await fit(survey)).warnings).toContainEqual(expect.stringMatching(/all LOS or all NLOS/))
  })

  it('leaves out links that heard nothing, and counts them', async () => {
    const { survey } = await around({ sensitivityDbm: -78 })
    const model = await fit(survey)
    const silent = model.labels.gainDb.filter(Number.isNaN).length
    expect(silent).toBeGreaterThan(20)
    expect(model.warnings).toContainEqual(expect.stringContaining(`${silent} links heard nothing`))
    expect([model.los.alpha, model.validation.rmseDb, model.reliability.blocked.sdDb].every(Number.isFinite)).toBe(true)
  })

  it('refuses too few links', async () => {
    const { survey } = await around()
    await expect(fit({ ...survey, ...takeLinks(survey, [0, 1, 2]) })).rejects.toThrow(/at least 16 links.*has 3/)
  })
})
