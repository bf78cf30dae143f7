import { describe, expect, it } from 'vitest'
import {
  fanLinks,
  keepingBeams,
  load,
  longTable,
  plantedLinks,
  POSITIONS,
  rankedTable,
  source,
  topBeams,
  wideTable,
} from '../../../tests/survey-files'
import { inlineContext } from '../common/context'
import { DEFAULT_ANTENNA } from '../radio/beams'
import { importSurvey } from './import'
import { defaultImportOptions } from './options'

const unknown = (beamCount) => ({ kind: 'unknown', beamCount })
const powersOf = (links) =>
  Float32Array.from(links.flatMap(({ beams }) => beams.map((dbm) => (dbm === '' ? NaN : dbm))))
const wideFromOne = (links) =>
  wideTable(links).with(0, [...POSITIONS, ...links[0].beams.map((_, i) => `rsrp_${i + 1}`)])
const twelve = fanLinks(12)
const withBeam = (table, beam, rows = 1) => [...table, ...table.slice(1, 1 + rows).map((row) => row.with(6, beam))]

describe('beams that nobody described', () => {
  it.each([2, 12, 16, 63, 65, 100, 256, 1024])('are %d unknown ones in every form', async (beamCount) => {
    const links = fanLinks(beamCount, beamCount > 100 ? 6 : 40)
    const [header, ...rows] = longTable(links)
    const byBeam = [header, ...rows.sort((a, b) => Number(a[6]) - Number(b[6]))]
    for (const table of [wideTable(links), wideFromOne(links), longTable(links), longTable(links, 1), byBeam]) {
      const { survey, account } = await load(table)
      expect([survey.radio.antenna, survey.beamCount]).toEqual([unknown(beamCount), beamCount])
      expect(survey.powerDbm).toEqual(powersOf(links))
      expect(account).toMatchObject({ rowsRead: table.length - 1, dropped: [], warnings: [] })
    }
  })

  it.each([12, 66, 128])('are %d unknown ones in reports of the best', async (beamCount) => {
    const links = fanLinks(beamCount, 900)
    const { survey, dropped } = await load(rankedTable(links, 3))
    expect([survey.radio.antenna, dropped]).toEqual([unknown(beamCount), {}])
    expect(survey.powerDbm).toEqual(powersOf(topBeams(links, 3)))
  })

  it('include a rare one beyond 64, unless the others point as the default array does', async () => {
    const fan = await load(withBeam(longTable(fanLinks(64, 40)), 70))
    expect([fan.survey.radio.antenna, fan.dropped]).toEqual([unknown(71), {}])
    const array = await load(withBeam(longTable(plantedLinks(40)), 70))
    expect([array.survey.radio.antenna, Object.values(array.dropped)]).toEqual([DEFAULT_ANTENNA, [1]])
  })

  it.each([
    [99, 200],
    [255, 200],
    [999, 200],
    [500, 2],
    [5000, 2],
  ])('leave out the number %d in %d rows', async (beam, rows) => {
    const { survey, dropped } = await load(withBeam(longTable(twelve), beam, rows))
    expect([survey.radio.antenna, Object.values(dropped)]).toEqual([unknown(12), [rows]])
  })

  it("are the default array's where some of its beams point at the UEs", async () => {
    const south = plantedLinks(400).filter(({ beams }) => beams.indexOf(Math.max(...beams)) < 16)
    const some = keepingBeams(south, (beam) => beam < 16)
    const { survey, warnings } = await load(longTable(some))
    expect([survey.radio.antenna, survey.powerDbm, warnings]).toEqual([DEFAULT_ANTENNA, powersOf(some), []])
  })

  it.each([12, 64])('are numbered from 0, with a warning, where gaps in %d leave it open', async (beamCount) => {
    const some = keepingBeams(fanLinks(beamCount), (beam) => beam !== 0 && beam !== 5)
    const { survey, warnings } = await load(longTable(some))
    expect(survey.powerDbm).toEqual(powersOf(some))
    expect(warnings[0]).toMatch(/No row names beam 0.*from 0; --first-beam/)
    expect((await load(longTable(some, 1), { firstBeam: 1 })).survey).toEqual(survey)
  })

  it('are numbered as the user says', async () => {
    expect((await load(longTable(twelve, 1), { firstBeam: 0 })).survey.radio.antenna).toEqual(unknown(13))
    await expect(load(longTable(twelve), { firstBeam: 1 })).rejects.toThrow(/beams 0 to 11.*--first-beam/)
  })

  it('line up across files that differ in form, numbering and the beams they name', async () => {
    const links = fanLinks(80, 30)
    const parts = [keepingBeams(links.slice(0, 10), (beam) => beam < 9), links.slice(10, 20), links.slice(20)]
    const { survey } = await load(longTable(parts[0]), {}, source(wideTable(parts[1])), source(longTable(parts[2], 1)))
    expect(survey.powerDbm).toEqual(powersOf(parts.flat()))
  })

  it('are averaged over a hover, but not across the directions of a dense track near the mast', async () => {
    const track = (rangeM) => twelve.map((link, i) => ({ ...link, tx: [0, 0, 2], rx: [i / 120, rangeM, 1.5] }))
    expect((await load(wideTable(track(5)))).survey.count).toBe(120)
    expect((await load(wideTable(track(200)))).survey.count).toBe(1)
  })

  it('are kept pass by pass on a road that was driven many times, unless the UEs along it stood still', async () => {
    const rounds = (strayM) =>
      Array.from({ length: 30 * 12 }, (_, i) => {
        const [round, step] = [Math.floor(i / 12), i % 12]
        return { ...twelve[0], tx: [0, strayM.tx * round, 2], rx: [4 * step + strayM.rx * round, 400, 1.5] }
      })
    expect((await load(wideTable(rounds({ tx: 0, rx: 0.02 })))).survey.count).toBe(360)
    expect((await load(wideTable(rounds({ tx: 0.002, rx: 0 })))).survey.count).toBe(12)
  })

  it('are refused beyond the limit', async () => {
    for (const beamCount of [1025, 1100])
      await expect(load(longTable(fanLinks(beamCount, 2)))).rejects.toThrow(/limit of 1024 beams/)
  })

  it('are not bands or neighbour cells', async () => {
    const table = (...names) => [
      [...POSITIONS, ...names],
      [0, 0, 40, 9, 9, 1.5, ...names.map((_, i) => -70 - i)],
    ]
    await expect(load(table('rsrp_700', 'rsrp_800'))).rejects.toThrow(/unlike beam numbers.*--column rsrp_dbm/)
    const neighbours = [1, 2, 3, 4, 5, 6, 7, 8].flatMap((i) => [`PCI ${i}`, `RSRP ${i}`])
    expect([...(await load(table('RSRP', ...neighbours))).survey.powerDbm]).toEqual([-70])
  })
})

describe("a later file, read with a model's antenna", () => {
  const read = (table, antenna) =>
    importSurvey([source(table)], { ...defaultImportOptions(), antenna }, inlineContext, { kind: 'local' })
  const lobes = twelve[0].beams.map((_, beam) => ({
    azimuthDeg: 30 * beam,
    elevationDeg: -30,
    azimuthWidthDeg: 30,
    elevationWidthDeg: 90,
    peakGainDb: 10,
  }))

  it.each([unknown(12), { kind: 'codebook', beams: lobes }, { ...DEFAULT_ANTENNA, columns: 4, rows: 3 }])(
    'of kind $kind lines up though it lacks the last beams',
    async (antenna) => {
      const some = keepingBeams(twelve, (beam) => beam < 8)
      for (const table of [longTable(some), wideTable(some).map((row) => row.slice(0, 14))]) {
        const { survey } = await read(table, antenna)
        expect([survey.radio.antenna, survey.powerDbm]).toEqual([antenna, powersOf(some)])
      }
    },
  )

  it('is not shifted for lacking beam 0, nor checked for its heading', async () => {
    const some = keepingBeams(twelve, (beam) => beam > 0)
    const { survey, account } = await read(longTable(some), unknown(12))
    expect([survey.powerDbm, account.warnings]).toEqual([powersOf(some), [expect.stringMatching(/numbered from 0;/)]])
    expect((await read(longTable(some, 1), unknown(12))).survey.powerDbm).toEqual(powersOf(some))
  })

  it('is refused for more beams', async () => {
    for (const table of [wideTable(twelve), longTable(twelve)])
      await expect(read(table, unknown(8))).rejects.toThrow(/model's own beams/)
  })
})
