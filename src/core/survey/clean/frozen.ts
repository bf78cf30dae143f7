import { plural } from '../../common/text'
import type { Ledger } from '../rows/ledger'
import { type Records, RX, RX_ID, TIME, TX } from '../rows/records'

const LEAST_SAMPLES = 10
const LEAST_MS = 20_000

interface Stay {
  first: number
  last: number
  samples: number
}

/** The runs of one UE's records in which the `ends` keep exactly the same position. */
function staysOf(records: Records, ends: number[]): Stay[] {
  const stays: Stay[] = []
  const current = new Map<number, Stay>()
  for (const record of records.kept()) {
    const stay = current.get(records.get(record, RX_ID))
    const same = (fact: number): boolean =>
      stay !== undefined && records.get(record, fact) === records.get(stay.last, fact)
    if (stay && ends.every((end) => same(end) && same(end + 1))) {
      stay.samples += Number(!same(TIME))
      stay.last = record
    } else current.set(records.get(record, RX_ID), stays[stays.push({ first: record, last: record, samples: 1 }) - 1])
  }
  return stays
}

/**
 * Warns where a fix stays the same to the last digit while time runs on. A UE that stands still under a moving UAV
 * does that too, so it counts only if the UE otherwise moves, or if the transmitter is still as well.
 */
export function checkFrozenFixes(records: Records, ledger: Ledger): void {
  if (!records.hasAny(TIME, NaN)) return
  const durationMs = ({ first, last }: Stay): number => Math.abs(records.get(last, TIME) - records.get(first, TIME))
  const isLong = (stay: Stay): boolean => stay.samples >= LEAST_SAMPLES && durationMs(stay) >= LEAST_MS
  const ue = staysOf(records, [RX])
  const moves = 2 * ue.filter(({ samples }) => samples < LEAST_SAMPLES).length > ue.length
  const frozen = (moves ? ue : staysOf(records, [RX, TX])).filter(isLong)
  if (frozen.length === 0) return
  const longest = frozen.reduce((a, b) => (durationMs(b) > durationMs(a) ? b : a))
  ledger.warn(
    `The position is frozen while time runs on in ${plural(frozen.length, 'place')}, for up to ${Math.round(durationMs(longest) / 1000)} s (from ${records.placeOf(longest.first)}). Unless the UE stood still there, its GNSS had lost its fix.`,
  )
}
