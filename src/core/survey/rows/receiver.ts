import { isUeOnGround, standingWarning, USUAL_UE_HEIGHT_M } from '../clean/datum-doubts'
import type { Columns } from '../columns/detect'
import { createHeightReader, fixedHeight, type HeightBasis, type HeightReader, NO_HEIGHT } from '../columns/height'
import { heightWordOf } from '../columns/place-names'
import { createPositionReader, lacksPosition } from '../columns/position'
import type { PositionReader } from '../columns/spot'
import type { TimeReader } from '../columns/time'
import { joinFlight } from '../companions/flight-join'
import type { Pose } from '../companions/pose'
import { ImportQuestion } from '../question'
import type { Row } from '../table/row'
import { requireSameSpace, type Setup } from './setup'

/** Finds the UE of each row: in a flight log, or in the row itself. */
export interface Receiver {
  /** How its positions are written, which is how a fixed site is typed. */
  position: Omit<PositionReader, 'read'>
  /** The columns it reads. */
  columns: number[]
  basis: HeightBasis | null
  locate(row: Row, pose: Pose): string | null
  finish?(): void
}

/** The UE's height, or the usual one where the file has none that can be used. */
function heightFor(columns: Columns, { options, suspectHeightsM }: Setup, position: PositionReader): HeightReader {
  const { table } = columns
  const height = createHeightReader(columns, 'rx', options, position)
  if (!height || (height.column >= 0 && table.sample.length > 0 && !columns.hasValues(height.column))) {
    const taken = [...columns.candidates('tx_z'), ...columns.candidates('rx_z'), ...columns.candidates('tx_ground')]
    const unused = [...columns.headers.keys()].filter(
      (column) => heightWordOf(columns.headers[column]) && !taken.includes(column) && columns.hasValues(column),
    )
    columns.warn(
      `${table.name} gives no UE height, so UEs are put ${USUAL_UE_HEIGHT_M} m above ground. Set --rx-height to change that.`,
      ...unused
        .slice(0, 2)
        .map((column) => columns.asRoles(`"${table.headers[column]}" is the UE's height`, { rx_z: column })),
    )
    return fixedHeight(USUAL_UE_HEIGHT_M)
  }
  if (height.basis && isUeOnGround(height.basis)) {
    columns.warn(...standingWarning(table.headers[height.column], height.basis.typicalM))
    columns.note(height.column, null)
    return fixedHeight(USUAL_UE_HEIGHT_M)
  }
  for (const heightM of height.suspectsM) suspectHeightsM.rx.add(heightM)
  return height
}

function fromColumns(columns: Columns, setup: Setup): Receiver {
  const position = createPositionReader(columns, 'rx', setup.coordinates)
  if (!position) {
    const isOpen = setup.setting.fixedTx && !setup.flight
    const refusal = lacksPosition(
      columns,
      'rx',
      isOpen ? ', or give the track of a drone that carried it with --flight-log' : '',
    )
    if (!setup.flight) throw refusal
    const answer = { label: 'the drone carried the UE', flag: '--flight-end rx', patch: { flightEnd: 'rx' as const } }
    throw new ImportQuestion(refusal.message, [answer], `${refusal.message} If ${answer.label}, add ${answer.flag}.`)
  }
  requireSameSpace(setup, position.onEarth, `The positions in ${columns.table.name} are`)
  const height = heightFor(columns, setup, position)
  const { basis } = height
  // A UE on the ground needs no height, so a row isn't lost for the lack of one above the sea.
  const isOptional = basis?.carrier === 'ground' && basis.datum !== 'ground' && basis.datum !== null
  return {
    position,
    columns: [...position.columns, height.column],
    basis,
    locate(row, pose) {
      const fault = position.read(row, pose)
      pose.heightM = height.read(row)
      if (!Number.isNaN(pose.heightM)) return fault
      pose.heightM = basis?.typicalM ?? NaN
      return fault ?? (isOptional ? null : NO_HEIGHT)
    },
  }
}

export function createReceiver(columns: Columns, setup: Setup, time: TimeReader | null): Receiver {
  const { flight } = setup
  let receiver: Receiver
  if (flight?.end === 'rx') {
    requireSameSpace(setup, flight.reader.onEarth, `The positions in ${flight.name} are`)
    const join = joinFlight(columns, flight, time, setup.options)
    receiver = { ...join, position: flight.reader, basis: flight.reader.height.basis }
    if ((['rx_lat', 'rx_x', 'rx_lat_lon'] as const).some((role) => columns.rankOf(role) < Infinity))
      columns.warn(
        `The UE's position and height come from ${flight.name}. Those in ${columns.table.name} are not used.`,
      )
  } else receiver = fromColumns(columns, setup)
  setup.projected ||= receiver.position.projected
  return receiver
}
