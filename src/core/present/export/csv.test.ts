import fc from 'fast-check'
import Papa from 'papaparse'
import { expect, test } from 'vitest'
import { csvText } from './csv'

const read = (text) => Papa.parse(text.slice(0, -1), { delimiter: ',', newline: '\n' }).data

test('another parser reads back any text, with at most a quote before it', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a1 ,;"\n\r\t=+-@é') })
  fc.assert(
    fc.property(fc.array(fc.tuple(cell, cell)), (rows) => {
      const back = read(csvText(['a', 'b'], rows)).slice(1)
      expect(back.map((row) => row.map((text) => text.replace(/^'/, '')))).toEqual(rows)
    }),
  )
})

test.each(['=1+1', '+A1', '-2+3', '@SUM(A1)', ' =1', '\tx'])('%j stays text, in a header too', (text) => {
  expect(read(csvText([text], [[text]]))).toEqual([[`'${text}`], [`'${text}`]])
})

test('negative numbers stay numbers, and missing ones are empty', () => {
  expect(csvText(['a'], [[-3.5, '-33.9', '-1e-3', '-3,5', NaN, null]])).toBe('a\n-3.5,-33.9,-1e-3,"-3,5",,\n')
})

test('no row is lost between chunks', () => {
  const rows = Array.from({ length: 10_000 }, (_, i) => [String(i)])
  expect(read(csvText(['n'], rows)).slice(1)).toEqual(rows)
})
