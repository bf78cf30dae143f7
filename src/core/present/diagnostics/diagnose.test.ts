import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { linksBetween } from '../../world/links'
import { histogramByClass, roundEdges, thinnedScatter } from './bins'
import { diagnose } from './diagnose'

const sum = (values) => values.reduce((total, each) => total + each, 0)

describe('diagnose', () => {
  // Link i is i + 1 m long. Even links are predicted LOS and 1 dB high; odd ones NLOS and 3 dB low.
  const count = 200
  const survey = linksBetween(
    [{ x: 0, y: 0, z: 0 }],
    Array.from({ length: count }, (_, i) => ({ x: i + 1, y: 0, z: 0 })),
  )
  const gainDb = Float32Array.from({ length: count }, (_, i) => (i === 150 ? NaN : -60 - i))
  const link = Int32Array.from({ length: 100 }, (_, row) => 199 - row)
  const off = (errorOf) => Float32Array.from(link, (i) => -60 - i + errorOf(i))
  const heldOut = {
    link,
    predictedDb: off((i) => (i % 2 ? -3 : 1)),
    pLos: Float32Array.from(link, (i) => (i % 2 ? 0.1 : 0.9)),
    knnDb: off(() => 5),
    logDistanceDb: off((i) => (i + 1 >= 180 ? 20 : 7)),
  }
  const labels = { gainDb, omegaDb: null, pLos: new Float32Array(count).fill(1) }
  const result = diagnose({ labels, radio: {}, validation: { heldOut } }, survey)

  it('scores each predicted class apart, leaving out links that heard nothing', () => {
    expect(result.errorByClass).toMatchObject([
      { label: 'Predicted LOS', model: { links: 49, meanErrorDb: 1, rmseDb: 1 }, knn: { rmseDb: 5 } },
      { label: 'Predicted NLOS', model: { links: 50, meanErrorDb: -3, rmseDb: 3 }, knn: { rmseDb: 5 } },
    ])
  })

  it('puts each held-out link in the one band that its label names', () => {
    expect(
      result.errorByRange.map(({ label, model, logDistance }) => [label, model.links, logDistance.rmseDb]),
    ).toEqual([
      ['< 120 m', 19, 7],
      ['120–140 m', 20, 7],
      ['140–160 m', 19, 7],
      ['160–180 m', 20, 7],
      ['≥ 180 m', 21, 20],
    ])
  })

  it('pairs each link’s own values', () => {
    expect(result.beamRatio).toBeNull()
    expect(result.gainByRange.los).toHaveLength(199)
    for (const [rangeM, measuredDb] of result.gainByRange.los) expect(measuredDb).toBe(-59 - rangeM)
    for (const [measuredDb, predictedDb] of result.predictedByMeasured.nlos) expect(predictedDb).toBe(measuredDb - 3)
  })
})

describe('binning', () => {
  it('counts every finite value once, in a few bins', () => {
    const values = fc.array(fc.oneof(fc.float({ min: -40, max: 0 }), fc.constant(NaN)), { minLength: 1 })
    fc.assert(
      fc.property(values, (list) => {
        const pLos = Float32Array.from(list, (_, i) => i % 2)
        const histogram = histogramByClass(Float32Array.from(list), pLos) ?? { los: [], nlos: [] }
        expect(sum(histogram.los)).toBe(list.filter((value, i) => i % 2 && Number.isFinite(value)).length)
        expect(sum(histogram.nlos)).toBe(list.filter((value, i) => !(i % 2) && Number.isFinite(value)).length)
        expect(histogram.los.length).toBeLessThanOrEqual(62)
      }),
    )
  })

  it('thins a periodic survey without following its period', () => {
    const pLos = Float32Array.from({ length: 150_000 }, (_, i) => Number(i % 100 < 25))
    const { los, nlos, links } = thinnedScatter(pLos, (i) => [i, 0])
    expect([links, los.length + nlos.length]).toEqual([150_000, 1500])
    expect(los.length / 1500).toBeCloseTo(0.25, 1)
  })

  it('makes no empty groups of equal values', () => {
    expect(roundEdges([40, 40, 40, 40], 5)).toEqual([])
  })
})
