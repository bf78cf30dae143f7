import { plural } from '../../common/text'
import type { Columns } from '../columns/detect'
import type { End } from '../columns/header'
import { createTimeReader } from '../columns/time'
import { emptyPose } from '../companions/pose'
import { createCarrierReader } from '../sites/cell-columns'
import { isMissingWord } from '../table/numbers'
import type { Row } from '../table/row'
import { createReceiver } from './receiver'
import {
  FILE,
  LINE,
  LOS,
  PITCH,
  RECORD_WIDTH,
  type Records,
  ROLL,
  ROWS,
  RX,
  RX_ID,
  TIME,
  TX,
  TX_ID,
  YAW,
} from './records'
import type { Setup } from './setup'
import { createTransmitter } from './transmitter'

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
export function createLinkReader(
  columns: Columns,
  setup: Setup,
  records: Records,
  file: number,
  needsYaw: boolean,
): LinkReader {
  const { options } = setup
  const time = createTimeReader(columns, options, setup.flight !== null)
  setup.datesUnsure ||= Boolean(time?.doubt)
  const receiver = createReceiver(columns, setup, time)
  const transmitter = createTransmitter(columns, setup, receiver.position, time)
  if (receiver.basis) setup.heights.push({ ...receiver.basis, end: 'rx', file })
  if (transmitter.basis) setup.heights.push({ ...transmitter.basis, end: 'tx', file })
  const txId = transmitter.isUnplaced ? -1 : columns.one('tx_id')
  const [rxId, los] = (['rx_id', 'los'] as const).map((role) => columns.one(role))
  const { cells } = setup
  const carrierOf = createCarrierReader(columns)
  const idOf = (end: End, name: string): number => {
    const names = records.idNames[end]
    return names.get(name) ?? (isMissingWord(name) ? -1 : names.set(name, names.size).size - 1)
  }
  const facts = new Float64Array(RECORD_WIDTH)
  facts[FILE] = file
  const [pose, spot] = [emptyPose(), emptyPose()]
  const levelled = { rows: 0, firstLine: 0 }
  const read = (row: Row): string | null => {
    const fault = receiver.locate(row, spot) ?? transmitter.locate(row, pose)
    if (fault) return fault
    const noYaw = Number.isNaN(pose.yawDeg)
    if (noYaw && needsYaw && transmitter.hasYaw) return 'missing yaw'
    facts[RX] = spot.a
    facts[RX + 1] = spot.b
    facts[RX + 2] = spot.heightM
    facts[TX] = (transmitter.isUnplaced ? spot : pose).a
    facts[TX + 1] = (transmitter.isUnplaced ? spot : pose).b
    facts[TX + 2] = pose.heightM
    facts[YAW] = (noYaw ? 0 : pose.yawDeg) + options.headingDeg
    facts[PITCH] = pose.pitchDeg || 0
    facts[ROLL] = pose.rollDeg || 0
    if (Number.isNaN(pose.pitchDeg + pose.rollDeg) && levelled.rows++ === 0) levelled.firstLine = row.line
    const cell = transmitter.siteName || (txId < 0 ? null : row.text(txId))
    facts[TX_ID] = cell === null ? -1 : idOf('tx', cell)
    if (cell && transmitter.isUnplaced) cells.unplaced.add(cell)
    if (cell && carrierOf && !cells.carriers.get(cell)) cells.carriers.set(cell, carrierOf(row))
    facts[RX_ID] = rxId < 0 ? -1 : idOf('rx', row.text(rxId))
    facts[TIME] = time ? time.read(row) : NaN
    facts[LOS] = los < 0 ? -1 : (LOS_WORDS.get(row.text(los).toLowerCase()) ?? -1)
    facts[LINE] = row.line
    facts[ROWS] = 1
    return null
  }
  const finish = (): void => {
    receiver.finish?.()
    transmitter.finish?.()
    if (levelled.rows === 0) return
    setup.ledger.warn(
      `The pitch or roll is blank or impossible for ${plural(levelled.rows, 'row')} of ${columns.table.name}, ${levelled.rows > 1 ? 'from' : 'on'} line ${levelled.firstLine}. That angle is taken as level.`,
    )
  }
  const needed = Math.max(0, ...receiver.columns, ...transmitter.columns) + 1
  return { needed, facts, read, finish }
}
