import { writeFileSync } from 'node:fs'
import { Command } from 'commander'
import { expect, it } from 'vitest'
import { inlineContext } from '../../src/core/common/context'
import { declareImportFlags, importRequest } from '../../src/main/cli/import-flags'
import { readSurvey } from '../../src/main/import/read-survey'
import { csv, FLIGHT, heightsOf, stamp, tableOf, WALK, walkLog, workbook } from '../survey-files'
import { workspace } from './harness'

const { path } = workspace()
let files = 0
const write = (content) => (
  writeFileSync(path(`${++files}`), Array.isArray(content) ? csv(content) : content),
  path(`${files}`)
)

/** Imports through the command line's own parser, and gives all that the user is told. */
async function inspect(words: string[]) {
  const command = new Command().exitOverride().argument('<files...>')
  declareImportFlags(command)
  command.parse(words, { from: 'user' })
  try {
    const request = await importRequest(command.args, command.opts())
    const { survey, account } = await readSurvey(request.files, request.options, inlineContext)
    return { survey, said: account.warnings.join('\n') }
  } catch (error) {
    return { survey: null, said: error.message }
  }
}

const { lat, lon, dbm } = WALK
const TX = ['--tx', '-33.45,-70.66,25']
const log = (cells) => [write(walkLog({ rx_z: () => 1.5, rsrp: dbm, ...cells })), ...TX]
const placed = (cells) => [write(tableOf(30, { ...cells, rx_z: () => 1.5, rsrp: dbm })), ...TX]
const flightTable = (cells) =>
  tableOf(31, { time: stamp, lat: FLIGHT.lat, lon: FLIGHT.lon, alt: FLIGHT.heightM, ...cells })
const flown = (cells, table: unknown = flightTable(cells)) => [log({})[0], '--flight-log', write(table)]
const listed = (table) => [log({ cell: () => 1 })[0], '--sites', write(table)]
const site = (cells) => tableOf(1, { cell: () => 1, lat: () => -33.45, lon: () => -70.66, ...cells })

const isWalk = (survey) =>
  expect([survey.count, survey.frame.origin?.latDeg, survey.powerDbm[1]]).toEqual([30, expect.closeTo(-33.451, 2), -71])
const isFlown = (survey) => expect([survey.count, heightsOf(survey.tx)[10]]).toEqual([30, 28])
const hasLinks = (count) => (survey) => expect(survey.count).toBe(count)

// The arguments, the flags to take from what is said, and what must hold once they are added.
it.each(
  Object.entries({
    'two powers': [log({ rsrp: () => -99, 'RSRP (NR $x)': dbm }), /or (--column '.*?')/, isWalk],
    'lost signs': [log({ rsrp: (i) => -dbm(i) }), /(--power-unit negated)/, isWalk],
    'some lost signs': [log({ rsrp: (i) => (i % 2 ? -1 : 1) * dbm(i) }), /add (--.*?) \(/, isWalk],
    'tenths of a dBm': [log({ rsrp: (i) => 10 * dbm(i) }), /Add (--.*?) \(/, isWalk],
    'saturated indexes': [
      [...log({ rsrp: (i) => (i % 3 ? 40 + i : 0) }), '--power-unit', 'lte-index'],
      /add (--.*?) \(/,
      hasLinks(20),
    ],
    'a mixture': [log({ 'Cell identity (LTE pcell)': (i) => i % 2 }), /as in (--where ".*?")/, hasLinks(15)],
    'a mixture whose commonest cell has no reading': [
      log({ Node: (i) => Math.min(i % 4, 2), rsrp: (i) => (i % 4 > 1 ? -24 : dbm(i)) }),
      /as in (--where .*?)\)/,
      hasLinks(8),
    ],
    'swapped degrees': [
      [write(tableOf(30, { lat: () => 151.2, lon: lat, rsrp: dbm })), '--tx', '-33.45,151.2,25'],
      /Add (--.*?) \(/,
      isWalk,
    ],
    "a flight log's swapped degrees": [
      flown({ lat: () => -170, lon: FLIGHT.lat }).with(0, write(walkLog({ lon: () => -170.001, rsrp: dbm }))),
      /Add (--.*?) \(/,
      isFlown,
    ],
    microdegrees: [
      placed({ lat: (i) => Math.round(1e6 * lat(i)), lon: (i) => Math.round(1e6 * lon(i)) }),
      /or (--unit rx_lat=e6.*?) \(/,
      isWalk,
    ],
    'degrees × 1e7': [
      flown({ lat: (t) => Math.round(1e7 * FLIGHT.lat(t)), lon: () => -706_600_000 }),
      /add (--.*?) \(/,
      isFlown,
    ],
    'packed seconds': [placed({ lat: (i) => -332703 - i / 100, lon: () => -703939.6 }), /Add (--.*?) \(/, isWalk],
    'metres under latitude': [
      [
        write(tableOf(30, { lat: (i) => 6297400.5 + i, lon: () => 345600.5, rsrp: dbm })),
        '--tx',
        '345700,6297500,25',
        '--crs',
        'EPSG:32719',
      ],
      /Add (--.*?) \(/,
      isWalk,
    ],
    'degrees under x and y': [
      [write(tableOf(30, { x: lon, y: lat, tx_x: () => -70.66, tx_y: () => -33.45, tx_z: () => 25, rsrp: dbm }))],
      /Add (--.*?) \(/,
      isWalk,
    ],
    'a zone S': [
      [
        write(
          tableOf(30, {
            x: (i) => 5e5 + i,
            y: () => 4e6,
            tx_x: () => 5e5,
            tx_y: () => 4e6,
            tx_z: () => 25,
            zone: () => '19S',
            rsrp: dbm,
          }),
        ),
      ],
      /or (--crs.*?) \(/,
      (survey) => expect(survey.frame.origin.latDeg).toBeLessThan(-50),
    ],
    'a northing as X': [
      [
        write(tableOf(30, { X: (i) => 486_000 + i, Y: () => 637_000, rsrp: dbm })),
        '--crs',
        'EPSG:2180',
        '--tx',
        '486100,637100,25',
      ],
      /wrong, add (--.*?) \(/,
      (survey) => expect(survey.frame.origin.lonDeg).toBeCloseTo(21, 1),
    ],
    'a height by another name': [
      [write(walkLog({ 'Pole height': () => 4, rsrp: dbm })), ...TX],
      /add (--column ".*?")/,
      (survey) => expect(survey.rx[2]).toBe(4),
    ],
    "an altitude that is a UE's height": [
      [write(walkLog({ Altitude: () => 60, rsrp: dbm })), ...TX],
      /add (--.*?) \(/,
      (survey) => expect(survey.rx[2]).toBe(60),
    ],
    'a flight above sea level': [flown({ alt: (t) => 71.5 + FLIGHT.heightM(t) }), /wrong, add (--.*?) \(/, isFlown],
    "an elevation that is a mast's height": [
      listed(site({ Elevation: () => 25 })),
      /Add (--.*?) \(/,
      (survey) => expect(survey.tx[2]).toBe(25),
    ],
    radians: [
      flown({ yaw: (t) => 1 + t / 100 }),
      /add (--.*?) \(/,
      (survey) => expect(survey.yawDeg[0]).toBeCloseTo(57.3, 1),
    ],
    'a time zone': [flown({ time: (t) => stamp(t + 10_800) }), /set (--clock-offset to \S+)/, isFlown],
    'time since boot': [flown({ time: (t) => 8e7 + 1e6 * t }), /set (--clock-offset to \S+)/, isFlown],
    'a stopwatch': [
      flown({ time: () => '', 'Flight time': (t) => `02:${10 + t}.00` }),
      /set (--clock-offset to \S+)/,
      isFlown,
    ],
    "an Arduino's clock": [
      flown({ time: () => '', millis: (t) => 5e4 + 1000 * t }),
      /set (--clock-offset to \S+)/,
      isFlown,
    ],
    'GPS seconds': [
      flown(
        {},
        tableOf(36, {
          gps_time: (i) => Date.parse(stamp(i - 5)) / 1000 - 315_964_782,
          lat: FLIGHT.lat,
          lon: FLIGHT.lon,
          alt: (i) => FLIGHT.heightM(i - 5),
        }),
      ),
      /1980, set (--clock-offset to \S+)/,
      isFlown,
    ],
    'a z that points down': [flown({ z: (t) => -FLIGHT.heightM(t) }), /add (--unit .*?) \(/, isFlown],
    'two clocks': [
      flown({ time: () => '', 'datetime(local)': (t) => stamp(t - 10_800), 'datetime(utc)': stamp }),
      /or (--flight-column ".*?")/,
      isFlown,
    ],
    "a flight log's sheet": [
      flown({}, workbook({ Test: flightTable({ alt: () => 5 }), 'Flight 2': flightTable({}) })),
      /or (--flight-sheet ".*?")/,
      isFlown,
    ],
    "a site list's sheet": [
      listed(workbook({ LTE: site({ z: () => 25 }), NR: site({ z: () => 9 }) })),
      /Add (--.*?) \(/,
      isWalk,
    ],
    'a drone that is the UE': [
      [
        write(
          tableOf(30, {
            time: stamp,
            site_lat: () => -33.451,
            site_lon: () => -70.66,
            site_height: () => 25,
            rsrp: dbm,
          }),
        ),
        '--flight-log',
        write(flightTable({})),
      ],
      /add (--flight-end rx)/,
      (survey) => expect(heightsOf(survey.rx)[10]).toBe(28),
    ],
  }),
)('follows what is said of %s', async (_, [words, pattern, check]) => {
  const { said } = await inspect(words)
  expect(said).toMatch(pattern)
  const flags = pattern.exec(said)[1].replace(' to ', ' ')
  const followed = await inspect([
    ...words,
    ...flags.match(/"[^"]*"|'[^']*'|\S+/g).map((word) => word.replace(/^["']|["']$/g, '')),
  ])
  expect(followed.said).not.toContain(flags)
  expect(followed.survey, followed.said).not.toBeNull()
  check(followed.survey)
})
