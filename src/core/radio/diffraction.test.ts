import { expect, test } from 'vitest'
import { bullingtonLossDb, bullingtonParameter, knifeEdgeLossDb } from './diffraction'

/** The exact loss, from the Fresnel integrals by the midpoint rule. */
function fresnelLossDb(nu) {
  let [c, s] = [0, 0]
  for (let i = 0; i < 20_000; i++) {
    const phase = (Math.PI / 2) * (((i + 0.5) * nu) / 20_000) ** 2
    c += (Math.cos(phase) * nu) / 20_000
    s += (Math.sin(phase) * nu) / 20_000
  }
  return -20 * Math.log10(Math.hypot(1 - c - s, c - s) / 2)
}

/** ν of an edge above the straight ray, ITU-R P.526 §4.1. */
const diffractionParameter = (heightM, toTxM, toRxM, wavelengthM) =>
  heightM * Math.sqrt((2 * (toTxM + toRxM)) / (wavelengthM * toTxM * toRxM))

const flatEarthNu = (distances, heights) => bullingtonParameter(distances, heights, distances.length, 0.1, Infinity)

test.each([-0.7, -0.3, 0, 0.5, 1, 2.4, 5, 12])('a knife edge at ν = %f loses what the Fresnel integrals say', (nu) => {
  expect(Math.abs(knifeEdgeLossDb(nu) - fresnelLossDb(nu))).toBeLessThan(0.15)
})

test('an edge on the first Fresnel zone has ν = √2', () => {
  expect(flatEarthNu([0, 300, 1000], [0, Math.sqrt((0.1 * 300 * 700) / 1000), 0])).toBeCloseTo(Math.SQRT2, 12)
})

test.each([12, 0, -2])('one edge %f m above a sloping ray is itself the Bullington edge', (aboveM) => {
  const nu = flatEarthNu([0, 100, 300, 1000], [10, -50, 40 + aboveM, 110])
  expect(nu).toBeCloseTo(diffractionParameter(aboveM, 300, 700, 0.1), 10)
})

test('two edges stand for one where the horizons cross, from either end', () => {
  // The slopes 0.1 and 0.05 meet 300 m along, 30 m up.
  const nu = diffractionParameter(30, 300, 600, 0.1)
  expect(flatEarthNu([0, 100, 400, 700, 900], [0, 10, 5, 10, 0])).toBeCloseTo(nu, 10)
  expect(flatEarthNu([0, 200, 500, 800, 900], [0, 10, 5, 10, 0])).toBeCloseTo(nu, 10)
})

test('a smooth Earth is grazed at the radio horizon, and costs the edge and its correction', () => {
  const pathM = 2 * Math.sqrt(2 * 8_494_667 * 20)
  const distances = Float64Array.from({ length: 101 }, (_, i) => (i * pathM) / 100)
  const heights = distances.map((_, i) => (i % 100 === 0 ? 20 : 0))
  const expectedDb = 6.033 + (1 - Math.exp(-6.033 / 6)) * (10 + pathM / 50_000)
  expect(bullingtonLossDb(distances, heights, 101, 0.1)).toBeCloseTo(expectedDb, 2)
})

test('nothing is lost on a clear, empty or vertical path, whatever the rest of the buffers holds', () => {
  expect(bullingtonLossDb([0, 50, 100, 150], [30, 0, 30, 999], 3, 0.1)).toBe(0)
  expect(bullingtonLossDb([0, 100], [1, 1], 2, 0.1)).toBe(0)
  expect(bullingtonLossDb([0, 0, 0], [50, 20, 1], 3, 0.1)).toBe(0)
})
