import { describe, expect, it } from 'vitest'
import { load, source } from '../../../../tests/survey-files'
import { createFrameTransform } from '../../world/frame'

const START_MS = Date.UTC(2025, 6, 14, 9, 30)
const iso = (seconds) => new Date(START_MS + 1000 * seconds).toISOString()
const ueLog = (times, write = iso) => [
  ['time', 'rx_x', 'rx_y', 'rx_z', 'rsrp'],
  ...times.map((seconds, i) => [write(seconds), 5 * i, 0, 1.5, -80]),
]
// East at 10 m/s, climbing 1 m/s, turning 10°/s through north.
const flight = (times = [0, 1, 2, 3, 4], write = iso) =>
  source(
    [
      ['Time', 'X', 'Y', 'Height', 'Heading'],
      ...times.map((t) => [write(t), 10 * t, 50, 30 + t, (345 + 10 * t) % 360]),
    ],
    'flight-log',
  )

describe('a flight log', () => {
  it('gives the position and yaw between its fixes, in whatever order they come', async () => {
    const { survey, dropped } = await load(ueLog([-1, 0, 1.25, 4, 4.5]), {}, flight([3, 0, 1, 1, 2, 4]))
    expect([...survey.tx]).toEqual([0, 50, 30, 12.5, 50, 31.25, 40, 50, 34])
    expect([...survey.yawDeg]).toEqual([345, 357.5, 25])
    expect(dropped).toEqual({ "outside the flight log's time": 2 })
  })

  it("takes the user's unit for its heights", async () => {
    expect((await load(ueLog([0]), { units: { tx_z: 'ft' } }, flight())).survey.tx[2]).toBeCloseTo(9.144, 9)
  })

  it('is not interpolated over a long gap', async () => {
    expect(Object.keys((await load(ueLog([0.5, 6]), {}, flight([0, 1, 12]))).dropped)).toEqual([
      expect.stringMatching(/gap.*--max-gap/),
    ])
    expect((await load(ueLog([0.5, 6]), { maxGapS: 11 }, flight([0, 1, 12]))).survey.tx[3]).toBeCloseTo(60, 9)
  })

  it('on another clock gives both time ranges, and the offset that joins them', async () => {
    const local = ueLog([7201, 7203])
    await expect(load(local, {}, flight())).rejects.toThrow(
      /2025-07-14 11:30:01 to 2025-07-14 11:30:03.*2025-07-14 09:30:00 to 2025-07-14 09:30:04.*--clock-offset to -7200 s/,
    )
    expect((await load(local, { clockOffsetS: -7200 }, flight())).survey.tx[3]).toBe(30)
  })

  it.each([
    '2025-07-14T11:30:01.500+02:00',
    '2025/07/14 09:30:01.500',
    '2025.07.14_09.30.01.5',
    '14.07.2025 09:30:01,5',
    '7/14/2025 9:30:01.5 AM',
    '14-Jul-2025 09:30:01.500',
    'Mon, 14 Jul 2025 05:30:01.5 -0400',
    'July 14, 2025 9:30:01.5 am',
    '20250714T093001.5Z',
    '20250714093001.5',
    '09:30:01.5',
    START_MS / 1000 + 1.5,
    START_MS + 1500,
    (START_MS + 1500) * 1000,
    (START_MS + 1500) / 86_400_000 + 25_569,
  ])('is joined to the time %s', async (time) => {
    expect(
      (
        await load(
          ueLog([0], () => `"${time}"`),
          {},
          flight(),
        )
      ).survey.tx[0],
    ).toBeCloseTo(15, 2)
  })

  it('asks whether the day or the month comes first', async () => {
    const log = ueLog([0], () => '07/04/2025 09:30:02')
    const july4 = flight(undefined, (t) => iso(t - 10 * 86_400))
    await expect(load(log, {}, july4)).rejects.toThrow(/--date-order dmy.*--date-order mdy/)
    expect((await load(log, { dateOrder: 'mdy' }, july4)).survey.tx[0]).toBe(20)
  })

  it("reads DJI's columns, and passes over fixes that are lost or stray", async () => {
    const header =
      'CUSTOM.date [local],CUSTOM.updateTime [local],OSD.flyTime [s],HOME.latitude,HOME.longitude,OSD.latitude,OSD.longitude,OSD.altitude [ft],OSD.height [ft],GIMBAL.yaw,OSD.yaw'
    const fixes = [
      [-16.8, 179.9999],
      [0, 0],
      [-16.3, 179.9],
      [-16.8, -179.9999],
      [-16.8, -179.9998],
      [-16.8, -179.9997],
    ]
    const log = [
      [header],
      ...fixes.map((fix, t) => ['7/14/2025', `9:30:0${t}.00 AM`, t, 1, 1, ...fix, 900, 100, 5, -170]),
    ]
    const { survey, warnings } = await load(
      [
        ['time', 'lat', 'lon', 'rx_z', 'rsrp'],
        [iso(1.5), -16.801, 179.999, 1.5, -80],
      ],
      {},
      source(log, 'flight-log'),
    )
    const { latDeg, lonDeg } = createFrameTransform(survey.frame).toLatLon(survey.tx[0], survey.tx[1])
    expect([latDeg, Math.abs(lonDeg), survey.tx[2], survey.yawDeg[0]]).toEqual(
      [-16.8, 180, 30.48, -170].map((value) => expect.closeTo(value, 7)),
    )
    expect(warnings).toEqual([expect.stringMatching(/left out.*0,0.*line 3.*far from.*line 4/)])
  })
})

describe('a site list', () => {
  const log = [
    ['Node', 'CellID', 'x', 'y', 'rx_z', 'Level'],
    [21, 1, 0, 0, 1.5, -80],
    [22, '01', 9, 0, 1.5, -90],
    [23, 1, 9, 9, 1.5, -70],
  ]
  const list = (...rows) =>
    source(
      [['Site name', 'Node', 'Cell ID', 'Easting', 'Northing', 'Antenna height (ft)', 'Azimuth'], ...rows],
      'sites',
    )
  const sites = [
    ['Mill', 21, 1, 100, 0, 100, 120],
    ['Dock', 22, 1, 0, 300, 50, 0],
  ]

  it('is matched on all the id columns that it shares with the log', async () => {
    const { survey, dropped, warnings } = await load(log, {}, list(...sites))
    expect([[...survey.tx], [...survey.yawDeg], survey.txIds.names]).toEqual([
      [100, 0, 30.48, 0, 300, 15.24],
      [120, 0],
      ['21-1', '22-1'],
    ])
    expect([dropped, warnings]).toEqual([{ 'cell is not in the site list': 1 }, []])
  })

  it('is matched by the values where the headers differ', async () => {
    const byName = source(
      [
        ['id', 'x', 'y', 'z'],
        [22, 5, 5, 20],
      ],
      'sites',
    )
    expect((await load(log, {}, byName)).survey.rx[0]).toBe(9)
  })

  it('may not put a measured cell in two places, or come with a fixed site', async () => {
    await expect(load(log, {}, list(...sites, ['Mill', 21, 1, 500, 0, 100, 120]))).rejects.toThrow(
      /"21-1" in two places, on lines 2 and 4/,
    )
    await expect(load(log, { site: [0, 0, 30] }, list(...sites))).rejects.toThrow(/only one/)
  })
})

describe('a codebook', () => {
  const survey = [
    ['tx_x', 'tx_y', 'tx_z', 'rx_x', 'rx_y', 'rx_z', 'rsrp_0', 'rsrp_1'],
    [0, 0, 30, 0, 90, 1.5, -70, -90],
  ]
  const header = ['SSB Index', 'Azimuth [°]', 'Downtilt', 'H beamwidth', 'V HPBW (deg)', 'Peak gain (dBi)']
  const withBeams = (...rows) => load(survey, {}, source([header, ...rows], 'codebook'))

  it('becomes the antenna, in the order of its beam numbers', async () => {
    expect((await withBeams([2, 30, 6, 20, 10, 17], [1, -30, 0, 25, 12, 18])).survey.radio.antenna.beams).toEqual([
      { azimuthDeg: -30, elevationDeg: 0, azimuthWidthDeg: 25, elevationWidthDeg: 12, peakGainDb: 18 },
      { azimuthDeg: 30, elevationDeg: -6, azimuthWidthDeg: 20, elevationWidthDeg: 10, peakGainDb: 17 },
    ])
  })

  it('is refused for any fault', async () => {
    await expect(withBeams([0, 30, 6, 0, 10, 17])).rejects.toThrow(/Line 2.*"0" under "H beamwidth"/)
    await expect(withBeams([0, 30, 6, 9, 9, 17], [2, 0, 6, 9, 9, 17])).rejects.toThrow(/no gap/)
    await expect(withBeams(...[0, 1, 2, 3].map((beam) => [beam, 0, 6, 9, 9, 17]))).rejects.toThrow(
      /2 beam columns.*4 beams/,
    )
  })
})
