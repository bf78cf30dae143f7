import { describe, expect, it } from 'vitest'
import {
  keepingBeams,
  load,
  longTable,
  plantedLinks,
  singleTable,
  source,
  wideTable,
  withColumn,
} from '../../../tests/survey-files'
import { describeSurvey } from './describe'
import { defaultImportOptions } from './options'
import { importPairs } from './queries'

const tilted = (table, pitchOf, rollOf) => withColumn(withColumn(table, 'tx_pitch_deg', pitchOf), 'tx_roll_deg', rollOf)
const listed = (values) => (row) => values[row - 1]
const single = singleTable(plantedLinks(5))

describe("a survey's pitch and roll", () => {
  it('are level where blank or impossible, and counted', async () => {
    const { survey, warnings, dropped } = await load(
      tilted(single, listed([-10, '', 91, 350, 2]), listed([3, 4, 0, -170, 255])),
    )
    expect([[...survey.pitchDeg], [...survey.rollDeg], dropped]).toEqual([[-10, 0, 0, -10, 2], [3, 4, 0, -170, 0], {}])
    expect(warnings).toEqual([expect.stringMatching(/pitch or roll.*3 rows of survey.csv, from line 3.*level/)])
    expect(describeSurvey(survey)).toContainEqual({ label: 'Transmitter pitch', value: '-10 to 2°' })
  })

  it('are absent when all zero', async () => {
    const { survey } = await load(
      tilted(
        single,
        () => '-0.0',
        () => 0,
      ),
    )
    expect(survey).toStrictEqual((await load(single)).survey)
  })

  it('are read from pairs', async () => {
    const { links } = await importPairs(
      [
        source(
          tilted(
            single,
            (i) => i,
            () => 0,
          ),
        ),
      ],
      defaultImportOptions(),
      { kind: 'local' },
    )
    expect([[...links.pitchDeg], links.rollDeg]).toEqual([[1, 2, 3, 4, 5], undefined])
  })

  it('are used to check the heading and the beam numbers', async () => {
    const links = plantedLinks(120, { pitchDeg: -40, rollDeg: 35 })
    const withTilt = (table) =>
      tilted(
        table,
        () => -40,
        () => 35,
      )
    expect((await load(withTilt(wideTable(links)))).warnings).toEqual([])
    expect((await load(wideTable(links))).warnings).toHaveLength(1)
    const inner = keepingBeams(links, (beam) => beam > 0 && beam < 63)
    expect((await load(withTilt(longTable(inner, 1)))).warnings).toEqual([
      expect.stringMatching(/only when numbered from 1/),
    ])
  })

  it('keep samples at one spot apart only where there are beams', async () => {
    const hover = Array(12).fill(plantedLinks(1)[0])
    const load12 = async (table) =>
      (
        await load(
          tilted(
            table,
            (i) => (i <= 6 ? -10 : 0),
            (i) => (i % 2) - 0.5 + 5,
          ),
        )
      ).survey
    const { pitchDeg, rollDeg } = await load12(wideTable(hover))
    expect([[...pitchDeg], [...rollDeg]]).toEqual([
      [-10, 0],
      [5, 5],
    ])
    expect((await load12(singleTable(hover))).count).toBe(1)
  })

  it("are not taken from a phone's own sensors", async () => {
    const phone = [
      ['x', 'y', 'rx_z', 'rsrp', 'Pitch'],
      [5, 5, 1.5, -80, 40],
    ]
    expect((await load(phone, { site: [0, 0, 30] })).survey.pitchDeg).toBeUndefined()
    expect((await load(withColumn(single, 'Pitch', () => 40))).survey.pitchDeg[0]).toBe(40)
  })
})

describe("a flight log's pitch and roll", () => {
  const ueLog = [
    ['time', 'rx_x', 'rx_y', 'rx_z', 'rsrp'],
    [1.7e9 + 1, 5, 0, 1.5, -80],
  ]
  const flight = (names, from, to) =>
    source(
      [
        ['time', 'x', 'y', 'height', ...names],
        [1.7e9, 0, 0, 30, ...from],
        [1.7e9 + 4, 8, 0, 30, ...to],
      ],
      'flight-log',
    )
  const tiltOf = ({ survey }) => [survey.pitchDeg?.[0], survey.rollDeg?.[0]]

  it.each([
    ['OSD.pitch', 'OSD.roll', 'GIMBAL.pitch', 'GIMBAL.roll'],
    [' pitch(degrees)', ' roll(degrees)', 'gimbal_pitch(degrees)', 'gimbal_roll(degrees)'],
    ['Pitch', 'Roll', 'DesPitch', 'DesRoll'],
    ['ATT.Pitch', 'ATT.Roll', 'ATT.DesPitch', 'roll_setpoint'],
    ['attitude_pitch', 'attitude_roll', 'Pitch (gimbal deg)', 'Roll (desired)'],
    ['tx_pitch_deg', 'tx_roll_deg', 'Pitch (%)', 'Roll (deg/s)'],
  ])('are interpolated from %s and %s, and never from %s or %s', async (...names) => {
    expect(tiltOf(await load(ueLog, {}, flight(names, [-4, 2, -80, 9], [-8, -10, -80, 9])))).toEqual([-5, -1])
    expect(tiltOf(await load(ueLog, {}, flight(names.slice(2), [-80, 9], [-80, 9])))).toEqual([undefined, undefined])
  })

  it("take a header's radians, and the user's choice of column", async () => {
    const log = flight(['pitch_rad', 'phi'], [0.1, 7], [0.1, 7])
    expect(tiltOf(await load(ueLog, { flightColumns: { tx_roll_deg: 'phi' } }, log))).toEqual([
      expect.closeTo(5.73, 2),
      7,
    ])
  })

  it("are level beside a fix without one, and come from the survey's rows where the log has none", async () => {
    const result = await load(
      withColumn(ueLog, 'UAV roll', () => 6),
      {},
      flight(['pitch'], [-4], ['']),
    )
    expect([tiltOf(result), result.warnings]).toEqual([[undefined, 6], [expect.stringMatching(/1 row.*level/)]])
  })
})
