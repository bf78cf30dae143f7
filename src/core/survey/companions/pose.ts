import type { Columns } from '../columns/detect'
import { fieldOf } from '../columns/field'
import { createHeightReader, NO_HEIGHT } from '../columns/height'
import { type Coordinates, createPositionReader, lacksPosition, type Spot } from '../columns/position'
import type { ImportOptions } from '../options'
import type { Row } from '../table/row'

/** Where the transmitter is, and which way it faces. */
export interface Pose extends Spot {
  heightM: number
  /** NaN where it isn't given. */
  yawDeg: number
}

export const emptyPose = (): Pose => ({ a: 0, b: 0, heightM: 0, yawDeg: NaN })

export interface PoseReader {
  onEarth: boolean
  projected: boolean
  /** The columns it reads. */
  columns: number[]
  hasYaw: boolean
  suspectHeightsM: number[]
  /** Fills `pose`, or says why it can't. */
  read(row: Row, pose: Pose): string | null
}

export function createYawReader(columns: Columns, units: ImportOptions['units']): ((row: Row) => number) | null {
  const field = fieldOf(columns, 'tx_yaw_deg', units)
  if (!field || !columns.hasValues(field.column)) return null
  return (row) => {
    const yawDeg = field.convert(row.number(field.column))
    return Math.abs(yawDeg) <= 720 ? yawDeg : NaN
  }
}

/** Reads the transmitter from a table's own columns: a survey's, a site list's or a flight log's. */
export function createPoseReader(
  columns: Columns,
  options: ImportOptions,
  coordinates: Coordinates,
  otherRemedy = '',
): PoseReader {
  const position = createPositionReader(columns, 'tx', options.units, coordinates)
  if (!position) throw lacksPosition(columns, 'tx', otherRemedy)
  const height = createHeightReader(columns, 'tx', options)
  if (!height) throw columns.lacks("the transmitter's height", 'tx_z', ', or give --tx-height')
  const readYaw = createYawReader(columns, options.units)
  return {
    ...position,
    columns: [...position.columns, height.column],
    hasYaw: readYaw !== null,
    suspectHeightsM: height.suspectsM,
    read(row, pose) {
      const fault = position.read(row, pose)
      pose.heightM = height.read(row)
      pose.yawDeg = readYaw ? readYaw(row) : NaN
      return fault ?? (Number.isNaN(pose.heightM) ? NO_HEIGHT : null)
    },
  }
}
