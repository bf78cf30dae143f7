import { plural } from '../../common/text'
import type { Records } from '../rows/records'
import type { Setup } from '../rows/setup'
import { spreadIndices } from '../sample'

/** The range of SS-RSRP (TS 38.133). */
const [LOWEST_DBM, HIGHEST_DBM] = [-156, -31]
/** Where 5G and LTE reports saturate. The halves are what the first and last report indexes are read as. */
const SATURATION_DBM = [-156.5, -156, -140.5, -140, -44, -43.5, -31, -30.5]
const CODE_GAP_DB = 20

export const mayBeCode = (dbm: number): boolean => (dbm < LOWEST_DBM || dbm > HIGHEST_DBM) && Number.isInteger(dbm)
export const isCodeReason = (reason: string): boolean => reason.endsWith('a code for no reading')

/** What some powers span within the range of RSRP, and the whole numbers among them that lie outside it. */
export class PowerSpan {
  private count = 0
  private low = Infinity
  private high = -Infinity
  private readonly outside = new Set<number>()

  add(dbm: number): void {
    this.count++
    if (mayBeCode(dbm)) this.outside.add(dbm)
    else {
      if (dbm < this.low) this.low = dbm
      if (dbm > this.high) this.high = dbm
    }
  }

  /** Those outside that no other value comes within 20 dB of on its way there, among these powers and any `others`. */
  codes(others = new PowerSpan()): number[] {
    let [low, high] = [Math.min(this.low, others.low), Math.max(this.high, others.high)]
    const ascending = [...new Set([...this.outside, ...others.outside])].sort((a, b) => a - b)
    // With no reading at all, one number throughout is a code, and many are another quantity.
    if (low > high) return ascending.length <= 2 && this.count >= 3 * ascending.length ? ascending : []
    for (const dbm of ascending) if (dbm > high && dbm < high + CODE_GAP_DB) high = dbm
    for (const dbm of ascending.reverse()) if (dbm < low && dbm > low - CODE_GAP_DB) low = dbm
    return ascending.filter((dbm) => dbm < low || dbm > high)
  }
}

/**
 * Phones write codes such as −164 or −24 where they have no reading. They are judged among the selected rows, and among
 * all rows of the files, where a selection may hold nothing else. For one power a link.
 */
export function dropPowerCodes(records: Records, { unselected }: Setup): void {
  const kept = records.kept()
  const powerOf = (record: number): number => records.powerDbm[record * records.powerWidth]
  const span = new PowerSpan()
  for (const record of kept) span.add(powerOf(record))
  const codes = new Set([...span.codes(), ...span.codes(unselected)])
  if (codes.size === 0) return
  for (const record of kept) {
    const dbm = powerOf(record)
    if (codes.has(dbm)) records.drop(record, `power of ${dbm} dBm, a code for no reading`)
  }
}

/** Warns of powers that can't be the RSRP of a survey: outside its range, or all the same. */
function checkRange(records: Records, { ledger }: Setup): void {
  const { powerDbm, powerWidth, beamCount } = records
  const kept = records.kept()
  const strongest = Array.from(spreadIndices(kept.length, 1000), (i) =>
    powerDbm
      .subarray(kept[i] * powerWidth, kept[i] * powerWidth + beamCount)
      .reduce((most, dbm) => (dbm > most ? dbm : most), -Infinity),
  ).filter(Number.isFinite)
  const [low, high] = [Math.min(...strongest), Math.max(...strongest)]
  const range = `${Math.round(low)} to ${Math.round(high)} dBm`
  const share = (test: (dbm: number) => boolean): number => strongest.filter(test).length / strongest.length
  const [above, below] = [share((dbm) => dbm > HIGHEST_DBM), share((dbm) => dbm < LOWEST_DBM - 1)]
  // The strongest of an array's beams may well be that strong close by, on a scanner's own scale.
  if (above > (beamCount > 1 ? 0.99 : 0.5) || below > 0.5) {
    const end = below > 0.5 ? `below ${LOWEST_DBM} dBm, the bottom` : `above ${HIGHEST_DBM} dBm, the top`
    ledger.warn(
      `${Math.max(above, below) === 1 ? 'Every value is' : 'Most values are'} ${end} of the RSRP range (${range}). Check the column of the power and its unit${low >= -43 && high <= 0 ? ': RSRQ has such values' : ''}.`,
    )
  } else if (low === high && strongest.length >= 10) {
    ledger.warn(`Every power is ${low} dBm, so there is nothing to learn from them. Check the column and any filter.`)
  }
}

/** Warns of piles at the ends of a report's range, and of powers under the stated sensitivity. */
export function checkPowers(records: Records, setup: Setup): void {
  const { ledger, options } = setup
  checkRange(records, setup)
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
      `${plural(countAt(dbm), 'value')} are exactly ${dbm} dBm, which looks like saturation: the true powers may be ${inward > 0 ? 'lower' : 'higher'}. They are kept.`,
      { label: 'leave them out', flag: `--missing ${dbm}`, patch: { missingValues: [...options.missingValues, dbm] } },
    )
  }
  if (underFloor > 0) {
    ledger.warn(
      `The survey has ${plural(underFloor, 'power')} under the sensitivity of ${options.sensitivityDbm} dBm. Check --sensitivity.`,
    )
  }
}
