import { describe, expect, it } from 'vitest'
import { csv, load, MAST, source, tableOf, WALK, walkLog } from '../../../tests/survey-files'
import { DEFAULT_ANTENNA } from '../radio/beams'
import { createFrameTransform } from '../world/frame'

const OPTIONS = { ...MAST, rxHeightM: 1.5 }
const read = (table, options = {}) => load(table, { ...OPTIONS, ...options })
const powersOf = ({ survey }) => [...survey.powerDbm]
const walked = Array.from({ length: 30 }, (_, i) => WALK.dbm(i))
const numbered = (count, header, cell) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [header(n + 1), (i) => cell(i, n)]))

describe('the power', () => {
  it.each(['RSRP_5G', 'PCell RSRP', 'LTE_UE_RSRP', 'RSRP avg', 'nrSsRsrp'])(
    'is %s before a wideband one',
    async (name) => {
      const result = await read(walkLog({ DBM: () => -50, RSSI: () => -48, Level: () => -52, [name]: WALK.dbm }))
      expect([powersOf(result), result.warnings]).toEqual([walked, []])
    },
  )

  it('is asked where two columns could be it, even if one starts late', async () => {
    await expect(read(walkLog({ RSRP: WALK.dbm, RSRP_5G: WALK.dbm }))).rejects.toThrow(/rsrp_dbm=RSRP .*=RSRP_5G/)
    await expect(read(walkLog({ Level: WALK.dbm, CSI_RSRP: WALK.dbm }))).rejects.toThrow(/=Level.*=CSI_RSRP/)
    const list = walkLog({
      'Serving RSRP': WALK.dbm,
      ...numbered(
        8,
        (n) => `rsrp_${n}`,
        () => -99,
      ),
    })
    await expect(read(list)).rejects.toThrow(/rsrp_beams=rsrp_1.*=Serving RSRP/)
    const late = walkLog({ RSSI: () => -50, 'NR RSRP': (i) => (i < 390 ? '' : -90) }, 400)
    await expect(read(late)).rejects.toThrow(/"rsrp_dbm=NR RSRP".*rsrp_dbm=RSSI/)
    expect(powersOf(await read(walkLog({ ssRsrp: () => 2147483647, rsrp: WALK.dbm })))).toEqual(walked)
  })

  it.each([
    [(n) => `RSRP (LTE detected) - ${n}`, (n) => `Physical cell identity (LTE detected) - ${n}`],
    [(n) => `RSRP[${n}]`, (n) => `Cell Identity [${n}]`],
    [(n) => `rsrp_${n}`, (n) => `pci_${n}`],
    [(n) => `Neighbor ${n} RSRP`, (n) => `Neighbor ${n} PCI`],
    [(n) => `NRxLev${n}`, (n) => `NCellid${n}`],
    [(n) => `N${n}_RSRP`, (n) => `N${n}_PCI`],
  ])("is the serving cell's beside list %# of neighbours", async (power, id) => {
    const log = walkLog({
      ...numbered(8, id, (i, n) => 10 * n + (i % 3)),
      ...numbered(8, power, (i, n) => -100 - n),
      'Serving RSRP': WALK.dbm,
    })
    const result = await read(log)
    expect([powersOf(result), result.warnings]).toEqual([walked, []])
    expect((await read(log, { antenna: DEFAULT_ANTENNA })).warnings).toEqual([expect.stringMatching(/not beams/)])
  })

  it('is asked where there is only a list of cells, and is then watched for a mixture', async () => {
    const log = walkLog({ pci_1: (i) => 7 + (i % 2), rsrp_1: WALK.dbm, pci_2: (i) => i, rsrp_2: () => -110 })
    await expect(read(log)).rejects.toThrow(/rsrp_dbm=rsrp_1.*rsrp_dbm=rsrp_2/)
    const { hints } = await read(log, { columns: { rsrp_dbm: 'rsrp_1' } })
    expect(hints.mixtures.map(({ column }) => column)).toEqual(['pci_1'])
  })

  it.each([(n) => `NR SS-RSRP Beam ${n} (dBm)`, (n) => `SSB ${n} RSRP (NR SpCell)`])(
    'is still beams %#',
    async (name) => {
      const { survey } = await read(walkLog({ PCI: () => 7, ...numbered(8, name, (i, n) => -80 - n) }))
      expect(survey.beamCount).toBe(8)
    },
  )

  it.each([
    [{ 'LTE RSRP index': () => 60 }, -80.5],
    [{ 'rsrp_idx (E-UTRA)': () => 60 }, -80.5],
    [{ 'NB-IoT RSRP index': () => 60 }, -80.5],
    [{ 'Cat-M1 RSRP index': () => 60 }, -80.5],
    [{ 'RSRP index (4G)': () => 60 }, -80.5],
    [{ rsrp_index_lte: () => 60 }, -80.5],
    [{ rsrp_idx: () => 60, EARFCN: () => 1300 }, -80.5],
    [{ 'NR RSRP index': () => 60, EARFCN: () => 1300 }, -96.5],
    [{ 'RSRP index': () => 60 }, -96.5],
  ])('takes the mapping that headers %# name', async (cells, dbm) => {
    expect(powersOf(await read(walkLog(cells, 2)))).toEqual([dbm, dbm])
  })
})

describe('implausible powers', () => {
  const only = (value) => ({ filters: [{ column: 'Node', test: '=', value }] })

  it.each([-24, -200, 2147483647, 99])('leave a selection of only %d with no reading', async (code) => {
    const log = walkLog({ Node: (i) => i % 2, Level: (i) => (i % 2 ? code : WALK.dbm(i)) })
    await expect(read(log, only('1'))).rejects.toThrow(/No row of this selection.*has a reading/)
    expect((await read(log, only('0'))).survey.count).toBe(15)
  })

  it('are judged by the whole file, and by the selection alone', async () => {
    const few = walkLog({ Node: (i) => Number(i === 3), Level: (i) => (i === 3 ? -24 : WALK.dbm(i)) })
    await expect(read(few, only('1'))).rejects.toThrow(/has a reading/)
    const bridged = walkLog({ Node: (i) => i % 2, Level: (i) => (i % 2 ? (i < 9 ? -24 : -90 - i) : -35 - i) })
    expect((await read(bridged, only('1'))).survey.count).toBe(11)
  })

  it.each([
    [(i) => -4 - (i % 15), /Every value is above -31 dBm.*RSRQ/],
    [(i) => -160 - i / 2, /Every value is below -156 dBm/],
    [() => -101, /Every power is -101 dBm/],
    [(i) => (i % 3 ? 1 : -1) * (70 + i), /20 values.*positive \(71 to 99\).*--power-unit negated/],
  ])('of kind %# are warned of', async (Level, warning) => {
    expect((await read(walkLog({ Level }))).warnings).toEqual([expect.stringMatching(warning)])
  })
})

it.each(
  `Physical cell identity (LTE pcell)|PCell PCI|nr_pci|Serving Cell Identity|ECI|eNodeB ID|bssid|gateway_id|gwEUI|narfcn|NR-ARFCN
  DL EARFCN|Channel number (LTE pcell)|frequencyMhz|Band (LTE pcell)|Network type|Site ID|Scrambling code`.split(
    /\||\n +/,
  ),
)('warns that rows differ in %s', async (name) => {
  const { warnings } = await read(walkLog({ [name]: (i) => 5 + (i % 2), RSRP: WALK.dbm }))
  expect(warnings).toEqual([expect.stringContaining(`they differ in ${name} (5, 6)`)])
})

describe('coordinates', () => {
  const minutes = (degrees, digits) =>
    (100 * Math.trunc(Math.abs(degrees)) + 60 * (Math.abs(degrees) % 1)).toFixed(5).padStart(digits + 8, '0')
  const [lat, lon] = [WALK.lat, WALK.lon]
  const [south, west] = [(i) => -lat(i), (i) => -lon(i)]
  const [nmeaLat, nmeaLon] = [(i) => minutes(lat(i), 2), (i) => minutes(lon(i), 3)]

  it.each(
    Object.entries({
      'hemisphere columns': { Latitude: south, 'N/S': () => 'S', Longitude: west, 'E/W': () => 'W' },
      'hemispheres elsewhere': { lat_dir: () => 's', lon_dir: () => 'w', lat: south, lon: west },
      "EXIF's references": {
        GPSLatitudeRef: () => 'South',
        GPSLatitude: south,
        GPSLongitudeRef: () => 'West',
        GPSLongitude: west,
      },
      'unnamed hemispheres': { lat: south, a: () => 'S', lon: west, b: () => 'W' },
      'signs and hemispheres': { lat, NS: () => 'S', lon, EW: () => 'W' },
      'a compass point that is no hemisphere': { lat, lon, Wind: () => 'E' },
      'NMEA with columns': { lat: nmeaLat, ns: () => 'S', lon: nmeaLon, ew: () => 'W' },
      "a Quectel modem's NMEA": { latitude: (i) => `${nmeaLat(i)}S`, longitude: (i) => `${nmeaLon(i)}W` },
      'signed NMEA': { lat: (i) => -nmeaLat(i), lon: (i) => -nmeaLon(i) },
      'degrees × 1e7': { lat: (i) => Math.round(1e7 * lat(i)), lon: (i) => Math.round(1e7 * lon(i)) },
      'a header that says E7': {
        latitudeE7: (i) => Math.round(1e7 * lat(i)),
        longitudeE7: (i) => Math.round(1e7 * lon(i)),
      },
      'one cell': { Location: (i) => `"${lat(i)}, ${lon(i)}"` },
      'one cell, with a height': { gps: (i) => `"(${lat(i)},${lon(i)},520)"` },
      'one cell, by its header': { 'Lon/Lat': (i) => `${lon(i)} ${lat(i)}` },
      'one cell with letters': { Position: (i) => `${south(i)}°S ${west(i)}°W` },
      'one cell with letters first': { Coordinates: (i) => `W${west(i)} S${south(i)}` },
      'one cell of NMEA': { GPS: (i) => `"${nmeaLat(i)},S,${nmeaLon(i)},W"` },
      'one cell with decimal commas': { latlng: (i) => `"${`${lat(i)}; ${lon(i)}`.replaceAll('.', ',')}"` },
      'hemispheres in the header': { 'Lat [°S]': south, longitude_west: west },
      'a remark on the sign': { 'Lat (N/S)': lat, 'Lon (negative is W)': lon },
      "one cell in GeoJSON's order, beside a site": { coordinates: (i) => `"[${lon(i)}, ${lat(i)}]"` },
      WKT: { geometry: (i) => `POINT (${lon(i)} ${lat(i)})` },
    }),
  )('are read from %s', async (_, cells) => {
    const { survey } = await read(tableOf(30, { ...cells, RSRP: WALK.dbm }))
    const { latDeg, lonDeg } = createFrameTransform(survey.frame).toLatLon(survey.rx[87], survey.rx[88])
    expect([survey.count, latDeg, lonDeg]).toEqual([30, expect.closeTo(lat(29), 6), expect.closeTo(lon(29), 6)])
  })

  it('are shown with their hemispheres, and for both ends where those lie far apart', async () => {
    const { warnings } = await read(
      tableOf(9, { lat: nmeaLat, ns: () => 'S', lon: nmeaLon, ew: () => 'W', RSRP: WALK.dbm }),
    )
    expect(warnings.join()).toContain('33.451° S, 70.661° W')
    await expect(read(tableOf(9, { lat, lon: west, RSRP: WALK.dbm }))).rejects.toThrow(
      /70.660° W to a UE at .*70.661° E/,
    )
  })

  it('are asked about where two scales make a place', async () => {
    const log = tableOf(9, {
      lat: (i) => Math.round(1e6 * lat(i)),
      lon: (i) => Math.round(1e6 * lon(i)),
      RSRP: WALK.dbm,
    })
    await expect(read(log)).rejects.toThrow(/rx_lat=e7.*3\.345° S.*rx_lat=e6.*33\.451° S/)
  })
})

describe('a file of another type', () => {
  const bytes = (hex) => Buffer.concat([Buffer.from(hex, 'hex'), Buffer.alloc(200)])

  it.each([
    ['{"cells":[{"rsrp":-80},{"rsrp":-81},{"rsrp":-82}]}', /is JSON.*CSV/],
    ['[\n  {\n    "lat": 1.5,\n    "lon": 2.5\n  }\n]', /is JSON/],
    ['#PRODUCT,,,"Handy","4"\n#START,10:00:00.000,,"19.03.2024"\nCELLMEAS,10:00:01.000,,7,0,1', /Nemo log.*CSV/],
    ['FMT, 128, 89, FMT, BBnNZ, Type,Length,Name,Format,Columns\nGPS, 1, 2', /ArduPilot log.*mavlogdump/],
    ['$GNGGA,140500.00,3327.06,S,07039.66,W,1,9,1.0,520,M,,,,*4F\n', /NMEA/],
    ['[14:05:00] +QENG: "servingcell","NOCONN","LTE","FDD",730,01\n', /AT commands/],
    ['NAME Panel\nGAIN 17 dBi\nHORIZONTAL 360\n0 0.0\n1 0.1\n', /MSI/],
    ['GPS,10:00:00.000,,9.4,47.3\nCELLMEAS,10:00:01.000,,7,0,1', /Nemo log/],
    ['<log>\n<m lat="1" lon="2" rsrp="-80"/>\n</log>', /is XML.*CSV/],
    ['H Product:Blackbox flight data recorder\nH Data version:2\n', /blackbox log/],
    ['QGC WPL 110\n0\t1\t0\t16\n', /planned mission/],
    [bytes('a3958080'), /ArduPilot binary log/],
    [bytes('554c6f6701123501'), /PX4 ULog.*ulog2csv/],
    [bytes('000613f0aabbccddfd09'), /MAVLink/],
    [bytes('53514c69746520666f'), /SQLite/],
  ])('%# is named, with what to do', async (content, message) => {
    await expect(read(content)).rejects.toThrow(message)
  })

  it('is named by its ending where its bytes show nothing', async () => {
    await expect(
      load(walkLog({ RSRP: WALK.dbm }), {}, { ...source(bytes('0102'), 'flight-log'), name: 'FLY012.DAT' }),
    ).rejects.toThrow(/DJI/)
  })

  it.each([',', ';', '\t', ' '])('with no header and "%s" between cells is read by numbers', async (separator) => {
    const when = (i) => (separator === ' ' ? WALK.time(i) : WALK.time(i).replace('T', ' '))
    const log = csv(
      walkLog({ time: when, a: () => 'LTE', b: () => 'Movistar', c: () => 'cell', d: () => 'ok', e: WALK.dbm }).slice(
        1,
      ),
      separator,
    )
    await expect(read(log)).rejects.toThrow(/no header row.*--column ROLE=#1/)
    expect(powersOf(await read(log, { columns: { rx_lat: '#2', rx_lon: '#3', rsrp_dbm: '#8' } }))).toEqual(walked)
  })
})

it("finds a scanner's beam index under the path of its measurement", async () => {
  const { survey } = await read(
    walkLog({ 'NR Scanner\\Top N\\SS-RSRP': WALK.dbm, 'NR Scanner\\Top N\\SSB Idx': (i) => i % 8 }),
  )
  expect(survey.beamCount).toBe(8)
})
