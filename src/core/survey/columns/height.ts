import { quantile } from '../../common/math'
import type { ImportOptions } from '../options'
import { confirming } from '../question'
import type { Row } from '../table/row'
import type { Columns } from './detect'
import { asUnit, type Field, fieldOf, inUnit, sampleNumbers } from './field'
import { type End, says, wordSet } from './header'
import { type Datum, datumOf, heightWordOf } from './place-names'
import type { PositionReader } from './spot'

/** Numbers that tools write for "no value", and that could also be a real coordinate. Larger ones can't. */
export const SUSPECT_COORDINATES = [255, -250, -999, 999, -9999, 9999, 32767, -32768, 65535]
export const NO_HEIGHT = 'missing height'
/** A UE above this is taken not to be standing on the ground. */
export const NEAR_GROUND_M = 10

/** What is known of some heights before they are read. `settleHeights` makes them heights above ground. */
export interface HeightBasis {
  /** For messages, such as `"Alt" in flight.csv`. */
  name: string
  /** Null where neither the header nor the user says. */
  datum: Datum | null
  /** The user gave the datum or the column, or its header names the UE outright. */
  isChosen: boolean
  word: ReturnType<typeof heightWordOf>
  /** What is that high. `either` is a transmitter that may or may not fly. */
  carrier: 'mast' | 'drone' | 'either' | 'ground'
  /** Their median. */
  typicalM: number
}

export interface HeightReader {
  /** −1 for one height throughout. */
  column: number
  /** Metres above the basis's datum, or NaN. */
  read(row: Row): number
  /** What each of `SUSPECT_COORDINATES` would be read as. */
  suspectsM: number[]
  /** Null for one height above ground. */
  basis: HeightBasis | null
}

export const fixedHeight = (heightM: number): HeightReader => ({
  column: -1,
  read: () => heightM,
  suspectsM: [],
  basis: null,
})

export const isFromSea = (datum: Datum | null): boolean => datum === 'sea' || datum === 'ellipsoid'

const MAST_WORDS = wordSet('site mast tower cell sector bs gnb enb')

function carrierOf(columns: Columns, end: End, { column }: Field, datum: Datum | null): HeightBasis['carrier'] {
  const header = columns.headers[column]
  const { kind } = columns.setting
  if (kind !== 'survey') return kind === 'sites' ? 'mast' : 'drone'
  if (end === 'rx')
    return columns.droneIsUe || datum === 'take-off' || header.phrase.includes('flight') ? 'drone' : 'ground'
  return header.ofDrone ? 'drone' : says(header, MAST_WORDS) ? 'mast' : 'either'
}

/** MAVLink writes degrees × 1e7 beside heights in millimetres, and names neither unit. */
function heightFieldOf(columns: Columns, end: End, position: Pick<PositionReader, 'unit'>): Field | null {
  const field = fieldOf(columns, `${end}_z`)
  if (!field?.assumed || position.unit !== 'e7') return field
  const values = sampleNumbers(columns.table, field.column)
  if (!values.every(Number.isInteger) || !values.some((value) => Math.abs(value) > 1000)) return field
  columns.warn(
    `${columns.quoted(field.column)} is read as millimetres, which is how MAVLink writes heights beside such positions.`,
    ...['cm', 'm'].map((unit) => asUnit(unit, field.role)),
    confirming(asUnit('mm', field.role)),
  )
  return inUnit(columns, field, 'mm')
}

/** An end's height from the options, or else from its column plus its offset. Null if neither gives one. */
export function createHeightReader(
  columns: Columns,
  end: End,
  options: ImportOptions,
  position: Pick<PositionReader, 'unit'>,
): HeightReader | null {
  const [fixedM, offsetM, chosenDatum] = [options[`${end}HeightM`], options[`${end}OffsetM`], options[`${end}Datum`]]
  if (fixedM !== null) return fixedHeight(fixedM)
  const field = heightFieldOf(columns, end, position)
  if (!field) return null
  const { column } = field
  const header = columns.headers[column]
  const metres = ({ convert }: Field, value: number): number =>
    Math.abs(convert(value)) < 1e6 && value !== -999 && value !== -9999 ? convert(value) : NaN
  const typical = (of: Field): number => of.convert(quantile(sampleNumbers(columns.table, of.column), 0.5))
  const word = heightWordOf(header)
  const stated = datumOf(header) ?? (word === 'z' ? 'ground' : null)
  // An offset is the user's own way from the sea to the ground.
  const datum = chosenDatum ?? (offsetM !== 0 && stated !== 'take-off' ? 'ground' : stated)
  const basis: HeightBasis = {
    name: columns.quoted(column),
    datum,
    isChosen:
      chosenDatum !== null ||
      columns.rankOf(field.role) < 0 ||
      (end === 'rx' && header.end === 'rx' && stated === null),
    word,
    carrier: carrierOf(columns, end, field, datum),
    typicalM: typical(field) + offsetM,
  }
  const suspectsM = SUSPECT_COORDINATES.map((value) => metres(field, value) + offsetM)
  const read = (row: Row): number => metres(field, row.number(column)) + offsetM

  const [groundColumn] = columns.candidates(`${end}_ground`).filter((each) => each !== column)
  const mayBeFromSea = isFromSea(datum) || (datum === null && word !== 'height')
  const ground = mayBeFromSea && groundColumn !== undefined ? fieldOf(columns, `${end}_ground`) : null
  // A ground of 0 throughout is an autopilot's field that was never set.
  const isSet = ground && sampleNumbers(columns.table, ground.column).some((value) => value !== 0)
  if (!ground || !isSet || (datum === null && typical(field) < typical(ground) - 5)) {
    if (groundColumn !== undefined) columns.note(groundColumn, null)
    return { column, read, suspectsM, basis }
  }
  columns.note(ground.column, ground.role, ground.unit)
  return {
    column: Math.max(column, ground.column),
    read: (row) => read(row) - metres(ground, row.number(ground.column)),
    suspectsM: [],
    basis: { ...basis, datum: 'ground' },
  }
}
