import { quantile } from '../../common/math'
import { confirming } from '../question'
import type { Row } from '../table/row'
import type { Columns } from './detect'
import { asUnit, type Field, fieldOf, inUnit, sampleNumbers } from './field'

/** How the transmitter is turned, as in `Links`. NaN where a value is blank or impossible, and for a yaw with no column. */
export interface Attitude {
  yawDeg: number
  pitchDeg: number
  rollDeg: number
}

export type Angle = keyof Attitude

/** Some tools count from 0 to 360, and write −10° as 350°. Adding 0 makes "-0.0" level too. */
const tiltWithin =
  (mostDeg: number) =>
  (angleDeg: number): number =>
    Math.abs(angleDeg) <= mostDeg ? angleDeg + 0 : angleDeg >= 270 && angleDeg <= 360 ? angleDeg - 360 : NaN

const ANGLES = [
  { angle: 'yawDeg', role: 'tx_yaw_deg', check: (yawDeg: number) => (Math.abs(yawDeg) <= 720 ? yawDeg : NaN) },
  { angle: 'pitchDeg', role: 'tx_pitch_deg', check: tiltWithin(90) },
  { angle: 'rollDeg', role: 'tx_roll_deg', check: tiltWithin(180) },
] as const

export interface AttitudeReader {
  /** Those that have a column. */
  angles: Angle[]
  /** Sets those angles, and leaves the others. */
  read(row: Row, attitude: Attitude): void
  /** Warns of a yaw that was read as degrees, and never left the range of radians. */
  finish(): void
}

const FULL_TURN_RAD = 2 * Math.PI + 0.01

/** The unit that a yaw's values prove. Radians change smoothly but for leaps of a whole turn, which is 6.28. */
function yawUnitOf(yaws: number[]): 'rad' | 'cdeg' | null {
  const known = yaws.filter((yaw) => yaw !== 65_535)
  const large = known.filter((yaw) => Math.abs(yaw) > 720 && Math.abs(yaw) <= 36_000 && !/^-?9+$/.test(String(yaw)))
  if (known.every(Number.isInteger) && large.length > known.length / 4) return 'cdeg'
  if (!(Math.max(...known) - Math.min(...known) <= FULL_TURN_RAD && Math.max(...known.map(Math.abs)) <= FULL_TURN_RAD))
    return null
  const steps = known.slice(1).map((yaw, i) => Math.abs(yaw - known[i]))
  const moves = steps.filter((step) => step > 0)
  return steps.some((step) => step > 5.6) && quantile(moves, 0.5) < 0.6 && !known.every(Number.isInteger) ? 'rad' : null
}

/** Reads the angles that a table has, except those that are `given` by another file. */
export function createAttitudeReader(columns: Columns, given: readonly Angle[] = []): AttitudeReader {
  const fields = ANGLES.flatMap(({ angle, role, check }) => {
    const field = given.includes(angle) ? null : fieldOf(columns, role)
    // Rows without a yaw are dropped, so an empty column of it must count as none.
    return field && (angle !== 'yawDeg' || columns.hasValues(field.column)) ? [{ angle, field, check }] : []
  })
  const yaw = fields.find(({ angle }) => angle === 'yawDeg')?.field
  const sampleOf = ({ column }: Field): number[] => sampleNumbers(columns.table, column)
  const unit = yaw?.assumed ? yawUnitOf(sampleOf(yaw)) : null
  // A tool writes all three angles in one unit.
  const alike = fields.filter(
    ({ field }) =>
      field.assumed &&
      (field === yaw ||
        sampleOf(field).every((value) =>
          unit === 'cdeg' ? Number.isInteger(value) : Math.abs(value) <= FULL_TURN_RAD,
        )),
  )
  const roles = alike.map(({ field }) => field.role)
  if (yaw && unit) {
    for (const each of alike) each.field = inUnit(columns, each.field, unit)
    const evidence = unit === 'rad' ? 'wraps round at a turn of 6.28' : 'runs far beyond 360'
    const what = `${alike.length > 1 ? 'the angles are' : 'it is'} read as ${asUnit(unit, yaw.role).label}`
    columns.warn(
      `${columns.quoted(yaw.column)} ${evidence}, so ${what}.`,
      asUnit('deg', ...roles),
      confirming(asUnit(unit, ...roles)),
    )
  }
  const seen = { low: Infinity, high: -Infinity, fractions: false }
  return {
    angles: fields.map(({ angle }) => angle),
    read(row, attitude) {
      for (const { angle, field, check } of fields) attitude[angle] = check(field.convert(row.number(field.column)))
      if (!yaw) return
      const { yawDeg } = attitude
      if (yawDeg < seen.low) seen.low = yawDeg
      if (yawDeg > seen.high) seen.high = yawDeg
      seen.fractions ||= yawDeg % 1 !== 0 && !Number.isNaN(yawDeg)
    },
    finish() {
      const { low, high, fractions } = seen
      const fits = high - low <= FULL_TURN_RAD && low >= -FULL_TURN_RAD / 2 && high <= FULL_TURN_RAD
      if (!yaw?.assumed || unit || !fits || !fractions || Math.max(-low, high) < 0.5) return
      columns.warn(
        `${columns.quoted(yaw.column)} stays between ${low.toFixed(2)} and ${high.toFixed(2)}, as radians would. It is read as degrees.`,
        asUnit('rad', ...roles),
        confirming(asUnit('deg', ...roles)),
      )
    },
  }
}
