import { InputError } from '../../common/errors'
import { quantile } from '../../common/math'
import { findStrays, roughMetres } from '../clean/strays'
import { Columns, settingOf } from '../columns/detect'
import type { End } from '../columns/header'
import type { Coordinates, Spot } from '../columns/spot'
import { createTimeReader } from '../columns/time'
import type { ImportOptions } from '../options'
import { Ledger } from '../rows/ledger'
import { forEachListRow, shapeFault, type Table } from '../table/table'
import { createPoseReader, emptyPose, type Pose, type PoseReader } from './pose'

interface Fix extends Pose {
  timeMs: number
  line: number
}

/** Where a flight left the ground, or else where its log begins. */
export interface TakeOff extends Spot {
  heightM: number
  /** Whether the log shows the drone standing there, and whether it ends at the same height. */
  isSeen: boolean
  isReturnedTo: boolean
  lowestM: number
}

export interface FlightLog {
  name: string
  /** The end that flew. */
  end: End
  reader: PoseReader
  /** Its times count from a start of their own. */
  isCounter: boolean
  takeOff: TakeOff
  /** In order of time. */
  fixes: Fix[]
}

export const NO_TIME = 'missing or unreadable time'

/** Fixes that share a stamp in whole seconds or minutes are spread over it, in the order of their rows. */
function spreadOverStamps(fixes: Fix[]): void {
  const stampMs = [60_000, 1000].find((each) => fixes.every(({ timeMs }) => timeMs % each === 0))
  const groups: Fix[][] = []
  for (const fix of fixes) {
    if (groups.at(-1)?.[0].timeMs === fix.timeMs) groups[groups.length - 1].push(fix)
    else groups.push([fix])
  }
  const moves = ([first, ...rest]: Fix[]): boolean =>
    rest.some(({ a, b, heightM }) => a !== first.a || b !== first.b || heightM !== first.heightM)
  if (!stampMs || !groups.some(moves)) return
  const usual = Math.round(
    quantile(
      groups.map(({ length }) => length),
      0.5,
    ),
  )
  const widthMs = groups.length > 1 ? stampMs : 1000
  for (const [index, group] of groups.entries()) {
    // A log starts and ends in the middle of a stamp.
    const slots = index === 0 || index === groups.length - 1 ? Math.max(usual, group.length) : group.length
    const first = index === 0 ? slots - group.length : 0
    for (const [i, fix] of group.entries()) fix.timeMs += (widthMs * (first + i)) / slots
  }
}

/** A drone stands on the ground where its log begins or ends slowly, well under the flight's top, and lowest or level with the other end. */
function findTakeOff(fixes: Fix[], onEarth: boolean): TakeOff {
  const [lowestM, highestM] = [Math.min, Math.max].map((pick) =>
    fixes.reduce((most, { heightM }) => pick(most, heightM), fixes[0].heightM),
  )
  const isReturnedTo = Math.abs(fixes[0].heightM - fixes[fixes.length - 1].heightM) < 3
  const standsAtStart = (track: Fix[]): boolean => {
    const [from] = track
    const to = track.find(({ timeMs }) => Math.abs(timeMs - from.timeMs) >= 1000) ?? from
    const { points } = roughMetres(Float64Array.of(from.a, from.b, to.a, to.b), onEarth)
    const speed = Math.hypot(points[2] - points[0], points[3] - points[1]) / (Math.abs(to.timeMs - from.timeMs) / 1000)
    return speed < 2.5 && highestM - from.heightM >= 5 && (from.heightM - lowestM < 3 || isReturnedTo)
  }
  const standing = [fixes, [...fixes].reverse()].find(standsAtStart)
  const { a, b, heightM } = (standing ?? fixes)[0]
  return { a, b, heightM, isSeen: standing !== undefined, isReturnedTo, lowestM }
}

export async function readFlightLog(
  table: Table,
  end: End,
  options: ImportOptions,
  coordinates: Coordinates,
  survey: Ledger,
): Promise<FlightLog> {
  // Its first rows show only a drone that stands still, often with no fix.
  await table.widenSample()
  if (table.sample.length === 0) throw new InputError(`${table.name} has a header but no rows.`)
  const columns = new Columns(table, options, settingOf('flight-log', end), survey.warn)
  const reader = createPoseReader(columns, end, options, coordinates)
  const quaternion = columns.headers.findIndex(({ words }) =>
    /(^| )(q ?[14w]|quat(ernion)?( [1w])?|orientation w)$/.test(words),
  )
  if (end === 'tx' && quaternion >= 0 && reader.angles.length === 0)
    columns.warn(
      `${columns.quoted(quaternion)} looks like part of a quaternion, which is not used. Give the attitude as columns yaw, pitch and roll.`,
    )
  const time = createTimeReader(columns, options, true)
  if (!time) throw columns.lacks('the time', 'time')
  if (time.doubt) throw time.doubt
  const needed = Math.max(...reader.columns, ...time.columns) + 1
  const ledger = new Ledger([table.name])
  const read: Fix[] = []
  await forEachListRow(table, (row) => {
    const fix = { ...emptyPose(), timeMs: time.read(row), line: row.line }
    const fault =
      shapeFault(table, row, needed) ?? reader.read(row, fix) ?? (Number.isFinite(fix.timeMs) ? null : NO_TIME)
    if (fault) ledger.drop(fault, 0, row.line)
    else read.push(fix)
  })
  const strays = new Set(
    findStrays(roughMetres(Float64Array.from(read.flatMap(({ a, b }) => [a, b])), reader.onEarth).points),
  )
  const fixes = read.filter((fix, i) => {
    // A height that is a "no value" number, with no such height next to it, is one.
    const leaps = [read[i - 1], read[i + 1]].some((next) => next && Math.abs(next.heightM - fix.heightM) > 50)
    const fault = strays.has(i)
      ? 'far from all other fixes'
      : leaps && reader.height.suspectsM.includes(fix.heightM)
        ? 'missing height'
        : null
    if (fault) ledger.drop(fault, 0, fix.line)
    return !fault
  })
  if (fixes.length === 0) throw new InputError(`${table.name} has no usable fix (${ledger.describe()}).`)
  if (ledger.describe()) survey.warn(`Some fixes of ${table.name} were left out (${ledger.describe()}).`)

  reader.finish()
  // Fixes that share a stamp keep the order of their rows, which may be the newest first.
  if (
    fixes[0].timeMs > fixes[fixes.length - 1].timeMs &&
    fixes.every(({ timeMs }, i) => i === 0 || timeMs <= fixes[i - 1].timeMs)
  )
    fixes.reverse()
  spreadOverStamps(fixes.sort((a, b) => a.timeMs - b.timeMs))
  const takeOff = findTakeOff(fixes, reader.onEarth)
  return { name: table.name, end, reader, isCounter: time.isCounter, takeOff, fixes }
}
