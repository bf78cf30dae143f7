import { describe, expect, test } from 'vitest'
import { train } from '../../../../../tests/fitting'
import { passes } from '../../../../../tests/roadside'
import { allRows } from '../../../common/arrays'
import { inlineContext } from '../../../common/context'
import { createRng, shuffledIndices } from '../../../common/random'
import { alongRoutes, asFitted } from '../../../model/corrected'
import { evaluate } from '../../../model/evaluate'
import { modelSchema } from '../../../model/schema'
import { takeSurvey } from '../../../survey/take'
import { linksBetween } from '../../../world/links'
import { describeCorrections } from './corrections'
import { findPace } from './find-pace'

const shuffled = (survey) => takeSurvey(survey, shuffledIndices(survey.count, createRng(1)))
const linksTo = (spots) =>
  linksBetween(
    [{ x: 0, y: 0, z: 2 }],
    spots.map(([x, y]) => ({ x, y, z: 2 })),
  )

test('a lag is found either way, and none in GNSS error that owes nothing to speed, or in rows out of order', () => {
  for (const lagReadings of [4, -2])
    expect(Math.abs(findPace(passes({ lagReadings })).pace.lagReadings / lagReadings - 1)).toBeLessThan(0.25)
  for (const seed of [1, 2, 3, 4]) expect(findPace(passes({ errorM: 1.5, seed }))).toBeNull()
  expect(findPace(shuffled(passes({ lagReadings: 4 })))).toBeNull()
})

describe('passes whose positions are five readings late', async () => {
  const survey = passes({ lagReadings: 5 })
  const later = passes({ lagReadings: 5, count: 12, seed: 2 })
  const model = modelSchema.parse(await train(survey))
  const uncorrected = await train(survey, { correct: false })
  const lossDb = async (fitted, links) => (await evaluate(fitted, links, inlineContext)).beamLossDb

  test('are said to be, and are drawn where they were fitted', () => {
    expect(describeCorrections(model.corrections)[0]).toEqual({
      label: 'UEs’ log',
      value: expect.stringContaining('readings late'),
    })
    const moved = alongRoutes(model, survey)
    expect(moved.rx).not.toEqual(survey.rx)
    asFitted(model, survey).rx.forEach((metres, i) => expect(metres).toBeCloseTo(moved.rx[i], 4))
    expect([uncorrected.pace, uncorrected.corrections.ueLag]).toEqual([null, null])
  })

  test('give a later log better beams, and its rows taken singly no worse ones', async () => {
    const plainDb = await lossDb(uncorrected, later)
    expect(await lossDb(model, later)).toBeLessThan(plainDb / 3)
    expect(await lossDb(model, shuffled(later))).toBeLessThan(1.1 * plainDb)
  })

  test('leave alone a grid, a log at a third of the rate, and a road elsewhere', () => {
    const grid = linksTo(Array.from({ length: 1600 }, (_, i) => [(i % 40) - 20, Math.floor(i / 40)]))
    const thinned = takeSurvey(
      later,
      allRows(later.count).filter((link) => link % 3 === 0),
    )
    const elsewhere = { ...later, rx: later.rx.map((metres, i) => metres + (i % 3 === 1 ? 100 : 0)) }
    for (const links of [grid, thinned, elsewhere]) expect(alongRoutes(model, links) === links).toBe(true)
  })
})
