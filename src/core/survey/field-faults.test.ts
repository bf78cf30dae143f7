import { describe, expect, it } from 'vitest'
import {
  keepingBeams,
  load,
  longTable,
  MAST,
  plantedLinks,
  POSITIONS,
  singleTable,
  stamp,
  START_MS,
  WALK,
  walkLog,
  wideTable,
  withColumn,
} from '../../../tests/survey-files'
import { DEFAULT_ANTENNA } from '../radio/beams'

const links = plantedLinks()
const single = singleTable(links)
const edited = (table, edit) => table.map((row, i) => (i === 0 ? row : (edit([...row], i) ?? row)))
const withCell = (table, line, column, value) =>
  edited(table, (row, i) => (i === line - 1 ? Object.assign(row, { [column]: value }) : row))
const geographic = [
  ['tx_lat', 'tx_lon', 'tx_z', 'rx_lat', 'rx_lon', 'rx_z', 'rsrp_dbm'],
  ...links.map(({ tx, rx, dbm }) => [...[tx, rx].flatMap(([x, y, z]) => [40 + y / 111e3, -111 + x / 85e3, z]), dbm]),
]

describe('values that mean "no measurement"', () => {
  it.each([2147483647, 255, -250, -999, '-', 'N/A', 'NaN', '-inf', 0])('%s is missing, and counted', async (code) => {
    const one = await load(withCell(single, 5, 6, code))
    expect(one.account.dropped).toEqual([
      { reason: 'missing power value', count: 1, examples: [{ file: 'survey.csv', row: 5 }] },
    ])
    const many = await load(withCell(wideTable(links), 2, 9, code))
    expect([many.survey.count, many.survey.powerDbm[3]]).toEqual([120, NaN])
    expect(many.warnings).toEqual([expect.stringMatching(/1 missing power value.*line 2/)])
    const loss = [
      [...POSITIONS, 'path_loss_db'],
      ...edited(single, (row) => Object.assign(row, { 6: 30 - row[6] })).slice(1),
    ]
    expect((await load(withCell(loss, 5, 6, code))).survey.count).toBe(119)
  })

  it.each([2147483647, 255, -250, -999, 'N/A'])('%s is no coordinate in a 200 m survey', async (code) => {
    for (const column of [0, 2, 4, 5]) expect((await load(withCell(single, 9, column, code))).survey.count).toBe(119)
  })

  it('keeps x = 255 and the origin where they lie among the other positions', async () => {
    const larger = edited(single, (row) => Object.assign(row, { 3: 2 * row[3] }))
    expect((await load([...withCell(larger, 9, 3, 255), [0, 0, 30, 0, 0, 1.5, -60]])).dropped).toEqual({})
  })

  it("drops a phone's own codes, and those the user names, but keeps a real strong signal", async () => {
    const table = withCell(withCell(withCell(single, 2, 6, -24), 3, 6, -164), 4, 6, -77)
    expect(Object.keys((await load(table, { missingValues: [-77] })).dropped).sort()).toEqual([
      'missing power value',
      'power of -164 dBm, a code for no reading',
      'power of -24 dBm, a code for no reading',
    ])
    expect((await load(withCell(withCell(single, 2, 6, -28), 3, 6, -45))).dropped).toEqual({})
  })
})

describe('powers', () => {
  const positive = edited(single, (row) => Object.assign(row, { 6: Math.round(-row[6]) }))

  it('offers both readings of RSRP that is all positive', async () => {
    await expect(load(positive)).rejects.toThrow(/ambiguous.*--power-unit negated.*--power-unit index/)
    const first = positive[1][6]
    expect((await load(positive, { units: { rsrp_dbm: 'negated' } })).survey.powerDbm[0]).toBe(-first)
    const indexes = await load(withCell(positive, 9, 6, 127), { units: { rsrp_dbm: 'index' } })
    expect([indexes.survey.powerDbm[0], indexes.dropped]).toEqual([first - 156.5, { 'missing power value': 1 }])
  })

  it('asks about a gain that looks like a loss', async () => {
    await expect(load([[...POSITIONS, 'gain_db'], ...positive.slice(1)])).rejects.toThrow(/path_loss_db=gain_db/)
  })

  it.each([-44, -140, -156])('names saturation for a pile at %d dBm, and keeps it', async (dbm) => {
    const { warnings, survey } = await load(edited(single, (row, i) => Object.assign(row, i % 10 === 0 && { 6: dbm })))
    expect([survey.count, warnings]).toEqual([
      120,
      [expect.stringMatching(new RegExp(`12 values are exactly ${dbm} dBm.*saturation`))],
    ])
  })

  it('averages hundreds of samples at one spot in power, whether or not the fix wanders', async () => {
    for (const wanderM of [0, 0.2]) {
      const hover = Array.from({ length: 300 }, (_, i) => [
        50 + wanderM * Math.sin(i),
        50,
        40,
        80,
        80,
        1.5,
        i % 2 ? -70 : -80,
      ])
      const { survey, dropped } = await load([...single, ...hover])
      expect([survey.count, Object.values(dropped)]).toEqual([121, [299]])
      expect(survey.powerDbm[120]).toBeCloseTo(10 * Math.log10((1e-7 + 1e-8) / 2), 4)
      expect((await load([...single, ...hover], { averageRepeats: false })).survey.count).toBe(420)
    }
  })

  it('averages repeats alike in the wide and long forms', async () => {
    const repeats = [
      ...links,
      ...[1, 2, 3, 4, 5].map((step) => ({ ...links[3], beams: links[3].beams.map((dbm) => dbm - step) })),
    ]
    const { survey, account } = await load(longTable(repeats))
    expect(survey).toEqual((await load(wideTable(repeats))).survey)
    expect(account).toMatchObject({ rowsRead: 125 * 64, rowsKept: 120 * 64, links: 120 })
  })
})

describe('positions', () => {
  it('drops 0,0, infinite and far fixes, and the frame does not move', async () => {
    const bad = [
      [0, 0],
      ['inf', -111],
      [40.03, -111],
      [-111, 40],
      [-40, 69],
    ].map(([lat, lon]) => [...geographic[1].slice(0, 3), lat, lon, 1.5, -80])
    const { survey, dropped } = await load([...geographic, ...bad])
    expect(survey).toEqual((await load(geographic)).survey)
    expect(dropped).toEqual({
      'position 0,0': 1,
      'missing or infinite position': 1,
      'impossible latitude or longitude': 1,
      'position far from all the others': 2,
    })
  })

  it('drops any number of zeros among UTM coordinates', async () => {
    const utm = edited(single, (row, i) =>
      row.map((value, column) =>
        column > 2 && column < 5 && i % 3 === 0 ? 0 : value + [5e5, 4e6, 0, 5e5, 4e6, 0, 0][column],
      ),
    )
    expect((await load(utm)).survey.count).toBe(80)
  })

  it('keeps a second area, but not a fix that is far outside a large survey', async () => {
    const moved = (metres, test) =>
      edited(single, (row, i) => Object.assign(row, test(i) && { 0: row[0] + metres, 3: row[3] + metres }))
    expect((await load(moved(3000, (i) => i > 100))).dropped).toEqual({})
    const campus = edited(single, (row) =>
      row.map((value, column) => ([0, 1, 3, 4].includes(column) ? 20 * value : value)),
    )
    expect((await load(withCell(campus, 7, 3, 7000))).dropped).toEqual({ 'position far from all the others': 1 })
  })

  it('keeps a far mast', async () => {
    const fromMast = links.slice(0, 12).map(({ rx }) => [5000, 0, 30, ...rx, -110, 'hill'])
    expect((await load([...withColumn(single, 'tx_id', () => 'uav'), ...fromMast])).dropped).toEqual({})
    expect((await load(single, { site: [5000, 0, 30] })).dropped).toEqual({})
  })

  it('warns of a frozen fix, but not of UEs that stand still under a moving UAV', async () => {
    const timed = withColumn(single, 'time', (i) => 1_700_000_000 + i)
    expect((await load(timed)).warnings).toEqual([])
    const frozen = edited(timed, (row, i) => Object.assign(row, i >= 30 && i < 75 && { 3: 12.3, 4: 45.6 }))
    expect((await load(frozen)).warnings).toEqual([expect.stringMatching(/frozen.*44 s \(from line 31/)])
    const orbit = edited(timed, (row, i) => Object.assign(row, { 0: 3 * i, 3: i < 60 ? 10 : 90, 4: 10 }))
    expect((await load(orbit)).warnings).toEqual([])
  })

  it('refuses swapped latitude and longitude by name', async () => {
    const swapped = [['tx_lat', 'tx_lon', 'tx_z', 'rx_lon', 'rx_lat', 'rx_z', 'rsrp_dbm'], ...geographic.slice(1)]
    await expect(load(swapped)).rejects.toThrow(/"rx_lat".*no latitude.*swapped/)
    await expect(load(geographic, { site: [-111, 40, 30] })).rejects.toThrow(/LAT,LON,Z/)
  })

  it('asks for a CRS where x and y look like degrees, or meet latitude and longitude', async () => {
    await expect(load([single[0], ...geographic.slice(1)])).rejects.toThrow(/EPSG:4326/)
    await expect(load([['tx_x', 'tx_y', ...geographic[0].slice(2)], ...geographic.slice(1)])).rejects.toThrow(/--crs/)
  })

  it('drops a link whose ends are at one point', async () => {
    expect((await load([...single, [5, 5, 1.5, 5, 5, 1.5, -50]])).dropped).toEqual({
      'transmitter and receiver at one point': 1,
    })
  })
})

describe('heights', () => {
  const raised = edited(single, (row) => Object.assign(row, { 2: row[2] + 312, 5: row[5] + 312 }))

  it('takes feet from the header', async () => {
    const { survey } = await load([
      ['tx_x', 'tx_y', 'UAV alt (ft)', 'rx_x', 'rx_y', 'ue_height_ft', 'rsrp'],
      [0, 0, 100, 50, 0, 5, -80],
    ])
    expect([survey.tx[2], survey.rx[2]]).toEqual([expect.closeTo(30.48, 9), expect.closeTo(1.524, 9)])
  })

  it('warns of UEs far from the ground, until an offset for each end corrects them', async () => {
    expect((await load(raised)).warnings).toEqual([expect.stringMatching(/314 m, far from ground level.*--rx-offset/)])
    const { survey, warnings } = await load(raised, { txOffsetM: -312, rxOffsetM: -312 })
    expect([survey, warnings]).toEqual([(await load(single)).survey, []])
  })

  it('accepts a walking transmitter and receivers on roofs', async () => {
    expect((await load(edited(single, (row) => Object.assign(row, { 2: 1.5, 5: 20 })))).warnings).toEqual([])
  })

  it("does not take a phone's altitude for its height above ground", async () => {
    const log = [
      ['Latitude', 'Longitude', 'Altitude', 'Level'],
      [40, -111, 1412, -80],
    ]
    const { survey, warnings } = await load(log, { site: [40.001, -111, 30] })
    expect([survey.rx[2], warnings]).toEqual([1.5, [expect.stringMatching(/"Altitude" is about 1412 m/)]])
    expect((await load(log, { site: [40.001, -111, 30], rxOffsetM: -1410 })).survey.rx[2]).toBe(2)
  })
})

describe('rows of other cells', () => {
  const mixed = withColumn(
    withColumn(single, 'PCI', (i) => (i % 4 ? 101 : 202)),
    'NetworkTech',
    (i) => (i % 3 ? '5G' : '4G'),
  )
  const where = (column, value, test = '=') => ({ column, test, value })

  it('warns when they are mixed, and filters them', async () => {
    expect((await load(mixed)).warnings).toEqual([
      expect.stringMatching(/mixed.*PCI \(101, 202\), NetworkTech \(5G, 4G\).*--where/),
    ])
    const { dropped, warnings } = await load(mixed, { filters: [where('pci', '101'), where('NetworkTech', '5g')] })
    expect([dropped, warnings]).toEqual([{ 'filtered out by PCI': 30, 'filtered out by NetworkTech': 30 }, []])
  })

  it('does not warn of cells that each give their own position', async () => {
    expect((await load(withColumn(single, 'PCI', (i) => Math.floor((i - 1) / 20)))).warnings).toEqual([])
    expect((await load(withColumn(single, 'PCI', (i) => Math.floor((i - 1) / 60)))).warnings).toHaveLength(1)
  })

  it('reads two values for one column as either, and compares numbers', async () => {
    expect((await load(mixed, { filters: [where('PCI', '101'), where('PCI', '202')] })).survey.count).toBe(120)
    expect(
      (await load(mixed, { filters: [where('PCI', '150', '>='), where('NetworkTech', '4G', '!=')] })).survey.count,
    ).toBe(20)
    await expect(load(mixed, { filters: [where('PCI', '7')] })).rejects.toThrow(/No row.*filtered out by PCI: 120 rows/)
    await expect(load(mixed, { filters: [where('Cell', '7')] })).rejects.toThrow(/no column "Cell"/)
  })
})

describe('a filter on times', () => {
  const from = (value, time, options = {}) =>
    load(walkLog({ time, rsrp: WALK.dbm }), { ...MAST, filters: [{ column: 'time', test: '>=', value }], ...options })
  const clock = (i) => stamp(i).slice(11, 19)

  it.each([
    ['14:05:20', stamp, {}],
    ['2024-03-19 14:05:20', (i) => START_MS / 1000 + i, {}],
    ['2024-03-19 14:05:20', (i) => `03/19/2024 ${clock(i)}`, {}],
    ['2024-03-04 14:05:20', (i) => `03/04/2024 ${clock(i)}`, { dateOrder: 'mdy' }],
    ['03/04/2024 14:05:20', (i) => `2024-03-04 ${clock(i)}`, { dateOrder: 'mdy' }],
  ])('keeps the rows from %s on (%#)', async (value, time, options) => {
    expect((await from(value, time, options)).dropped).toEqual({ 'filtered out by time': 20 })
  })

  it('says where it guesses the day, and refuses what it can’t compare', async () => {
    const { warnings } = await from('2024-04-03 14:05:20', (i) => `03/04/2024 ${clock(i)}`)
    expect(warnings.join()).toMatch(/day first.*--date-order mdy/)
    await expect(from('noon', stamp)).rejects.toThrow(/"noon" is neither a number nor a time/)
    await expect(from('2024-03-19 14:05', clock)).rejects.toThrow(/has no dates/)
  })
})

it('names the settings that an import has no use for', async () => {
  const options = { ...MAST, clockOffsetS: 5, maxGapS: 9, txHeightM: 40, rxHeightM: 2, rxOffsetM: -3 }
  const { warnings } = await load(walkLog({ rsrp: WALK.dbm }), { ...options, siteColumns: { tx_id: 'PCI' } })
  expect(warnings).toEqual([
    'Not used, as there is no flight log: --clock-offset, --max-gap.',
    'Not used, as there is no site list: --site-column.',
    'Not used, as --tx gives the height: --tx-height.',
    'Not used, as --rx-height gives the height: --rx-offset.',
  ])
  const other = await load(walkLog({ rsrp: WALK.dbm }), { ...MAST, rxHeightM: 2, sheet: 'Drive', crs: 'EPSG:32654' })
  expect(other.warnings.join()).toMatch(/is no workbook: --sheet.*--crs EPSG:32654 was not used/)
})

describe('beams', () => {
  const inner = (some) => keepingBeams(some, (beam) => beam !== 0 && beam !== 63)

  it('asks whether they are numbered from 1 where nothing shows it', async () => {
    const table = longTable(inner(links.slice(0, 5)), 1)
    await expect(load(table)).rejects.toThrow(/--first-beam 0.*--first-beam 1/)
    expect((await load(table, { firstBeam: 1 })).survey.powerDbm[1]).toBeCloseTo(links[0].beams[1], 4)
    await expect(load(longTable(links), { firstBeam: 1 })).rejects.toThrow(/beams 0 to 63/)
  })

  it('tells from their directions, and says so, where those leave no doubt', async () => {
    const { survey, warnings } = await load(longTable(inner(links), 1))
    expect(survey).toEqual((await load(wideTable(inner(links)))).survey)
    expect(warnings).toEqual([expect.stringMatching(/only when numbered from 1/)])
  })

  it("asks for the array where the count is not the given one's", async () => {
    const small = plantedLinks(60, { side: 4 })
    await expect(load(wideTable(small), { antenna: DEFAULT_ANTENNA })).rejects.toThrow(/16 beam columns.*--array 4x4/)
    const antenna = { ...DEFAULT_ANTENNA, columns: 4, rows: 4 }
    expect((await load(wideTable(small), { antenna })).warnings).toEqual([])
    await expect(load(longTable(links), { antenna })).rejects.toThrow(/more beams than the antenna's 16/)
  })

  it.each([20, 90, 233])('suggests a heading of %d° where the array was turned by that', async (yawDeg) => {
    const table = wideTable(plantedLinks(120, { yawDeg }))
    const { hints, warnings } = await load(table)
    expect(Math.abs(hints.headingDeg - yawDeg)).toBeLessThanOrEqual(2)
    expect(warnings).toEqual([expect.stringMatching(/do not point at the UEs.*--heading/)])
    expect((await load(table, { headingDeg: yawDeg })).warnings).toEqual([])
    expect((await load(withColumn(table, 'Yaw', () => yawDeg))).warnings).toEqual([])
  })

  it('says that no heading fits beams in a scrambled order', async () => {
    const scrambled = links.map((link) => ({
      ...link,
      beams: link.beams.map((_, beam) => link.beams[(37 * beam + 11) % 64]),
    }))
    const described = await load(wideTable(scrambled), { antenna: DEFAULT_ANTENNA })
    expect(described.warnings).toEqual([expect.stringMatching(/No other heading fits.*learns.*paper method.*check/)])
    const { survey, warnings, hints } = await load(wideTable(scrambled))
    expect([survey.radio.antenna, hints.headingDeg, hints.misfits]).toEqual([DEFAULT_ANTENNA, null, true])
    expect(warnings).toEqual([expect.stringMatching(/^These beams are not those of an 8×8.*learns their patterns/)])
  })

  it('offers no heading that only the weaker links fit', async () => {
    const turned = plantedLinks(120, { yawDeg: 90 })
    const mixed = turned.map((link, i) =>
      i % 2 ? link : { ...link, beams: link.beams.map((_, beam) => link.beams[(37 * beam + 11) % 64] + 30) },
    )
    const { warnings, hints } = await load(wideTable(mixed))
    expect([hints.headingDeg, warnings]).toEqual([null, [expect.stringMatching(/learns their patterns/)]])
  })
})

describe('questions and limits', () => {
  it('asks which of two columns is meant, and takes the answer', async () => {
    const table = withColumn(single, 'Path loss', () => 100)
    await expect(load(table)).rejects.toThrow(/--column rsrp_dbm=rsrp_dbm.*--column "path_loss_db=Path loss"/)
    expect((await load(table, { columns: { path_loss_db: 'path loss' } })).survey.powerDbm[0]).toBe(-70)
    await expect(load(withColumn(single, 'rx_x', () => 1))).rejects.toThrow(/rx_x=rx_x.*rx_x=#8/)
  })

  it('asks about a comma that could mark thousands', async () => {
    const table = `${single[0].join('\t')}\n1,250\t0\t40\t1,300\t0\t2\t-80\n`
    await expect(load(table)).rejects.toThrow(/--decimal comma.*--decimal point/)
    expect((await load(table, { decimal: 'point' })).survey.tx[0]).toBe(1250)
  })

  it('counts rows of the wrong shape, and a stray quote costs one row', async () => {
    const rows = [
      single[1].slice(0, 5),
      [...single[1], 7],
      single[0],
      ['"oops', ...single[1].slice(1)],
      ['Total', ...single[1].slice(1)],
    ]
    const { survey, dropped } = await load([single[0], ...rows, ...single.slice(1)])
    expect(survey.count).toBe(120)
    expect(dropped).toEqual({
      'a row of totals': 1,
      'too few cells': 1,
      'more cells than the header': 1,
      'repeated header': 1,
      'missing or infinite position': 1,
    })
  })

  it.each([
    ['', /is empty/],
    [[single[0]], /header but no rows/],
    [single.slice(1), /no header row/],
    [single.map((row) => row.slice(0, 6)), /no column for the measured power/],
    [single.map((row) => row.slice(1)), /no column for the transmitter's tx_x/],
    [[Array(6000).fill('a')], /limit of 5,000 columns/],
    [`${single[0]}\n${'9'.repeat(2e6)}`, /limit of 1 MB a line/],
    [edited(single, (row, i) => Object.assign(row, i % 2 && { 0: row[0] + 9e5, 3: row[3] + 9e5 })), /limit of 200 km/],
    [Uint8Array.from({ length: 999 }, (_, i) => (i * i) % 7), /not a table of text/],
  ])('refuses file %# with its cause', async (content, message) => {
    await expect(load(content)).rejects.toThrow(message)
  })
})
