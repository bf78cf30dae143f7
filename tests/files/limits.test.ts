import { truncateSync } from 'node:fs'
import { afterEach, describe, expect, test } from 'vitest'
import { inlineContext } from '../../src/core/common/context'
import { importSurvey } from '../../src/core/survey/import'
import { LIMITS } from '../../src/core/survey/limits'
import { importOptionsSchema } from '../../src/core/survey/options'
import { networkOf } from '../../src/core/survey/sites/network'
import { groundFolder } from '../ground-files'
import { load, source } from '../survey-files'

const HEADER = 'tx_x,tx_y,tx_z,rx_x,rx_y,rx_z,rsrp_dbm'
const rows = (count, rowOf) => Array.from({ length: count }, (_, i) => `${rowOf(i)}\n`).join('')
const link = (i) => `0,0,40,${i % 100},${Math.floor(i / 100)},1.5,${-70 - (i % 23)}`

describe('a survey', () => {
  const usual = { ...LIMITS }
  afterEach(() => Object.assign(LIMITS, usual))

  test.each([
    [{ textBytes: 1e6 }, /limit of 1 MB of text/],
    [{ rows: 30_000 }, /limit of 30,000 rows/],
    [{ links: 30_000 }, /limit of 30,000 links/],
    [{ powers: 30_000 }, /limit of 30,000 links/],
  ])('that never ends is refused at %o', async (limit, message) => {
    Object.assign(LIMITS, limit)
    const more = Buffer.from(rows(1000, link))
    async function* chunks() {
      yield { bytes: Buffer.from(`${HEADER}\n`), fraction: 0 }
      for (;;) yield { bytes: Buffer.from(more), fraction: 0.5 }
    }
    const endless = { ...source(''), chunks }
    await expect(importSurvey([endless], importOptionsSchema.parse({}), inlineContext)).rejects.toThrow(message)
  })

  test('with too many cells to locate is refused, and one that gives their positions loads', async () => {
    const count = LIMITS.sites + 1
    const unplaced = `rx_x,rx_y,rx_z,rsrp_dbm,tx_id\n${rows(count, (i) => `${link(i).slice(7)},c${i}`)}`
    await expect(load(unplaced)).rejects.toThrow(/limit of 5,000 sites/)
    const { survey } = await load(`${HEADER},tx_id\n${rows(count, (i) => `${link(i)},c${i}`)}`)
    expect([survey.txIds.names.length, networkOf(survey).sites.length]).toEqual([count, 0])
  })
})

describe('buildings', () => {
  const { fileOf, write, read } = groundFolder()

  test.each([
    ['big.geojson', '{"type":"FeatureCollection","features":[', 201e6, /limit for its kind is 200 MB/],
    ['big.kml', '<?xml version="1.0"?><kml>', 61e6, /limit for its kind is 60 MB/],
  ])('in %s are refused by its size alone', async (name, start, bytes, message) => {
    truncateSync(fileOf(write(name, start.padEnd(100_000))).path, bytes)
    await expect(read({ buildings: [name] })).rejects.toThrow(message)
  })

  test('are counted before any is parsed', async () => {
    write('many.geojson', JSON.stringify({ type: 'FeatureCollection', features: Array(250_001).fill({}) }))
    await expect(read({ buildings: ['many.geojson'] })).rejects.toThrow(/250,001 shapes, and the limit is 250,000/)
  })
})
