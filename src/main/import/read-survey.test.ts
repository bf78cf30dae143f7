import fc from 'fast-check'
import { gzipSync, zipSync } from 'fflate'
import { createHash } from 'node:crypto'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, describe, expect, it } from 'vitest'
import { csv, load, plantedLinks, singleTable, wideTable, workbook } from '../../../tests/survey-files'
import { inlineContext } from '../../core/common/context'
import { InputError } from '../../core/common/errors'
import { importOptionsSchema } from '../../core/survey/options'
import { TEMPLATES } from '../../core/survey/templates'
import { readHeldOut, readSurvey } from './read-survey'

const dir = mkdtempSync(join(tmpdir(), 'beamscape-'))
afterAll(() => rmSync(dir, { recursive: true }))

function file(name, content, kind?) {
  writeFileSync(join(dir, name), content)
  return { path: join(dir, name), name, kind }
}
const read = (files, options = {}) =>
  readSurvey(files, importOptionsSchema.parse({ txPowerDbm: 30, ...options }), inlineContext)

const table = wideTable(plantedLinks(40))
const gzipped = gzipSync(Buffer.from(csv(table)))
const GPX = `<?xml version="1.0"?><gpx xmlns="http://www.topografix.com/GPX/1/1"><metadata><time>2001-01-01T00:00:00Z</time></metadata><trk><trkseg>
<trkpt lat="48.1372" lon="11.5756"><ele>560</ele><time>2026-05-04T09:30:00Z</time><extensions><d:yaw>80</d:yaw><d:pitch>-4</d:pitch></extensions></trkpt>
<trkpt lon='11.5757' lat='48.1372'><ele>564</ele><time>2026-05-04T09:30:02Z</time><extensions><d:yaw>100</d:yaw><d:pitch>-8</d:pitch></extensions></trkpt>
</trkseg></trk></gpx>`
const withTrack = (track, options?) =>
  read([file('log.csv', TEMPLATES['ue-log'].text), file('track.gpx', track, 'flight-log')], options)

describe('containers', () => {
  it('reads gzip and workbooks by their content, whatever their name', async () => {
    const { survey } = await load(table)
    expect((await read([file('a.csv', gzipped)])).survey).toEqual(survey)
    expect((await read([file('b.dat', workbook({ Notes: [['Flown in May']], Data: table }))])).survey).toEqual(survey)
  })

  it("gives a sheet's own row numbers, dates and decimals", async () => {
    const when = new Date('2026-05-04T09:30:01.250Z')
    const rows = [['Survey'], [], ['time', 'x', 'y', 'rsrp'], [when, 1.234, '2,5', -80], [when, 5, 5, 'N/A']]
    const { survey, account } = await read([file('c.xlsx', workbook({ Data: rows }))], { site: [0, 0, 30] })
    expect([survey.rx[0], survey.rx[1], survey.timeMs[0]]).toEqual([1.234, 2.5, when.getTime()])
    expect(account.dropped[0].examples).toEqual([{ file: 'c.xlsx', row: 5 }])
  })

  it('asks which sheet holds the survey', async () => {
    const book = file('d.xlsx', workbook({ May: table, June: table.slice(0, 9) }))
    await expect(read([book])).rejects.toThrow(/--sheet May.*--sheet June/)
    expect((await read([book], { sheet: 'june' })).survey.count).toBe(8)
  })

  it('joins a GPX track, whose heights are above sea level', async () => {
    expect((await withTrack(GPX)).account.warnings).toEqual([
      expect.stringMatching(/560 m.*above sea level.*--tx-offset/),
    ])
    const { survey } = await withTrack(GPX, { txOffsetM: -520 })
    expect([survey.tx[2], survey.tx[5], ...survey.yawDeg, ...survey.pitchDeg]).toEqual([41, 43, 85, 95, -5, -7])
  })

  it.each([
    [gzipped.subarray(0, gzipped.length - 200), /damaged or incomplete gzip/],
    [zipSync({ 'a.csv': Buffer.from('a,b') }), /not an .xlsx workbook/],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /old or password-protected Excel/],
    ['<?xml version="1.0"?><osm></osm>', /no GPX track point/],
  ])('refuses file %# with its cause', async (content, message) => {
    await expect(read([file('e', content)])).rejects.toThrow(message)
  })

  it('refuses a missing file, a folder, and a workbook over the limit without unpacking it', async () => {
    await expect(read([{ path: join(dir, 'none'), name: 'none' }])).rejects.toThrow(/no such file/)
    await expect(read([{ path: dir, name: 'dir' }])).rejects.toThrow(/folder/)
    // The directory is made to say that a part unpacks to 450 MB.
    const book = Buffer.from(zipSync({ 'xl/workbook.xml': createHash('shake128', { outputLength: 5e5 }).digest() }))
    book.writeUInt32LE(450e6, book.lastIndexOf('PK\x01\x02') + 24)
    await expect(read([file('f.xlsx', book)])).rejects.toThrow(/limit of 400 MB/)
  })

  it('never fails on a damaged container but with a message for the user', async () => {
    const kinds = [
      [gzipped, (bytes) => read([file('g', bytes)])],
      [workbook({ Data: singleTable(plantedLinks(6)) }), (bytes) => read([file('g', bytes)])],
      [Buffer.from(GPX), withTrack],
    ]
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...kinds),
        fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 }),
        async ([whole, open], edits) => {
          const bytes = Buffer.from(whole)
          for (const [at, byte] of edits) bytes[at % bytes.length] = byte
          await open(bytes).catch((error) => expect(error).toBeInstanceOf(InputError))
        },
      ),
    )
  })
})

it("reads held-out files with the model's radio, and keeps every row", async () => {
  const { survey: trained } = await load(table)
  const rows = [
    ['tx_x', 'tx_y', 'tx_z', 'rx_x', 'rx_y', 'rx_z', 'gain_db'],
    ...Array(9).fill([0, 0, 40, 9, 9, 1.5, -100]),
  ]
  const { survey, account } = await readHeldOut(
    [file('h.csv', csv(rows))],
    importOptionsSchema.parse({}),
    inlineContext,
    trained,
  )
  expect([survey.count, survey.powerDbm[8], survey.radio.antenna, account.warnings]).toEqual([9, -70, null, []])
})
