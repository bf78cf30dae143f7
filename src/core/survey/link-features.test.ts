import { describe, expect, it } from 'vitest'
import { inlineContext } from '../common/context'
import { linksBetween } from '../world/links'
import { DEFAULT_ANTENNA } from '../radio/beams'
import { PRESETS } from '../simulate/scenario'
import { simulate } from '../simulate/simulate'
import { errorStats } from '../learn/validate/score'
import { linkFeatures } from './link-features'

/** One 100 m link along the axis of beam 30. */
function featuresOf(powerDbm, radio = {}) {
  const links = linksBetween([{ x: 0, y: 0, z: 100 * Math.sqrt(38 / 64) }], [{ x: 62.5, y: -12.5, z: 0 }])
  const setup = { txPowerDbm: 30, antenna: DEFAULT_ANTENNA, sensitivityDbm: null, ...radio }
  return linkFeatures(
    { ...links, radio: setup, beamCount: powerDbm.length, powerDbm: Float32Array.from(powerDbm) },
    inlineContext,
  )
}
const beams = (others, chosen) => Array.from({ length: 64 }, (_, beam) => chosen[beam] ?? others)
const PEAK_DB = 10 * Math.log10(64)

describe('linkFeatures', () => {
  it('gives eq. (9), (13) and (17), with the direct beam and not the strongest', async () => {
    const { gainDb, omegaDb, logRangeDb, ceilingDb } = await featuresOf(beams(-90, { 30: -70, 5: -60 }))
    const totalMw = 62e-9 + 1e-7 + 1e-6
    expect(gainDb[0]).toBeCloseTo(10 * Math.log10(totalMw / 64) - 30, 8)
    expect(omegaDb[0]).toBeCloseTo(10 * Math.log10(1e-7 / totalMw), 8)
    expect([logRangeDb[0], ceilingDb]).toEqual([expect.closeTo(20, 9), null])
  })

  it('takes the best beam’s gain out of a single power, and nothing without an antenna', async () => {
    const best = await featuresOf([-70])
    expect([best.gainDb[0], best.omegaDb]).toEqual([expect.closeTo(-100 - PEAK_DB, 9), null])
    expect((await featuresOf([-70], { antenna: null, txPowerDbm: null })).gainDb[0]).toBe(-70)
  })

  it('gives a link that heard nothing a ceiling, and no gain', async () => {
    const { gainDb, omegaDb, ceilingDb } = await featuresOf(beams(NaN, {}), { sensitivityDbm: -80 })
    expect([gainDb[0], omegaDb[0], ceilingDb[0]]).toEqual([NaN, NaN, expect.closeTo(-110 - PEAK_DB, 9)])
  })

  it('puts an unreported direct beam below the weakest reported one', async () => {
    const reported = await featuresOf(beams(NaN, { 1: -60, 30: -66 }))
    const unreported = await featuresOf(beams(NaN, { 1: -60, 2: -66 }))
    expect(unreported.gainDb).toEqual(reported.gainDb)
    expect(reported.omegaDb[0] - unreported.omegaDb[0]).toSatisfy((dropDb) => dropDb > 0 && dropDb < 10)
  })

  it.each([
    [{ reportedBeams: 4, powerStepDb: 1 }, 0.6],
    [{ sensitivityDbm: -90 }, 0.8],
  ])('recovers the full report’s gain and ω from %o', async (reporting, toleranceDb) => {
    const scenario = { ...PRESETS.rotated.scenario, relays: 10, ues: 100, testUes: 1 }
    const [full, partial] = await Promise.all(
      [{}, reporting].map(async (extra) =>
        linkFeatures((await simulate({ ...scenario, ...extra }, inlineContext)).survey, inlineContext),
      ),
    )
    for (const feature of ['gainDb', 'omegaDb']) {
      const { meanErrorDb, rmseDb } = errorStats(full[feature], partial[feature])
      expect(Math.abs(meanErrorDb)).toBeLessThan(0.25)
      expect(rmseDb).toBeLessThan(toleranceDb)
    }
  })
})
