import { quantile } from '../../common/math'
import type { ImportOptions } from '../options'
import type { Row } from '../table/row'
import type { Columns } from './detect'
import { fieldOf, sampleNumbers } from './field'
import type { End } from './headers'

/** Numbers that tools write for "no value", and that could also be a real coordinate. Larger ones can't. */
export const SUSPECT_COORDINATES = [255, -250, -999, 999, -9999, 9999, 32767, -32768, 65535]
export const NO_HEIGHT = 'missing height'
/** A UE above this is taken not to be standing on the ground. */
export const NEAR_GROUND_M = 10

export interface HeightReader {
  /** −1 for one height throughout. */
  column: number
  /** Metres above ground, or NaN. */
  read(row: Row): number
  /** What each of `SUSPECT_COORDINATES` would be read as. */
  suspectsM: number[]
}

export const fixedHeight = (heightM: number): HeightReader => ({ column: -1, read: () => heightM, suspectsM: [] })

/** An end's height from the options, or else from its column plus its offset. Null if neither gives one. */
export function createHeightReader(columns: Columns, end: End, options: ImportOptions): HeightReader | null {
  const [fixedM, offsetM] =
    end === 'tx' ? [options.txHeightM, options.txOffsetM] : [options.rxHeightM, options.rxOffsetM]
  if (fixedM !== null) return fixedHeight(fixedM)
  const field = fieldOf(columns, `${end}_z`, options.units)
  if (!field) return null
  const { column, convert } = field
  const toMetres = (value: number): number =>
    Math.abs(value) < 1e6 && value !== -999 && value !== -9999 ? convert(value) + offsetM : NaN
  return { column, read: (row) => toMetres(row.number(column)), suspectsM: SUSPECT_COORDINATES.map(toMetres) }
}

/**
 * A phone's bare "Altitude" is its GNSS height above the sea, good to some tens of metres. This gives the typical value
 * of such a column if it is far from ground level and nothing corrects it, which makes the column of no use.
 */
export function seaLevelAltitudeM(columns: Columns, options: ImportOptions): number | null {
  const uncorrected = options.rxHeightM === null && options.rxOffsetM === 0 && columns.isPlainAltitude('rx_z')
  const field = uncorrected ? fieldOf(columns, 'rx_z', options.units) : null
  const typicalM = field ? field.convert(quantile(sampleNumbers(columns.table, field.column), 0.5)) : 0
  return typicalM > NEAR_GROUND_M || typicalM < -1 ? typicalM : null
}
