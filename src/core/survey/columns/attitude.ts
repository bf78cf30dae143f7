import type { ImportOptions } from '../options'
import type { Row } from '../table/row'
import type { Columns } from './detect'
import { fieldOf } from './field'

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
}

/** Reads the angles that a table has, except those that are `given` by another file. */
export function createAttitudeReader(
  columns: Columns,
  units: ImportOptions['units'],
  given: readonly Angle[] = [],
): AttitudeReader {
  const fields = ANGLES.flatMap(({ angle, role, check }) => {
    const field = given.includes(angle) ? null : fieldOf(columns, role, units)
    // Rows without a yaw are dropped, so an empty column of it must count as none.
    return field && (angle !== 'yawDeg' || columns.hasValues(field.column)) ? [{ angle, field, check }] : []
  })
  return {
    angles: fields.map(({ angle }) => angle),
    read(row, attitude) {
      for (const { angle, field, check } of fields) attitude[angle] = check(field.convert(row.number(field.column)))
    },
  }
}
