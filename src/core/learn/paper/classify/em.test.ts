import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { createRng } from '../../../common/random'
import { classify, losResponsibility } from './classify'
import { eStep, momentsOf } from './e-step'
import { runEm } from './em'
import { mStep } from './m-step'

const law = (alpha, betaDb, sigmaDb) => ({ alpha, betaDb, sigmaDb })
const TRUTH = { laws: [law(2.1, -61, 4), law(3.5, -53, 7)], psi: [-4, -1] }
const priorOf = ({ psi }, omegaDb) => 1 / (1 + Math.exp(psi[1] * omegaDb + psi[0]))

/** Draws from the model itself, so that its parameters are the right answer. */
function draw(count, seed, mixture = TRUTH) {
  const rng = createRng(seed)
  const logRangeDb = Float64Array.from({ length: count }, () => 14 + 10 * rng.uniform())
  const omegaDb = Float64Array.from({ length: count }, () => -9 * rng.uniform())
  const gainDb = logRangeDb.map((d, link) => {
    const { alpha, betaDb, sigmaDb } = mixture.laws[rng.uniform() < priorOf(mixture, omegaDb[link]) ? 0 : 1]
    return betaDb - alpha * d + sigmaDb * rng.normal()
  })
  return { gainDb, logRangeDb, omegaDb }
}

/** Eq. (15) and (23) as printed. */
function byTheBook({ gainDb, logRangeDb, omegaDb }, mixture) {
  let logLikelihood = 0
  const responsibility = gainDb.map((y, link) => {
    const prior = priorOf(mixture, omegaDb ? omegaDb[link] : 0)
    const [first, second] = mixture.laws.map(
      ({ alpha, betaDb, sigmaDb }) =>
        Math.exp(-((y + alpha * logRangeDb[link] - betaDb) ** 2) / (2 * sigmaDb ** 2)) /
        (sigmaDb * Math.sqrt(2 * Math.PI)),
    )
    const density = prior * first + (1 - prior) * second
    logLikelihood += Math.log(density)
    return (prior * first) / density
  })
  return { logLikelihood, responsibility }
}

const tenths = (low, high) => fc.integer({ min: 10 * low, max: 10 * high }).map((value) => value / 10)
const anyLaw = fc.tuple(tenths(1.5, 4), tenths(-70, -50), tenths(4, 12)).map((values) => law(...values))
const anyMixture = fc.record({ laws: fc.tuple(anyLaw, anyLaw), psi: fc.tuple(tenths(-5, 5), tenths(-2, 2)) })
const constant = (mixture) => ({ ...mixture, psi: [mixture.psi[0], 0] })

describe('the E-step', () => {
  it('gives the likelihood and responsibilities of the printed equations', () => {
    const data = draw(1100, 1)
    fc.assert(
      fc.property(anyMixture, (mixture) => {
        const responsibility = new Float64Array(1100)
        const expected = byTheBook(data, mixture)
        expect(eStep(data, momentsOf(data), mixture, responsibility).logLikelihood).toBeCloseTo(
          expected.logLikelihood,
          5,
        )
        expect(Math.max(...responsibility.map((z, link) => Math.abs(z - expected.responsibility[link])))).toBeLessThan(
          1e-9,
        )
      }),
      { numRuns: 30 },
    )
  })

  it('stays finite where both densities underflow', () => {
    const data = { gainDb: Float64Array.of(900), logRangeDb: Float64Array.of(20), omegaDb: Float64Array.of(-900) }
    const responsibility = Float64Array.of(NaN)
    expect(eStep(data, momentsOf(data), TRUTH, responsibility).logLikelihood).toSatisfy(Number.isFinite)
    expect(responsibility[0]).toBe(0)
  })
})

describe('the log-likelihood', () => {
  it('never falls in a plain EM step', () => {
    fc.assert(
      fc.property(fc.nat(), anyMixture, (seed, start) => {
        const data = { ...draw(200, seed), omegaDb: null }
        for (let step = 0, mixture = constant(start); step < 10; step++) {
          const next = mStep(eStep(data, momentsOf(data), mixture, new Float64Array(200)), mixture, null)
          expect(byTheBook(data, next).logLikelihood).toBeGreaterThan(byTheBook(data, mixture).logLikelihood - 1e-7)
          mixture = next
        }
      }),
      { numRuns: 40 },
    )
  })

  it('never falls in the accelerated driver, from any start and with either prior', () => {
    fc.assert(
      fc.property(fc.nat(), anyMixture, fc.boolean(), (seed, start, withOmega) => {
        const data = withOmega ? draw(200, seed) : { ...draw(200, seed), omegaDb: null }
        let last = -Infinity
        for (let maxCycles = 0; maxCycles < 6; maxCycles++) {
          const { mixture, trace, responsibility } = runEm(data, withOmega ? start : constant(start), {
            tolerance: 0,
            maxCycles,
          })
          const expected = byTheBook(data, mixture)
          expect(expected.logLikelihood).toBeGreaterThan(last - 1e-6)
          expect(trace).toEqual(trace.toSorted((a, b) => a - b))
          expect(responsibility[0]).toBeCloseTo(expected.responsibility[0], 8)
          last = expected.logLikelihood
        }
      }),
      { numRuns: 40 },
    )
  })

  it('ends where no small change of a parameter raises it, and says why it stopped', () => {
    const data = draw(2000, 2)
    const { los, nlos, psi, stop } = classify(data)
    const peak = byTheBook(data, { laws: [los, nlos], psi }).logLikelihood
    for (const nudge of [-0.01, 0.01]) {
      const moved = (each, key) => ({ ...each, [key]: each[key] + nudge })
      const neighbours = [
        ...Object.keys(los).flatMap((key) => [
          { laws: [moved(los, key), nlos], psi },
          { laws: [los, moved(nlos, key)], psi },
        ]),
        ...[0, 1].map((index) => ({ laws: [los, nlos], psi: moved(psi, index) })),
      ]
      for (const mixture of neighbours) expect(byTheBook(data, mixture).logLikelihood).toBeLessThan(peak)
    }
    expect(stop).toBe('converged')
    expect(runEm(data, constant(TRUTH), { tolerance: 1e-9, maxCycles: 1 }).stop).toBe('iteration-limit')
  })
})

describe('classify', () => {
  it('recovers planted laws and prior', () => {
    const data = draw(60_000, 3)
    const classes = classify(data)
    for (const [found, planted] of [
      [classes.los, TRUTH.laws[0]],
      [classes.nlos, TRUTH.laws[1]],
    ]) {
      expect(found.alpha).toBeCloseTo(planted.alpha, 1)
      expect(found.sigmaDb).toBeCloseTo(planted.sigmaDb, 0.7)
      expect(Math.abs(found.betaDb - planted.betaDb)).toBeLessThan(1)
    }
    expect(classes.psi).toEqual([expect.closeTo(-4, 0.5), expect.closeTo(-1, 1)])
    expect(losResponsibility(classes, data, 7)).toBeCloseTo(classes.pLos[7], 9)
  })

  it('without ω, sets the prior to the mean responsibility, eq. (32)', () => {
    const { psi, pLos } = classify({ ...draw(3000, 4), omegaDb: null })
    expect(psi[1]).toBe(0)
    expect(priorOf({ psi }, 0)).toBeCloseTo(pLos.reduce((sum, z) => sum + z) / 3000, 4)
  })

  it('calls the class with α nearest 2 LOS, even when it is the weaker', () => {
    const { los, psi } = classify(draw(3000, 5, { laws: [law(3.5, -10, 3), law(2, -70, 3)], psi: [-4, -1] }))
    expect(los.betaDb).toBeCloseTo(-70, -0.6)
    expect(psi[1]).toBeCloseTo(1, 0.5)
  })

  it.each([
    ['one range', { logRangeDb: new Float64Array(100).fill(20) }],
    ['one gain', { gainDb: new Float64Array(100).fill(-100) }],
    ['one ω', { omegaDb: new Float64Array(100).fill(-3) }],
    ['no shadowing', draw(100, 6, { laws: [law(2, -61, 0), law(3.5, -53, 0)], psi: [-400, -100] })],
  ])('stays finite with %s', (_, change) => {
    const { los, nlos, psi, pLos, logLikelihood } = classify({ ...draw(100, 6), ...change })
    expect([...Object.values(los), ...Object.values(nlos), ...psi, ...pLos, logLikelihood].every(Number.isFinite)).toBe(
      true,
    )
  })
})
