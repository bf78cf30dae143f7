import { expect, it } from 'vitest'
import { fitPaper } from '../learn/paper/fit-paper'
import { inlineContext } from '../common/context'
import { simulate } from '../simulate/simulate'
import { evaluate } from '../model/evaluate'
import { runExperiment } from './experiment'
import { experimentResultSchema, experimentSettingsSchema } from './schema'

it('scores every curve over the seeds, and shows the beam ratio’s better labels', async () => {
  const scenario = { areaM: 110, relays: 10, ues: 200, testUes: 50 }
  const fractions = []
  const context = { ...inlineContext, progress: (fraction) => fractions.push(fraction) }
  const result = await runExperiment(experimentSettingsSchema.parse({ scenario, sigmasDb: [1, 6], seeds: 2 }), context)
  expect(experimentResultSchema.parse(result)).toEqual(result)
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b))

  const [conventional, paper] = result.labelError.map(({ points }) => points)
  expect(Math.max(conventional[0].mean, paper[0].mean)).toBeLessThan(0.001)
  expect(paper[1].mean).toBeLessThan(conventional[1].mean / 2)
  expect(paper[1].sd).toBeCloseTo(Math.abs(paper[1].values[0] - paper[1].values[1]) / Math.SQRT2, 12)

  expect(result.rmseDb.map(({ method, lambda }) => `${method} ${lambda}`)).toEqual([
    'conventional 0.5',
    'conventional null',
    'paper 0.5',
    'paper null',
  ])

  // Each curve is what a user would get from fitting that city's survey.
  const { survey, test } = await simulate({ ...result.settings.scenario, seed: 2 }, inlineContext)
  for (const { method, lambda, points } of result.rmseDb) {
    const model = await fitPaper(survey, { method, lambda, cellM: 5, seed: 2, buildings: null }, inlineContext)
    expect(points[1].values[1]).toBeCloseTo((await evaluate(model, test, inlineContext)).rmseDb, 4)
  }
})

it('compares a scenario’s faults with the same survey without them', async () => {
  const flight = {
    areaM: 110,
    transmitter: 'flight',
    relays: 200,
    sampleIntervalS: 3,
    ues: 10,
    walkSpeedMps: 1.4,
    testUes: 50,
  }
  const run = (faults) =>
    runExperiment(
      experimentSettingsSchema.parse({
        scenario: { ...flight, ...faults },
        sigmasDb: [2],
        seeds: 1,
        compareFaults: true,
      }),
      inlineContext,
    )
  const [clean, rough] = [await run({}), await run({ ueDriftM: 8, compassErrorDeg: 20, bodyLossDb: 20 })]
  expect([clean.rmseDb.length, rough.rmseDb.length, rough.labelError.length]).toEqual([4, 5, 3])
  expect(rough.rmseDb[4]).toEqual({ ...clean.rmseDb[3], label: 'Paper, no faults', withoutFaults: true })
  expect(rough.rmseDb[3].points[0].mean).toBeGreaterThan(rough.rmseDb[4].points[0].mean + 1)
  expect(experimentResultSchema.parse(rough)).toEqual(rough)
})
