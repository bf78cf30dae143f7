import { expect, test } from 'vitest'
import { sigmoid } from '../math'
import { createRng } from '../random'
import { fitLinear, fitLogistic } from './linear'
import { centreWeights } from './local'
import { predictTrees } from './predict-trees'
import { boostTrees } from './trees'

const COUNT = 4000
const rng = createRng(3)
const design = { values: new Float32Array(3 * COUNT).map((_, i) => (i % 3 ? rng.normal() : 1)), width: 3 }
const rows = new Int32Array(COUNT).map((_, row) => row)
const ones = new Float32Array(COUNT).fill(1)
const column = (of) => Float32Array.from(rows, (row) => of(design.values[3 * row + 1], design.values[3 * row + 2]))

test('linear and logistic fits recover planted coefficients', () => {
  const planted = [0.5, -2, 1].map((value) => expect.closeTo(value, 2))
  expect(
    fitLinear(
      design,
      column((a, b) => 0.5 - 2 * a + b),
      ones,
    ),
  ).toEqual(planted)
  expect(
    fitLogistic(
      design,
      column((a, b) => sigmoid(0.5 - 2 * a + b)),
      { ridge: 0 },
    ),
  ).toEqual(planted)
})

test('trees learn an interaction, and next to nothing from noise', () => {
  const step = (a, b) => (a > 0 && b > 0.5 ? 10 : 0)
  const trees = boostTrees(
    design,
    rows,
    column((a, b) => step(a, b) + rng.normal()),
    ones,
    1,
  )
  const at = (a, b) => predictTrees(trees, { values: Float32Array.of(1, a, b), width: 3 })[0]
  for (const [a, b] of [
    [1, 1],
    [1, -1],
    [-1, 1],
  ])
    expect(Math.abs(at(a, b) - step(a, b))).toBeLessThan(0.6)

  const idle = boostTrees(
    design,
    rows,
    column(() => rng.normal()),
    ones,
    1,
  )
  expect(Math.max(...predictTrees(idle, design).map(Math.abs))).toBeLessThan(0.3)
})

test('trees walked abreast give what each row gets alone', () => {
  const size = 2 ** 3
  const trees = {
    depth: 3,
    feature: new Uint8Array(5 * size).map(() => rng.index(3)),
    threshold: new Float32Array(5 * size).map(() => rng.normal()),
    leaf: new Float32Array(5 * size).map(() => rng.normal()),
  }
  const values = design.values.subarray(0, 3 * 301)
  const walked = Array.from({ length: 301 }, (_, row) => {
    let sum = 0
    for (let base = 0; base < 5 * size; base += size) {
      let node = 1
      while (node < size)
        node = 2 * node + +(values[3 * row + trees.feature[base + node]] > trees.threshold[base + node])
      sum += trees.leaf[base + node - size]
    }
    return Math.fround(sum)
  })
  expect([...predictTrees(trees, { values, width: 3 })]).toEqual(walked)
})

test('centred weights read a plane right from neighbours that all lie to one side', () => {
  const rng = createRng(3)
  const offsets = new Float64Array(40).map(() => 1 + 4 * rng.uniform())
  const weights = new Float64Array(20).map(() => rng.uniform())
  const total = weights.reduce((sum, weight) => sum + weight)
  centreWeights(weights, offsets, 20, 0)
  const read = weights.reduce((sum, weight, i) => sum + weight * (7 + 2 * offsets[2 * i] - offsets[2 * i + 1]), 0)
  expect(read / total).toBeCloseTo(7, 3)
})
