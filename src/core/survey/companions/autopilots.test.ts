import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import {
  csv,
  FLIGHT,
  heightsOf,
  load,
  MAST,
  source,
  stamp,
  START_MS,
  tableOf,
  WALK,
  walkLog,
} from '../../../../tests/survey-files'
import { InputError } from '../../common/errors'
import { createFrameTransform } from '../../world/frame'

const { lat, lon, heightM } = FLIGHT
const phone = walkLog({ rx_z: () => 1.5, rsrp: WALK.dbm })
const flown = Array.from({ length: 30 }, (_, t) => heightM(t))
/** Its cells are functions of the time, from `fromS` to 30 s. */
const flight = (cells, rateHz = 1, fromS = 0) =>
  source(
    tableOf(
      (30 - fromS) * rateHz + 1,
      Object.fromEntries(
        Object.entries<(t) => string>(cells).map(([name, cell]) => [name, (i) => cell(fromS + i / rateHz)]),
      ),
    ),
    'flight-log',
  )
const latOf = ({ frame }, ends, link) => createFrameTransform(frame).toLatLon(ends[3 * link], ends[3 * link + 1]).latDeg
const wholeSecond = (t) =>
  stamp(Math.floor(t + 1e-6))
    .slice(0, 19)
    .replace('T', ' ')
const feet = (t) => heightM(t) / 0.3048
const e7 = (degrees) => (t) => Math.round(1e7 * degrees(t))
const GPS_MS = START_MS - Date.UTC(1980, 0, 6) + 18_000

it.each(
  Object.entries({
    "ArduPilot's POS": flight({
      timestamp: (t) => START_MS / 1000 + t,
      TimeUS: (t) => 9e7 + 1e6 * t,
      Lat: lat,
      Lng: lon,
      Alt: (t) => 80 + heightM(t),
      RelHomeAlt: heightM,
      RelOriginAlt: (t) => 2 + heightM(t),
    }),
    "ArduPilot's GPS": flight(
      {
        TimeUS: (t) => 9e7 + 1e6 * t,
        GMS: (t) => (GPS_MS % 604_800_000) + 1000 * t,
        GWk: () => Math.floor(GPS_MS / 604_800_000),
        Lat: lat,
        Lng: lon,
        'Alt (AMSL)': (t) => 80 + heightM(t),
      },
      5,
    ),
    'MAVLink, after a long wait on the ground': flight(
      {
        timestamp: (t) => START_MS / 1000 + t,
        'GLOBAL_POSITION_INT.time_boot_ms': (t) => 9e5 + 1000 * t,
        'GLOBAL_POSITION_INT.lat': e7((t) => lat(Math.max(0, t))),
        'GLOBAL_POSITION_INT.lon': e7(lon),
        'GLOBAL_POSITION_INT.alt': (t) => 8e4 + 1000 * heightM(t),
        'GLOBAL_POSITION_INT.relative_alt': (t) => 1000 * heightM(t),
      },
      4,
      -200,
    ),
    "PX4's GNSS": flight(
      {
        timestamp: (t) => 1.7e9 + 1e6 * t,
        time_utc_usec: (t) => 1000 * START_MS + 1e6 * t,
        latitude_deg: lat,
        longitude_deg: lon,
        altitude_msl_m: (t) => 520 + heightM(t),
        altitude_ellipsoid_m: (t) => 548 + heightM(t),
      },
      5,
    ),
    Airdata: flight(
      {
        'time(millisecond)': (t) => Math.round(1000 * t + 2400),
        'datetime(utc)': wholeSecond,
        latitude: lat,
        longitude: lon,
        'height_above_takeoff(feet)': feet,
        'height_above_ground_at_drone_location(feet)': () => 'Available with any HD 360 subscription',
        'altitude_above_seaLevel(feet)': (t) => 1700 + feet(t),
      },
      10,
      -2.4,
    ),
    'whole seconds with no counter': flight({ time: wholeSecond, lat, lon, height: heightM }, 5, -1.6),
    'whole seconds, the newest first': source(
      tableOf(151, {
        time: (i) => wholeSecond(30 - i / 5),
        lat: (i) => lat(30 - i / 5),
        lon,
        height: (i) => heightM(30 - i / 5),
      }),
      'flight-log',
    ),
    "Java's dates": flight({
      time: (t) => `Tue Mar 19 ${stamp(t + 3600).slice(11, 19)} CET 2024`,
      lat,
      lon,
      hMSL: (t) => 80 + heightM(t),
    }),
    'a yaw that is written twice': flight({
      time: stamp,
      lat,
      lon,
      agl: heightM,
      'OSD.yaw': () => -90,
      'OSD.yaw [360]': () => 270,
    }),
    'whole seconds and a flying time': flight(
      {
        'CUSTOM.updateTime': wholeSecond,
        'OSD.flyTime [s]': (t) => (t + 7.3).toFixed(1),
        'OSD.latitude': lat,
        'OSD.longitude': lon,
        'OSD.height [m]': heightM,
      },
      10,
      -0.3,
    ),
    "a GNSS receiver's clock": flight({
      UTC: (t) => `${stamp(t).slice(11, 19).replaceAll(':', '')}.00`,
      lat,
      lon,
      agl: heightM,
    }),
    'an altitude beside the ground': flight({
      time: stamp,
      lat,
      lon,
      alt: (t) => 300 + t + heightM(t),
      terrain_alt: (t) => 300 + t,
    }),
  }),
)('joins %s', async (_, log) => {
  const { survey } = await load(phone, {}, log)
  expect(heightsOf(survey.tx)).toEqual(flown)
  expect(latOf(survey, survey.tx, 12)).toBeCloseTo(lat(12), 7)
})

it.each([
  ['timestamp', 1e6, 7e7],
  ['timestamp', 1e6, 1.75e9],
  ['time', 1000, 52_000],
  ['TimeUS', 1e6, 7e7],
  ['time_boot_ms', 1000, 52_000],
  ['elapsedRealtimeNanos', 1e9, 4e12],
  ['t', 1, 0],
])(
  'says that %s, at %d a second from %d, counts from boot, and gives an offset that joins it',
  async (name, perS, from) => {
    const log = () => flight({ [name]: (t) => from + Math.round(perS * t), lat, lon, agl: heightM }, perS === 1 ? 1 : 5)
    const { message, answers } = await load(phone, {}, log()).catch((error) => error)
    expect(message).toMatch(/for 30 s on a counter.*since boot/)
    expect(heightsOf((await load(phone, answers[0].patch, log())).survey.tx)).toEqual(flown)
  },
)

describe('a yaw', () => {
  const withYaw = (yaw, others = {}, options = {}) =>
    load(phone, options, flight({ time: stamp, lat, lon, agl: heightM, yaw, ...others }))

  it.each([(t) => ((0.3 * t + Math.PI) % (2 * Math.PI)) - Math.PI, (t) => (0.3 * t) % (2 * Math.PI)])(
    'that wraps at 2π is in radians, with its pitch (%#)',
    async (yaw) => {
      const { survey, warnings } = await withYaw(yaw, { pitch: () => -0.1 })
      expect([survey.yawDeg[5], survey.pitchDeg[5]]).toEqual([expect.closeTo(85.94, 2), expect.closeTo(-5.73, 2)])
      expect(warnings).toEqual([expect.stringMatching(/read as radians/)])
    },
  )

  it('that only might be is warned of, and one that leaves their range is not', async () => {
    expect((await withYaw((t) => 1.2 + t / 50)).warnings).toEqual([expect.stringMatching(/--unit tx_yaw_deg=rad/)])
    expect((await withYaw((t) => 1.2 + t / 50, {}, { units: { tx_yaw_deg: 'deg' } })).warnings).toEqual([])
    expect((await withYaw((t) => 0.7 * t)).warnings).toEqual([])
  })
})

describe('a drone that carries the UE', () => {
  const modem = tableOf(30, { time: stamp, pci: (i) => 1 + (i % 2), rsrp: WALK.dbm })
  const track = (names = ['lat', 'lon', 'height']) =>
    flight({ time: stamp, [names[0]]: lat, [names[1]]: lon, [names[2]]: heightM, yaw: (t) => 10 * t })
  const sites = source(
    [
      ['pci', 'lat', 'lon', 'height', 'azimuth'],
      [1, -33.452, -70.66, 25, 10],
      [2, -33.449, -70.661, 31, 200],
    ],
    'sites',
  )

  it.each([
    [['lat', 'lon', 'height']],
    [['OSD.latitude', 'OSD.longitude', 'OSD.height [m]']],
    [['tx_lat', 'tx_lon', 'tx_z']],
    [['UE lat', 'UE lon', 'UE alt']],
  ])("is placed by a flight log with %s, whose yaw is not the masts'", async (names) => {
    const { survey, warnings } = await load(modem, {}, sites, track(names))
    expect([heightsOf(survey.rx), heightsOf(survey.tx).slice(0, 2), [...survey.yawDeg.slice(0, 2)], warnings]).toEqual([
      flown,
      [25, 31],
      [10, 200],
      [],
    ])
    expect(latOf(survey, survey.rx, 12)).toBeCloseTo(lat(12), 7)
  })

  it("takes the UE's offset and unit, and says that the log's own positions are passed over", async () => {
    const { survey, warnings } = await load(phone, { ...MAST, rxOffsetM: 1, units: { rx_z: 'ft' } }, track())
    expect([heightsOf(survey.rx)[15], warnings]).toEqual([15.63, [expect.stringMatching(/come from flight-log.csv/)]])
  })

  it.each([
    [{ drone_lat: lat, drone_lon: lon, drone_alt: heightM }, MAST],
    [
      { drone_lat: lat, drone_lon: lon, drone_alt: heightM },
      { ...MAST, columns: { rx_lat: 'drone_lat', rx_lon: 'drone_lon' } },
    ],
    [{ 'UAV lat': lat, 'UAV lon': lon, Altitude: heightM, Yaw: (t) => 10 * t }, MAST],
    [{ lat, lon, uav_height: heightM }, MAST],
    [{ lat, lon, rel_alt: heightM, alt: (t) => 500 + heightM(t) }, MAST],
    [{ uav_lat: lat, uav_lon: lon, uav_alt: heightM, bs_lat: () => -33.452, bs_lon: lon, bs_height: () => 25 }, {}],
  ])('is found among the columns of log %#', async (cells, options) => {
    const { survey, warnings } = await load(tableOf(30, { ...cells, rsrp: WALK.dbm }), options)
    expect([heightsOf(survey.rx), survey.tx[2], survey.yawDeg, warnings]).toEqual([flown, 25, null, []])
  })
})

it('says that a quaternion is not used', async () => {
  const { warnings } = await load(phone, {}, flight({ time: stamp, lat, lon, agl: heightM, qw: () => 1, qx: () => 0 }))
  expect(warnings).toEqual([expect.stringMatching(/"qw".*quaternion, which is not used/)])
})

it('gives a survey or a message for damaged logs in any spelling', async () => {
  const logs = [
    {
      time: wholeSecond,
      time_boot_ms: (t) => 1000 * t,
      lat: e7(lat),
      lon: e7(lon),
      relative_alt: (t) => 1000 * heightM(t),
    },
    { time: stamp, GPS: (t) => `${lat(t)} ${lon()}`, 'Alt (AMSL)': (t) => 80 + heightM(t), yaw: (t) => (t / 2) % 6.28 },
    {
      time: stamp,
      lat: (t) => 3327 - t / 1e3,
      ns: () => 'S',
      lon: () => 7039.6,
      ew: () => 'W',
      height: heightM,
      pitch: () => 3,
    },
    {
      GMS: (t) => (GPS_MS % 604_800_000) + 1000 * t,
      GWk: () => Math.floor(GPS_MS / 604_800_000),
      lat,
      lon,
      z: heightM,
    },
  ].map((cells) => csv(tableOf(8, cells)))
  const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...',;.-:"\n 09eNW(', '', '1e308')), { maxLength: 4 })
  let read = 0
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...logs), edits, fc.boolean(), async (log, changes, ueFlies) => {
      const text = changes.reduce(
        (old, [at, put]) => old.slice(0, at % log.length) + put + old.slice((at % log.length) + 1),
        log,
      )
      await load(phone, ueFlies ? MAST : {}, source(text, 'flight-log')).then(
        ({ survey }) => (read++, expect([...survey.tx, ...survey.rx].every(Number.isFinite)).toBe(true)),
        (error) => expect(error).toBeInstanceOf(InputError),
      )
    }),
    { seed: 5, numRuns: 150 },
  )
  expect(read).toBeGreaterThan(50)
})
