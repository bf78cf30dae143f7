import fc from 'fast-check'
import { expect, test } from 'vitest'
import { sharedArray } from '../../common/arrays'
import { createMessageReader, decodeMessage, encodeMessage } from './codec'

const message = fc.record(
  {
    text: fc.string({ unit: 'grapheme' }),
    number: fc.double().map((value) => value + 0),
    odd: fc.int8Array({ maxLength: 7 }),
    nested: fc.array(fc.record({ values: fc.float64Array(), $array: fc.nat() }, { noNullPrototype: true })),
  },
  { noNullPrototype: true },
)

test('messages survive a stream that is cut anywhere', () => {
  fc.assert(
    fc.property(fc.array(message), fc.integer({ min: 1, max: 200 }), (messages, size) => {
      const bytes = Buffer.concat(messages.map(encodeMessage))
      const read = createMessageReader()
      const received = []
      for (let at = 0; at < bytes.length; at += size) received.push(...read(bytes.subarray(at, at + size)))
      expect(received).toEqual(messages)
    }),
  )
})

test('an array travels as its own bytes, even as a view into shared memory', () => {
  const values = sharedArray(Float32Array, 3000).fill(-101.25).subarray(1000, 2000)
  const bytes = encodeMessage({ values })
  expect(bytes.length).toBeLessThan(4 * 1000 + 100)
  expect(decodeMessage(bytes.buffer)).toEqual({ values: new Float32Array(1000).fill(-101.25) })
})

test('a message that is cut short is refused', () => {
  const { buffer } = encodeMessage({ values: new Float64Array(4) })
  expect(() => decodeMessage(buffer.slice(0, -8))).toThrow(/Expected a message of \d+ bytes/)
})
