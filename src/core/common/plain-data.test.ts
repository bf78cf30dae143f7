import fc from 'fast-check'
import { expect, test } from 'vitest'
import { bytesOf, inSharedMemory, joinArrays, splitArrays } from './plain-data'

function throughJson(data) {
  const { json, arrays } = splitArrays(data)
  const buffers = arrays.map((array) => bytesOf(array).slice().buffer)
  return joinArrays(JSON.parse(JSON.stringify(json)), buffers)
}

test('plain data comes back as it was, whatever its keys', () => {
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(fc.string(), fc.constantFrom(NaN, Infinity, -Infinity, null, true, 0.1)),
      fc.oneof(fc.float32Array(), fc.float64Array(), fc.int8Array(), fc.uint16Array()),
      fc.array(tie('data'), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom('a', '$array', '$number', '$$', 'type', '__proto__'), tie('data')),
    ),
  }))
  fc.assert(fc.property(data, (value) => void expect(throughJson(value)).toEqual(value)))
})

test('an array used twice is stored once, and a view stores only its own part', () => {
  const part = Float64Array.of(1, 2, 3, 4).subarray(1, 3)
  const [first, second] = throughJson([part, part])
  expect([...first]).toEqual([2, 3])
  expect(second).toBe(first)
})

test('what JSON would lose is refused', () => {
  expect(() => splitArrays({ sites: new Map() })).toThrow('[object Map]')
})

test('a shared copy is equal, down to its nested arrays', () => {
  const model = { sdDb: NaN, heights: [{ heightM: Float32Array.of(1, 2, 3).subarray(1) }] }
  const copy = inSharedMemory(model)
  expect(copy).toEqual(model)
  expect(copy.heights[0].heightM.buffer).toBeInstanceOf(SharedArrayBuffer)
})
