import { USUAL_SITE_HEIGHT_M } from '../../radio/sites'
import type { Columns } from '../columns/detect'
import { createHeightReader } from '../columns/height'
import { NO_POSITION, type PositionReader } from '../columns/spot'
import { createCellReader } from '../sites/cell-columns'
import type { Setup } from './setup'
import type { Transmitter } from './transmitter'

const PLACE_ROLES = ['tx_lat', 'tx_lon', 'tx_lat_lon', 'tx_x', 'tx_y'] as const

/** Whether no column holds any part of the transmitter's position. */
export const lacksTransmitter = (columns: Columns): boolean =>
  PLACE_ROLES.every((role) => !columns.candidates(role).some((column) => columns.hasValues(column)))

/**
 * A transmitter known only by its cell's id, which is placed once all rows are read. Null where nothing could place it:
 * in a file for a model, unless the rows name its sites or it has just one.
 */
export function fromCellIds(columns: Columns, setup: Setup, rx: Omit<PositionReader, 'read'>): Transmitter | null {
  const { cells, frame, options } = setup
  const reader = createCellReader(columns)
  if (frame && !(reader ? cells.known.length > 0 : cells.known.length === 1)) return null
  const onlyName = cells.known[0]?.name ?? 'Site 1'
  const height = createHeightReader(columns, 'tx', options, rx)
  const hasHeight = height !== null && (height.column < 0 || columns.hasValues(height.column))
  cells.areNamed ||= reader !== null
  cells.given.height ||= hasHeight
  cells.given.yaw ||= columns.candidates('tx_yaw_deg').some((column) => columns.hasValues(column))
  for (const column of reader?.columns ?? []) columns.note(column, 'tx_id')
  const transmitter: Transmitter = {
    columns: reader?.columns ?? [],
    hasYaw: false,
    basis: hasHeight ? height.basis : null,
    isUnplaced: true,
    locate(row, pose) {
      const name = reader ? reader.read(row) : onlyName
      if (name === '') return 'missing cell id'
      const heightM = hasHeight ? height.read(row) : NaN
      pose.heightM = Number.isNaN(heightM) ? USUAL_SITE_HEIGHT_M : heightM
      transmitter.siteName = name
      if (reader && !cells.nodes.has(name)) cells.nodes.set(name, reader.nodeOf(row))
      return null
    },
  }
  return transmitter
}

/** Keeps the rows for which `placed` has no position, as cells to be located. */
export function orByCellId(placed: Transmitter, unplaced: Transmitter): Transmitter {
  const either: Transmitter = {
    ...placed,
    locate(row, pose) {
      const fault = placed.locate(row, pose)
      if (fault && fault !== NO_POSITION && !fault.endsWith('site list')) return fault
      either.isUnplaced = fault !== null
      // The pose still holds the facing of the last listed site.
      if (fault && placed.siteName !== undefined) Object.assign(pose, { yawDeg: NaN, pitchDeg: 0, rollDeg: 0 })
      if (fault && unplaced.locate(row, pose)) return fault
      either.siteName = fault ? unplaced.siteName : placed.siteName
      return null
    },
  }
  return either
}
