import proj4 from 'proj4'
import { describe, expect, it } from 'vitest'
import {
  csv,
  load,
  longTable,
  plantedLinks,
  POSITIONS,
  rankedTable,
  singleTable,
  source,
  topBeams,
  wideTable,
} from '../../../tests/survey-files'
import { inlineContext } from '../common/context'
import { createFrameTransform } from '../world/frame'
import { DEFAULT_ANTENNA } from '../radio/beams'
import { importSurvey } from './import'
import { defaultImportOptions } from './options'
import { importPairs, importPoints } from './queries'
import { withRadio } from './radio-change'
import { TEMPLATES } from './templates'

const links = plantedLinks()
const [header, ...rows] = wideTable(links)
const wide = csv([header, ...rows])
const single = singleTable(links)
const withHeader = (names, table = single) => [names, ...table.slice(1)]
const commas = (table) => table.map((row) => row.map((cell) => String(cell).replace('.', ',')))
const expectClose = (actual, expected, tolerance) => {
  expect(actual.length).toBe(expected.length)
  expect(Math.max(...expected.map((value, i) => Math.abs(value - actual[i])))).toBeLessThan(tolerance)
}

describe('the clean forms', () => {
  it('keeps every link and value of a wide file, with no warning', async () => {
    const { survey, account } = await load(wide)
    expect(account).toMatchObject({ rowsRead: 120, rowsKept: 120, links: 120, dropped: [], warnings: [] })
    expect([...survey.tx]).toEqual(links.flatMap(({ tx }) => tx))
    expect([...survey.rx]).toEqual(links.flatMap(({ rx }) => rx))
    expect([...survey.powerDbm]).toEqual(links.flatMap(({ beams }) => beams.map(Math.fround)))
    expect(survey.radio.antenna).toMatchObject({ columns: 8, rows: 8, mounting: { kind: 'down' } })
  })

  it('holds gain and path loss as transmit power plus gain, with no antenna', async () => {
    for (const [name, sign] of [
      ['gain_db', 1],
      ['path_loss_db', -1],
    ] as const) {
      const { survey, warnings } = await load([
        [...POSITIONS, name],
        ...links.map(({ tx, rx, dbm }) => [...tx, ...rx, sign * (dbm - 30)]),
      ])
      expectClose(
        survey.powerDbm,
        links.map(({ dbm }) => dbm),
        1e-4,
      )
      expect([survey.radio.antenna, warnings]).toEqual([null, []])
    }
  })

  it('reads the optional columns', async () => {
    const { survey } = await load([
      [...single[0], 'tx_yaw_deg', 'tx_id', 'rx_id', 'time', 'los'],
      [...single[1], 255, 'uav', '007', '2026-01-02T03:04:05+01:00', 1],
      [...single[2], -20, 'uav', '', '', 'NLOS'],
    ])
    expect([...survey.yawDeg]).toEqual([255, -20])
    expect([survey.txIds.names, survey.rxIds.names, [...survey.rxIds.index]]).toEqual([['uav'], ['007'], [0, -1]])
    expect([...survey.timeMs]).toEqual([Date.UTC(2026, 0, 2, 2, 4, 5), NaN])
    expect([...survey.losTruth]).toEqual([1, 0])
  })

  it('reads a row with no power as nothing heard only when the sensitivity is given', async () => {
    const silent = [...links[0].tx, 5, 5, 1.5]
    for (const table of [
      [header, ...rows, [...silent, ...Array(64).fill('')]],
      [...longTable(links), [...silent, '', '']],
    ]) {
      expect((await load(table)).dropped).toEqual({ 'missing power value': 1 })
      const { survey, dropped } = await load(table, { sensitivityDbm: -140 })
      expect([survey.count, dropped]).toEqual([121, {}])
      expect(survey.powerDbm.slice(-64).every(Number.isNaN)).toBe(true)
    }
  })

  it.each(['gain_db', 'rsrp_dbm'])('takes a transmit power for %s later as it would have at import', async (name) => {
    const table = [
      [...POSITIONS, name],
      [0, 0, 40, 9, 9, 1.5, -90],
    ]
    const { survey } = await load(table, { txPowerDbm: null })
    expect(withRadio(survey, { txPowerDbm: 30 })).toEqual((await load(table)).survey)
  })

  it('reads every template', async () => {
    const text = (name) => TEMPLATES[name].text
    for (const name of ['survey', 'survey-wide', 'survey-long']) {
      expect((await load(text(name))).account).toMatchObject({ links: 2, dropped: [], warnings: [] })
    }
    for (const kind of ['sites', 'flight-log']) {
      const { account } = await load(text('ue-log'), {}, source(text(kind), kind), source(text('codebook'), 'codebook'))
      expect(account).toMatchObject({ links: 2, dropped: [], warnings: [] })
    }
  })
})

describe('the same survey, written another way', () => {
  const utf16 = Buffer.from(csv([header, ...rows], '\t', '\r\n'), 'utf16le')
  const [longHeader, ...longRows] = longTable(links)
  const forms = {
    'semicolons and decimal commas': csv(commas([header, ...rows]), ';', '\r\n'),
    'quoted decimal commas': csv(commas([header, ...rows]).map((row) => row.map((cell) => `"${cell}"`))),
    'bars and old Mac line ends': csv([header, ...rows], '|', '\r'),
    'columns padded with spaces': csv([['#', ...header], ...rows], '   '),
    'spaces after commas, and no last line end': csv([header, ...rows], ', ').trimEnd(),
    'a trailing separator': csv([header, ...rows], ',', ',\n'),
    'a byte-order mark': `\ufeff${wide}`,
    'UTF-16': Buffer.concat([Buffer.of(0xff, 0xfe), utf16]),
    'big-endian UTF-16 with no mark': Buffer.from(utf16).swap16(),
    'a legacy code page': Buffer.from(csv([[...header, 'Straße'], ...rows.map((row) => [...row, 'Müller'])]), 'latin1'),
    'title, unit and blank rows': csv([
      ['Survey of May'],
      ['Latitude:', 48.1],
      [],
      header,
      header.map((_, i) => (i < 6 ? 'm' : 'dBm')),
      ...rows.flatMap((row) => [row, ['', '']]),
    ]),
    'exponents and true minus signs': csv([
      header,
      ...rows.map((row) => row.map((value) => value.toExponential().replace(/^-/, '−'))),
    ]),
    'full-width digits under a ruled header': csv([
      header,
      header.map(() => '---'),
      ...rows.map((row) => row.map((value) => String(value).replaceAll('1', '１'))),
    ]),
    'columns in another order': csv([header, ...rows].map((row) => [...row].reverse())),
    'beam columns from 1, by other names': csv([
      [...POSITIONS, ...links[0].beams.map((_, i) => `SSB ${i + 1} RSRP (dBm)`)],
      ...rows,
    ]),
    'a row for each beam': csv([longHeader, ...longRows]),
    'a row for each beam, sorted by beam': csv([longHeader, ...[...longRows].sort((a, b) => a[6] - b[6])]),
    'a row for each beam, from 1': csv(withHeader([...POSITIONS, 'SSB Index', 'SS-RSRP [dBm]'], longTable(links, 1))),
  }
  it.each(Object.entries(forms))('%s', async (_, content) => {
    const [clean, other] = [await load(wide), await load(content)]
    expect(other.survey).toEqual(clean.survey)
    expect(other.account).toMatchObject({ dropped: [], warnings: [] })
  })

  it('a wide file that leaves out the blank cells at the ends of its rows', async () => {
    const sparse = wideTable(
      links.map((link, i) => ({ ...link, beams: link.beams.map((dbm, beam) => (beam > 40 + (i % 24) ? '' : dbm)) })),
    )
    expect((await load(csv(sparse).replace(/,+$/gm, ''))).survey).toEqual((await load(sparse)).survey)
  })

  it('an array of 256 beams', async () => {
    const large = plantedLinks(3, { side: 16 })
    const { survey } = await load(wideTable(large), { antenna: { ...DEFAULT_ANTENNA, columns: 16, rows: 16 } })
    expect([...survey.powerDbm]).toEqual(large.flatMap(({ beams }) => beams.map(Math.fround)))
  })

  it('several files in different forms', async () => {
    const { survey } = await load(wideTable(links.slice(0, 50)), {}, source(csv(longTable(links.slice(50), 1), ';')))
    expect(survey).toEqual((await load(wide)).survey)
    await expect(load(wide, {}, source(single))).rejects.toThrow(/only one of them has beams/)
  })

  it('the best beams as pairs of index and power', async () => {
    expect((await load(rankedTable(links, 2), { firstBeam: 0 })).survey).toEqual(
      (await load(wideTable(topBeams(links, 2)))).survey,
    )
  })

  it.each([
    ['RSRP (mW)', (dbm) => 10 ** (dbm / 10), 1e-4],
    ['Rx power [W]', (dbm) => 10 ** (dbm / 10 - 3), 1e-4],
    ['rsrp_dBW', (dbm) => dbm - 30, 1e-4],
    ['Level', (dbm) => dbm, 1e-4],
    ['PL', (dbm) => 30 - dbm, 1e-4],
    ['gain (linear)', (dbm) => 10 ** (dbm / 10 - 3), 1e-4],
    ['RSRP index', (dbm) => Math.floor(dbm + 157), 0.501],
  ])('power as %s', async (name, write, tolerance) => {
    const { survey } = await load([[...POSITIONS, name], ...links.map(({ tx, rx, dbm }) => [...tx, ...rx, write(dbm)])])
    expectClose(
      survey.powerDbm,
      links.map(({ dbm }) => dbm),
      tolerance,
    )
  })

  it('names in a legacy code page', async () => {
    const moscow = Buffer.from('cceef1eae2e020f6e5edf2f0e0ebfcede0ff20f1f2e0edf6e8ff', 'hex')
    const lines = single.slice(1).map((row) => Buffer.concat([Buffer.from(`${row},`), moscow, Buffer.from('\n')]))
    const { survey } = await load(Buffer.concat([Buffer.from(`${single[0]},tx_id\n`), ...lines]))
    expect(survey.txIds.names).toEqual(['Москва центральная станция'])
  })
})

describe('positions on Earth', () => {
  const places = {
    'a UTM zone boundary': [60, 11.999],
    'the southern hemisphere': [-33.9, 18.4],
    'the antimeridian': [-16.8, 179.999],
  }
  describe.each(Object.entries(places))('at %s', (_, [latDeg, lonDeg]) => {
    const toLonLat = ([x, y]) => proj4(`+proj=aeqd +lat_0=${latDeg} +lon_0=${lonDeg} +datum=WGS84`, 'WGS84', [x, y])
    const table = (names, write) => [
      [...names, ...header.slice(6)],
      ...links.map(({ tx, rx, beams }) => [...write(tx), ...write(rx), ...beams]),
    ]
    const named = (...names) => ['UAV', 'UE'].flatMap((end) => names.map((name) => `${end} ${name}`))
    const geographic = table(named('Lon', 'Lat', 'alt'), (point) => [...toLonLat(point), point[2]])
    const codeOf = (zone) => `EPSG:${(latDeg < 0 ? 32700 : 32600) + zone}`
    const zoneOf = (lon) => (Math.floor((lon + 180) / 6) % 60) + 1

    it('keeps lengths and true north', async () => {
      const { survey, warnings } = await load(geographic)
      const sides = links.flatMap(({ tx, rx }) => rx.map((value, axis) => value - tx[axis]))
      expectClose(
        survey.rx.map((value, i) => value - survey.tx[i]),
        sides,
        0.02,
      )
      expect([survey.frame.kind, warnings]).toEqual(['geographic', []])
    })

    it('gives the same links from UTM, from a zone on each row, and from degrees, minutes and seconds', async () => {
      const expected = (await load(geographic)).survey
      const crs = codeOf(zoneOf(lonDeg))
      const sexagesimal = (angle, letters) => {
        const size = Math.abs(angle)
        return `${Math.floor(size)}°${Math.floor((size * 60) % 60)}'${((size * 3600) % 60).toFixed(6)}″${letters[Number(angle < 0)]}`
      }
      const inOwnZone = (point) => {
        const zone = zoneOf(toLonLat(point)[0])
        return [...proj4('WGS84', codeOf(zone), toLonLat(point)), `${zone}${latDeg < 0 ? 'S' : 'N'}`, point[2]]
      }
      for (const { survey } of [
        await load(
          table(POSITIONS, (point) => [...proj4('WGS84', crs, toLonLat(point)), point[2]]),
          { crs },
        ),
        await load(table(named('Easting', 'Northing', 'zone', 'height'), inOwnZone)),
        await load(
          table(named('lat', 'lon', 'z'), (point) => [
            sexagesimal(toLonLat(point)[1], 'NS'),
            sexagesimal(toLonLat(point)[0], 'EW'),
            point[2],
          ]),
        ),
        await load(
          table(POSITIONS, (point) => [...toLonLat(point), point[2]]),
          { crs: 'EPSG:4326' },
        ),
      ]) {
        expect(survey.frame.origin).toEqual(expected.frame.origin)
        expectClose([...survey.tx, ...survey.rx], [...expected.tx, ...expected.rx], 1e-3)
      }
    })
  })

  it('reads a grid in feet, and a fixed site in the same grid', async () => {
    const table = [
      ['x', 'y', 'rx_z', 'rsrp'],
      [988_000, 210_000, 1.5, -80],
      [988_000, 211_000, 1.5, -90],
    ]
    const { survey } = await load(table, { crs: 'EPSG:2263', site: [988_100, 210_000, 30] })
    expect(Math.hypot(survey.rx[3] - survey.rx[0], survey.rx[4] - survey.rx[1])).toBeCloseTo(304.8, 1)
    expect(survey.tx[0] - survey.rx[0]).toBeCloseTo(30.48, 1)
    expect(survey.frame.origin).toEqual({ latDeg: expect.closeTo(40.74, 1), lonDeg: expect.closeTo(-73.99, 1) })
  })
})

describe('later files', () => {
  const frame = { kind: 'geographic', origin: { latDeg: 48, lonDeg: 11 } } as const
  const options = defaultImportOptions()

  it("are read in the first survey's frame", async () => {
    const { survey } = await importSurvey([source(TEMPLATES.survey.text)], options, inlineContext, frame)
    expect(survey.tx[0]).toBeCloseTo(createFrameTransform(frame).fromLatLon(48.1372, 11.5756).x, 6)
    await expect(importSurvey([source(single)], options, inlineContext, frame)).rejects.toThrow(
      /in local metres.*--crs/,
    )
  })

  it('keep every row and cell of pairs, usable or not', async () => {
    const table = [
      [...POSITIONS, 'note'],
      [0, 0, 40, '1.50', 2, 1.5, 'a'],
      [0, 0, 40, '', 2, 1.5, 'b'],
      [0, 0, 40, 9000, 2, 1.5, '"c, d"'],
    ]
    const pairs = await importPairs([source(table)], { ...options, columns: { rsrp_dbm: 'Level' } }, { kind: 'local' })
    expect(pairs.rows.map((row) => [row[3], row[6]])).toEqual([
      ['1.50', 'a'],
      ['', 'b'],
      ['9000', 'c, d'],
    ])
    expect([[...pairs.linkOfRow], pairs.links.rx[3]]).toEqual([[0, -1, 1], 9000])
    expect(pairs.warnings).toEqual([expect.stringMatching(/line 3/)])
  })

  it('give points from plain headers', async () => {
    const { points, warnings } = await importPoints(source('lon;lat\n11;48\n'), options, frame)
    expect(points).toEqual([{ x: 0, y: expect.closeTo(0, 6), z: 1.5 }])
    expect(warnings).toEqual([expect.stringMatching(/no UE height/)])
  })

  it.each([
    ['no height', 'lon,lat\n11,48\n'],
    ['an altitude', 'lon,lat,Altitude\n11,48,540\n'],
    ['a height above the sea', 'lon,lat,Altitude MSL\n11,48,540\n'],
    ['no position', 'name,floor\na,1\n'],
    ['two latitudes', 'lon,lat,latitude\n11,48,48.1\n'],
    ['metres for a survey on Earth', 'x,y,z\n500,600,2\n'],
  ])('offers the clean form, and no flag, for a list of UEs with %s', async (_, content) => {
    const frame = { kind: 'geographic', origin: { latDeg: 48, lonDeg: 11 } } as const
    const said = await importPoints(source(content), defaultImportOptions(), frame).then(
      ({ warnings }) => warnings.join(' '),
      ({ message }) => message,
    )
    expect(said).toMatch(/\. To leave no doubt, give .* rx_lat and rx_lon/)
    expect(said).not.toContain('--')
  })
})
