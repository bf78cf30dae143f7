import { plural } from '../../common/text'
import type { Records } from '../rows/records'
import type { Setup } from '../rows/setup'

/** The range of SS-RSRP (TS 38.133). */
const [LOWEST_DBM, HIGHEST_DBM] = [-156, -31]
/** Where 5G and LTE reports saturate. The halves are what the first and last report indexes are read as. */
const SATURATION_DBM = [-156.5, -156, -140.5, -140, -44, -43.5, -31, -30.5]
const CODE_GAP_DB = 20

/**
 * Phones write codes such as −164 or −24 where they have no reading. One is told from a real value by being a whole
 * number outside the range of RSRP, with no other value for 20 dB on its way there. For one power a link.
 */
export function dropPowerCodes(records: Records): void {
  const kept = records.kept()
  const powerOf = (record: number): number => records.powerDbm[record * records.powerWidth]
  const isOutside = (dbm: number): boolean => Number.isInteger(dbm) && (dbm < LOWEST_DBM || dbm > HIGHEST_DBM)
  const outside = new Set<number>()
  let [low, high] = [Infinity, -Infinity]
  for (const record of kept) {
    const dbm = powerOf(record)
    if (isOutside(dbm)) outside.add(dbm)
    else if (!Number.isNaN(dbm)) {
      low = Math.min(low, dbm)
      high = Math.max(high, dbm)
    }
  }
  if (low > high) return
  const ascending = [...outside].sort((a, b) => a - b)
  for (const dbm of ascending) if (dbm > high && dbm < high + CODE_GAP_DB) high = dbm
  for (const dbm of ascending.reverse()) if (dbm < low && dbm > low - CODE_GAP_DB) low = dbm
  for (const record of kept) {
    const dbm = powerOf(record)
    if (dbm < low || dbm > high) records.drop(record, `power of ${dbm} dBm, a code for no reading`)
  }
}

/** Warns of piles at the ends of a report's range, and of powers under the stated sensitivity. */
export function checkPowers(records: Records, { ledger, options }: Setup): void {
  const { powerDbm, powerWidth } = records
  // Counts of the values near the ends that are whole half-decibels, from −300 dBm up.
  const halves = new Int32Array(1024)
  const floorDbm = (options.sensitivityDbm ?? -Infinity) - 1
  const quietFromDbm = Math.max(floorDbm, -136)
  let underFloor = 0
  const kept = records.kept()
  for (let link = 0; link < kept.length; link++) {
    for (let i = kept[link] * powerWidth, end = i + records.beamCount; i < end; i++) {
      const dbm = powerDbm[i]
      if (!(dbm < quietFromDbm || dbm > -48)) continue
      if (Number.isInteger(2 * dbm)) halves[2 * dbm + 600]++
      if (dbm < floorDbm) underFloor++
    }
  }
  const countAt = (dbm: number): number => halves[2 * dbm + 600]
  for (const dbm of SATURATION_DBM) {
    const inward = dbm < -100 ? 1 : -1
    const neighbours = (countAt(dbm + inward) + countAt(dbm + 2 * inward) + countAt(dbm + 3 * inward)) / 3
    if (countAt(dbm) < 5 || countAt(dbm) < 3 * neighbours + 4 * Math.sqrt(neighbours) + 3) continue
    ledger.warn(
      `${plural(countAt(dbm), 'value')} are exactly ${dbm} dBm, which looks like saturation: the true powers may be ${inward > 0 ? 'lower' : 'higher'}. They are kept; --missing leaves them out.`,
    )
  }
  if (underFloor > 0) {
    ledger.warn(
      `The survey has ${plural(underFloor, 'power')} under the sensitivity of ${options.sensitivityDbm} dBm. Check --sensitivity.`,
    )
  }
}
