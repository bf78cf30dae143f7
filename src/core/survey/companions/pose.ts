import { type Angle, type Attitude, createAttitudeReader } from '../columns/attitude'
import type { Columns } from '../columns/detect'
import type { End } from '../columns/header'
import { createHeightReader, type HeightReader, NO_HEIGHT } from '../columns/height'
import { createPositionReader, lacksPosition } from '../columns/position'
import type { Coordinates, PositionReader, Spot } from '../columns/spot'
import type { ImportOptions } from '../options'
import type { Row } from '../table/row'

/** Where an end is, and which way it faces. */
export interface Pose extends Spot, Attitude {
  heightM: number
}

export const emptyPose = (): Pose => ({ a: 0, b: 0, heightM: 0, yawDeg: NaN, pitchDeg: 0, rollDeg: 0 })

export interface PoseReader extends Omit<PositionReader, 'read'> {
  /** Those that have a column. A UE has none. */
  angles: Angle[]
  height: HeightReader
  /** Fills `pose`, or says why it can't. */
  read(row: Row, pose: Pose): string | null
  /** Warns of what only all the rows show. */
  finish(): void
}

/** Reads an end from a table's own columns: a survey's, a site list's or a flight log's. */
export function createPoseReader(
  columns: Columns,
  end: End,
  options: ImportOptions,
  coordinates: Coordinates,
  otherRemedy = '',
): PoseReader {
  const position = createPositionReader(columns, end, coordinates)
  if (!position) throw lacksPosition(columns, end, otherRemedy)
  const height = createHeightReader(columns, end, options, position)
  if (!height)
    throw columns.lacks(`the ${end === 'tx' ? 'transmitter' : 'UE'}'s height`, `${end}_z`, `, or give --${end}-height`)
  const attitude = createAttitudeReader(columns, end === 'tx' ? [] : ['yawDeg', 'pitchDeg', 'rollDeg'])
  return {
    ...position,
    columns: [...position.columns, height.column],
    angles: attitude.angles,
    height,
    finish: attitude.finish,
    read(row, pose) {
      const fault = position.read(row, pose)
      pose.heightM = height.read(row)
      attitude.read(row, pose)
      return fault ?? (Number.isNaN(pose.heightM) ? NO_HEIGHT : null)
    },
  }
}
