import { describe, expect, it } from 'vitest'
import { FLIGHT, heightsOf, load, source, stamp, tableOf, WALK, walkLog } from '../../../../tests/survey-files'
import { inlineContext } from '../../common/context'
import { importSurvey } from '../import'
import { importOptionsSchema } from '../options'
import { importPairs } from '../queries'

const phone = walkLog({ cell: () => 1, rx_z: () => 1.5, rsrp: WALK.dbm })
const sitesWith = (cells) =>
  source(tableOf(1, { cell: () => 1, lat: () => -33.45, lon: () => -70.66, ...cells }), 'sites')
const flightWith = (cells) =>
  source(tableOf(31, { time: stamp, lat: FLIGHT.lat, lon: FLIGHT.lon, ...cells }), 'flight-log')

describe('without terrain', () => {
  it.each([
    { Altitude: () => 545, 'Antenna height': () => 25 },
    { Elevation: () => 520, 'Height (m)': () => 25 },
    { 'Antenna altitude (AMSL)': () => 545, 'Ground elevation': () => 520 },
    { RCAMSL: () => 545, RCAGL: () => 25 },
    { 'Höhe (m ü. M.)': () => 520, Antennenhöhe: () => 25 },
    { 'Height ASL': () => 545, 'Height AGL': () => 25 },
  ])("finds the mast's own height in site list %#", async (cells) => {
    const { survey, warnings } = await load(phone, {}, sitesWith(cells))
    expect([survey.tx[2], warnings]).toEqual([25, []])
  })

  it.each([
    { 'Height (m AMSL)': () => 45 },
    { Altitude: () => 545 },
    { Elevation: () => 12 },
    { alt_msl: () => 545 },
    { 'Höhe über NN': () => 45 },
  ])("never takes the sea-level height of list %# for a mast's", async (cells) => {
    await expect(load(phone, {}, sitesWith(cells))).rejects.toThrow(/above sea level.*--tx-height/)
    expect((await load(phone, { txHeightM: 25 }, sitesWith(cells))).survey.tx[2]).toBe(25)
  })

  it("warns of a mast's altitude that could be either, and of a typed height that no mast has", async () => {
    expect((await load(phone, {}, sitesWith({ Altitude: () => 60 }))).warnings).toEqual([
      expect.stringMatching(/may be above sea/),
    ])
    expect((await load(phone, { site: [-33.45, -70.66, 545] })).warnings).toEqual([
      expect.stringMatching(/--tx is about 545 m/),
    ])
  })

  it('warns of a flight that starts and ends high, with the offset that brings it down', async () => {
    const log = () => flightWith({ Alt: (t) => 62 + FLIGHT.heightM(t) })
    const { warnings, hints } = await load(phone, {}, log())
    expect(warnings).toEqual([expect.stringMatching(/starts and ends at 62 m.*--tx-offset -62/)])
    expect(heightsOf((await load(phone, hints.remedies[0].answers[0].patch, log())).survey.tx)[15]).toBe(48)
  })

  it('takes the ground from the UEs where both ends are above sea level', async () => {
    const log = walkLog({
      'UE alt (m MSL)': () => 521.5,
      uav_lat: FLIGHT.lat,
      uav_lon: FLIGHT.lon,
      uav_alt_msl: () => 560,
      rsrp: WALK.dbm,
    })
    log[0].splice(1, 2, 'UE lat', 'UE lon')
    const { survey, warnings } = await load(log)
    expect([survey.tx[2], survey.rx[2], warnings.length]).toEqual([40, 1.5, 2])
  })
})

describe('with terrain', () => {
  // A slope that rises 1 m in 10 toward the east.
  const groundM = (x) => 400 + x / 10
  const grid = { minX: -505, minY: -505, cellM: 10, columns: 101, rows: 101 }
  const terrain = {
    grid,
    heightM: Float32Array.from({ length: 101 * 101 }, (_, cell) => groundM(10 * (cell % 101) - 500)),
  }
  const options = (given = {}) => importOptionsSchema.parse(given)
  const onSlope = (sources, given?) => importSurvey(sources, options(given), inlineContext, null, async () => terrain)
  const x = (t) => 2 * t
  const clearM = FLIGHT.heightM
  const seaM = (t) => groundM(x(t)) + clearM(t)
  const log = source(tableOf(30, { time: stamp, x: (i) => -5 * i, y: () => 80, rx_z: () => 1.5, rsrp: WALK.dbm }))
  const track = (cells) => source(tableOf(31, { time: stamp, x, y: () => 0, ...cells }), 'flight-log')

  it.each([
    [{ 'Altitude AMSL': seaM }, 0],
    [{ RelHomeAlt: (t) => seaM(t) - 400 }, 0],
    [{ 'Height AGL': clearM }, 0],
    [{ tx_z: clearM }, 0],
    [{ alt_ellipsoid: (t) => seaM(t) + 47 }, 0],
    [{ Alt: seaM }, 1],
    [{ height: (t) => seaM(t) - 400 }, 1],
  ])('gives flight %# its heights above the ground below it', async (cells, warned) => {
    const { survey, account } = await onSlope([log, track(cells)])
    expect(heightsOf(survey.tx).slice(4, 27)).toEqual(Array.from({ length: 23 }, (_, i) => clearM(i + 4)))
    expect(account.warnings).toHaveLength(warned)
  })

  it('asks for the terrain under the links and the take-off, and only if a height needs it', async () => {
    const asked = []
    const terrainOf = async (...args) => (asked.push(args), terrain)
    for (const cells of [{ agl: clearM }, { amsl: seaM }])
      await importSurvey([log, track(cells)], options(), inlineContext, null, terrainOf)
    expect(asked).toEqual([[{ kind: 'local' }, { minX: -145, minY: 0, maxX: 58, maxY: 80 }]])
  })

  it('says where the terrain ends, and offers the sea as the datum that it cannot tell', async () => {
    const far = await onSlope([log], { site: [600, 0, 480], txDatum: 'sea' })
    expect(far.account.warnings).toEqual([expect.stringMatching(/beyond the terrain in 30 of 30/)])
    const low = async () => ({ grid, heightM: new Float32Array(101 * 101).fill(40) })
    const sites = source(tableOf(1, { cell: () => 1, x: () => 9, y: () => 9, Altitude: () => 120 }), 'sites')
    const rows = source(tableOf(9, { cell: () => 1, x, y: () => 50, rsrp: WALK.dbm }))
    const read = (given?) => importSurvey([rows, sites], options(given), inlineContext, null, low)
    const { answers } = await read().catch((question) => question)
    expect((await read(answers[0].patch)).survey.tx[2]).toBe(80)
  })

  it('converts masts, typed sites, UEs and pairs', async () => {
    const cells = {
      site_x: () => 100,
      site_y: () => 0,
      site_alt_msl: () => 435,
      ue_x: x,
      ue_y: () => 50,
      ue_alt_msl: (i) => groundM(x(i)) + 2,
    }
    const rows = source(tableOf(9, { ...cells, rsrp: WALK.dbm }))
    const { survey, account } = await onSlope([rows])
    expect([heightsOf(survey.tx)[8], heightsOf(survey.rx)[8], account.warnings]).toEqual([25, 2, []])
    expect((await importPairs([rows], options(), survey.frame, async () => terrain)).links.tx).toEqual(survey.tx)
    expect((await onSlope([log], { site: [100, 0, 435], txDatum: 'sea' })).survey.tx[2]).toBe(25)
    await expect(onSlope([log], { site: [100, 0, 410], txDatum: 'sea' })).rejects.toThrow(/no higher than the terrain/)
  })

  it("does not put UEs under the ground by a phone's rough heights", async () => {
    const rough = tableOf(30, { x, y: () => 50, 'alt (MSL)': (i) => groundM(x(i)) + 12 * Math.sin(i), rsrp: WALK.dbm })
    const { survey, account } = await onSlope([source(rough)], { site: [100, 0, 25] })
    expect([new Set(heightsOf(survey.rx)), account.warnings]).toEqual([
      new Set([1.5]),
      [expect.stringMatching(/under the terrain/)],
    ])
  })
})
