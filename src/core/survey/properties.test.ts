import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import {
  csv,
  fanLinks,
  load,
  longTable,
  plantedLinks,
  rankedTable,
  singleTable,
  source,
  wideTable,
  withColumn,
} from '../../../tests/survey-files'
import { InputError } from '../common/errors'
import { defaultImportOptions } from './options'
import { importPairs, importPoints } from './queries'
import { surveySchema } from './schema'
import { Scanner } from './table/scanner'
import { TEMPLATES } from './templates'

function scan(text, chunkBytes, read) {
  const rows = []
  const dialect = { separator: 'comma', decimal: 'point', decode: (bytes) => new TextDecoder().decode(bytes) } as const
  const scanner = new Scanner('a.csv', dialect, (row) => rows.push(read(row)))
  const bytes = Buffer.from(text)
  for (let at = 0; at < bytes.length; at += chunkBytes) scanner.push(bytes.subarray(at, at + chunkBytes))
  scanner.finish()
  return rows
}

describe('the scanner', () => {
  it('gives back any quoted table with its line numbers, wherever the chunks end', () => {
    const cell = fc
      .string({ unit: fc.constantFrom('a', '1', 'é', '語', ',', '"', '\n', ' '), maxLength: 8 })
      .map((text) => `x${text}x`)
    const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { maxLength: 8 })
    fc.assert(
      fc.property(
        table,
        fc.constantFrom('\n', '\r\n', '\r'),
        fc.integer({ min: 1, max: 40 }),
        (rows, lineEnd, chunkBytes) => {
          const text = csv(
            rows.map((row) => row.map((each) => `"${each.replaceAll('"', '""')}"`)),
            ',',
            lineEnd,
          )
          const lineOf = (i) => 1 + i + rows.slice(0, i).flat().join('').split('\n').length - 1
          expect(scan(text, chunkBytes, (row) => [row.line, row.texts()])).toEqual(
            rows.map((row, i) => [lineOf(i), row]),
          )
        },
      ),
    )
  })

  it('reads a number of up to 15 digits exactly as Number does, and a longer one to its last places', () => {
    fc.assert(
      fc.property(
        fc.double({ min: -1e7, max: 1e7, noNaN: true }),
        fc.integer({ min: 0, max: 7 }),
        (value, decimals) => {
          const [[short, long]] = scan(`${value.toFixed(decimals)},${value}`, 64, (row) => [
            row.number(0),
            row.number(1),
          ])
          expect(short).toBe(Number(value.toFixed(decimals)))
          expect(Math.abs(long - value)).toBeLessThanOrEqual(1e-15 * Math.abs(value))
        },
      ),
      { numRuns: 500 },
    )
  })
})

describe('damaged files', () => {
  const links = plantedLinks(12)
  const junk = fc.oneof(
    fc.constantFrom(
      '',
      '-',
      'NaN',
      'inf',
      '1e999',
      '-1e308',
      '2147483647',
      '255',
      '0',
      '-1',
      '64',
      '1e-320',
      '99999999',
      '__proto__',
      '12:99',
      '31/02/2025',
      '1,2',
    ),
    fc.string({ maxLength: 5 }).map((text) => text.replaceAll('"', '')),
    fc.double().map(String),
  )
  /** The table with some cells under its header replaced. */
  const withJunk = (text) => {
    const [header, ...rows] = text
      .trim()
      .split('\n')
      .map((line) => line.split(','))
    return fc
      .array(fc.tuple(fc.nat(rows.length - 1), fc.nat(Math.min(8, header.length - 1)), junk), { maxLength: 8 })
      .map((edits) => {
        const copy = rows.map((row) => [...row])
        for (const [row, column, value] of edits) copy[row][column] = value
        return [header, ...copy]
      })
  }
  /** The file with some bytes replaced, and perhaps cut short. */
  const withNoise = (text) =>
    fc
      .tuple(
        fc.array(fc.tuple(fc.nat(text.length - 1), fc.oneof(fc.nat(255), fc.constantFrom(10, 13, 34, 44, 0))), {
          maxLength: 10,
        }),
        fc.nat(2 * text.length),
      )
      .map(([edits, length]) => {
        const bytes = Buffer.from(text)
        for (const [at, byte] of edits) bytes[at] = byte
        return bytes.subarray(0, length)
      })
  const damaged = (text) => fc.oneof(withJunk(text), withNoise(text))
  const unlessRefused = (promise) =>
    promise.catch((error) => {
      expect(error).toBeInstanceOf(InputError)
      return null
    })

  function expectSound(result) {
    if (!result) return
    const { survey, account } = result
    expect(account.rowsKept + account.dropped.reduce((sum, { count }) => sum + count, 0)).toBe(account.rowsRead)
    expect(surveySchema.safeParse(survey).error).toBeUndefined()
    expect([...survey.tx, ...survey.rx, ...(survey.yawDeg ?? [])].every((value) => Math.abs(value) < 1e9)).toBe(true)
    expect([...(survey.pitchDeg ?? []), ...(survey.rollDeg ?? [])].every((deg) => Math.abs(deg) <= 360)).toBe(true)
    expect(survey.powerDbm.every((dbm) => Number.isNaN(dbm) || Math.abs(dbm) < 300)).toBe(true)
  }

  const surveys = {
    single: csv(singleTable(links)),
    wide: csv(wideTable(links)),
    long: csv(longTable(links.slice(0, 2))),
    tilted: csv(
      withColumn(
        withColumn(singleTable(links), 'tx_pitch_deg', (i) => -i),
        'tx_roll_deg',
        (i) => i,
      ),
    ),
    'wide, 12-beam': csv(wideTable(fanLinks(12, 12))),
    'long, 70-beam': csv(longTable(fanLinks(70, 2))),
    'top-2, 12-beam': csv(rankedTable(fanLinks(12, 12), 2)),
    geographic: TEMPLATES.survey.text.replace(/\n(.*)/s, `\n${'$1'.repeat(5)}`),
  }
  it.each(Object.entries(surveys))(
    'a %s survey is refused clearly, or has every row accounted for',
    async (_, text) => {
      let imported = 0
      await fc.assert(
        fc.asyncProperty(damaged(text), fc.constantFrom(null, -140), async (content, sensitivityDbm) => {
          const result = await unlessRefused(load(content, { sensitivityDbm }))
          expectSound(result)
          if (result) imported++
          if (result && Array.isArray(content)) expect(result.account.rowsRead).toBe(content.length - 1)
        }),
      )
      expect(imported).toBeGreaterThan(30)
    },
  )

  it.each(['sites', 'flight-log', 'codebook'])(
    'a damaged %s file is refused clearly, or gives a sound survey',
    async (kind) => {
      const options = kind === 'codebook' ? { site: [48.137, 11.575, 30] } : {}
      await fc.assert(
        fc.asyncProperty(
          damaged(TEMPLATES[kind].text),
          withJunk(TEMPLATES['ue-log'].text),
          fc.boolean(),
          async (content, log, both) => {
            expectSound(
              await unlessRefused(load(both ? log : TEMPLATES['ue-log'].text, options, source(content, kind))),
            )
          },
        ),
      )
    },
  )

  it('pairs keep every row, and points are finite', async () => {
    await fc.assert(
      fc.asyncProperty(damaged(surveys.tilted), async (content) => {
        const pairs = await unlessRefused(importPairs([source(content)], defaultImportOptions(), { kind: 'local' }))
        if (pairs && Array.isArray(content)) expect(pairs.rows.length).toBe(content.length - 1)
        if (pairs) expect(pairs.linkOfRow.filter((link) => link >= 0).length).toBe(pairs.links.count)
        const list = await unlessRefused(importPoints(source(content), defaultImportOptions(), { kind: 'local' }))
        expect(list?.points.every(({ x, y, z }) => Number.isFinite(x + y + z)) ?? true).toBe(true)
      }),
    )
  })
})
