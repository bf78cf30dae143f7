import { plural } from '../../common/text'
import type { Columns } from '../columns/detect'
import { createHeightReader, fixedHeight, type HeightReader, NO_HEIGHT, seaLevelAltitudeM } from '../columns/height'
import type { End } from '../columns/headers'
import { createPositionReader, lacksPosition, type PositionReader } from '../columns/position'
import { createTimeReader } from '../columns/time'
import { emptyPose } from '../companions/pose'
import { isMissingWord } from '../table/numbers'
import type { Row } from '../table/row'
import { LINE, LOS, PITCH, RECORD_WIDTH, type Records, ROLL, ROWS, RX, RX_ID, TIME, TX, TX_ID, YAW } from './records'
import { requireSameSpace, type Setup } from './setup'
import { createTransmitter } from './transmitter'

const USUAL_UE_HEIGHT_M = 1.5

/** The UE's position and height, with the usual height where the file has none that can be used. */
export function createUeReader(columns: Columns, setup: Setup): { position: PositionReader; height: HeightReader } {
  const { options, ledger } = setup
  const { table } = columns
  const position = createPositionReader(columns, 'rx', options.units, setup.coordinates)
  if (!position) throw lacksPosition(columns, 'rx')
  requireSameSpace(setup, position.onEarth, `The positions in ${table.name} are`)
  setup.projected ||= position.projected

  const height = createHeightReader(columns, 'rx', options)
  const assumed = `UEs are put ${USUAL_UE_HEIGHT_M} m above ground`
  if (!height || (height.column >= 0 && table.sample.length > 0 && !columns.hasValues(height.column))) {
    ledger.warn(`${table.name} gives no UE height, so ${assumed}. Set --rx-height to change that.`)
    return { position, height: fixedHeight(USUAL_UE_HEIGHT_M) }
  }
  const typicalM = seaLevelAltitudeM(columns, options)
  if (typicalM !== null) {
    ledger.warn(
      `"${table.headers[height.column]}" is about ${typicalM.toFixed(0)} m, far from ground level, so it is taken to be above sea level and ${assumed}. Set --rx-height, or --rx-offset to use the column.`,
    )
    return { position, height: fixedHeight(USUAL_UE_HEIGHT_M) }
  }
  for (const heightM of height.suspectsM) setup.suspectHeightsM.rx.add(heightM)
  return { position, height }
}

const LOS_WORDS = new Map([
  ...['1', '1.0', 'true', 'yes', 'y', 'los'].map((word) => [word, 1] as const),
  ...['0', '0.0', 'false', 'no', 'n', 'nlos'].map((word) => [word, 0] as const),
])

export interface LinkReader {
  /** How many cells a row must have. */
  needed: number
  /** The record of the row last read. */
  facts: Float64Array
  /** Fills `facts`, or says why the row gives no link. */
  read(row: Row): string | null
  finish(): void
}

/** Reads all of a row but its power. `needsYaw` drops a row whose yaw is missing while others have one. */
export function createLinkReader(columns: Columns, setup: Setup, records: Records, needsYaw: boolean): LinkReader {
  const { options } = setup
  const { position, height } = createUeReader(columns, setup)
  const time = createTimeReader(columns, options, setup.flight !== null)
  setup.datesUnsure ||= Boolean(time?.doubt)
  const transmitter = createTransmitter(columns, setup, position, time)
  const [txId, rxId, los] = (['tx_id', 'rx_id', 'los'] as const).map((role) => columns.one(role))
  const idOf = (end: End, name: string): number => {
    const names = records.idNames[end]
    return names.get(name) ?? (isMissingWord(name) ? -1 : names.set(name, names.size).size - 1)
  }
  const facts = new Float64Array(RECORD_WIDTH)
  const pose = emptyPose()
  const spot = { a: 0, b: 0 }
  const levelled = { rows: 0, firstLine: 0 }
  const read = (row: Row): string | null => {
    const fault = position.read(row, spot) ?? transmitter.locate(row, pose)
    if (fault) return fault
    facts[RX + 2] = height.read(row)
    if (Number.isNaN(facts[RX + 2])) return NO_HEIGHT
    const noYaw = Number.isNaN(pose.yawDeg)
    if (noYaw && needsYaw && transmitter.hasYaw) return 'missing yaw'
    facts[RX] = spot.a
    facts[RX + 1] = spot.b
    facts[TX] = pose.a
    facts[TX + 1] = pose.b
    facts[TX + 2] = pose.heightM
    facts[YAW] = (noYaw ? 0 : pose.yawDeg) + options.headingDeg
    facts[PITCH] = pose.pitchDeg || 0
    facts[ROLL] = pose.rollDeg || 0
    if (Number.isNaN(pose.pitchDeg + pose.rollDeg) && levelled.rows++ === 0) levelled.firstLine = row.line
    facts[TX_ID] = transmitter.siteName ? idOf('tx', transmitter.siteName) : txId < 0 ? -1 : idOf('tx', row.text(txId))
    facts[RX_ID] = rxId < 0 ? -1 : idOf('rx', row.text(rxId))
    facts[TIME] = time ? time.read(row) : NaN
    facts[LOS] = los < 0 ? -1 : (LOS_WORDS.get(row.text(los).toLowerCase()) ?? -1)
    facts[LINE] = row.line
    facts[ROWS] = 1
    return null
  }
  const finish = (): void => {
    transmitter.finish?.()
    if (levelled.rows === 0) return
    setup.ledger.warn(
      `The pitch or roll is blank or impossible for ${plural(levelled.rows, 'row')} of ${columns.table.name}, ${levelled.rows > 1 ? 'from' : 'on'} line ${levelled.firstLine}. That angle is taken as level.`,
    )
  }
  const needed = Math.max(...position.columns, height.column, ...transmitter.columns) + 1
  return { needed, facts, read, finish }
}
