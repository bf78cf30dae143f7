import { type Angle, type Attitude, createAttitudeReader } from '../columns/attitude'
import type { Columns } from '../columns/detect'
import { createHeightReader, NO_HEIGHT } from '../columns/height'
import { type Coordinates, createPositionReader, lacksPosition, type Spot } from '../columns/position'
import type { ImportOptions } from '../options'
import type { Row } from '../table/row'

/** Where the transmitter is, and which way it faces. */
export interface Pose extends Spot, Attitude {
  heightM: number
}

export const emptyPose = (): Pose => ({ a: 0, b: 0, heightM: 0, yawDeg: NaN, pitchDeg: 0, rollDeg: 0 })

export interface PoseReader {
  onEarth: boolean
  projected: boolean
  /** The columns it reads. */
  columns: number[]
  /** Those that have a column. */
  angles: Angle[]
  suspectHeightsM: number[]
  /** Fills `pose`, or says why it can't. */
  read(row: Row, pose: Pose): string | null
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
  const attitude = createAttitudeReader(columns, options.units)
  return {
    ...position,
    columns: [...position.columns, height.column],
    angles: attitude.angles,
    suspectHeightsM: height.suspectsM,
    read(row, pose) {
      const fault = position.read(row, pose)
      pose.heightM = height.read(row)
      attitude.read(row, pose)
      return fault ?? (Number.isNaN(pose.heightM) ? NO_HEIGHT : null)
    },
  }
}
