import { quantile } from '../../common/math'
import { asUnit } from '../columns/field'
import type { End } from '../columns/header'
import { NEAR_GROUND_M } from '../columns/height'
import type { Answer } from '../question'
import { spreadIndices } from '../sample'
import { type Records, RX, TX } from '../rows/records'
import type { Setup } from '../rows/setup'

/** Above any mast, so a receiver this high is not on one even where the transmitter walks. */
const HIGHEST_MAST_M = 100
const HIGHEST_FLIGHT_M = 1000

/** Warns of heights that can't be above ground. Either end may be the one on the ground. `doubted` ends have had their warning. */
export function checkHeights(records: Records, { ledger, options, heights }: Setup, doubted: Set<End>): void {
  const kept = records.kept()
  const sample = spreadIndices(kept.length, 2000).map((i) => kept[i])
  const [txM, rxM] = [TX, RX].map((end) =>
    quantile(
      Float64Array.from(sample, (record) => records.get(record, end + 2)),
      0.5,
    ),
  )
  // An autopilot's own z points down.
  const downward = (end: End, heightM: number): Answer[] =>
    heightM < -1 && heights.some((each) => each.end === end && each.word === 'z') ? [asUnit('down', `${end}_z`)] : []
  // A header that says "above ground" is believed.
  const flies = heights.some(
    ({ end, carrier, datum, word }) =>
      end === 'rx' && (carrier === 'drone' || (datum === 'ground' && word !== 'z' && options.rxOffsetM === 0)),
  )
  const high = flies ? rxM > HIGHEST_FLIGHT_M : rxM > HIGHEST_MAST_M || Math.min(txM, rxM) > NEAR_GROUND_M
  if (options.rxHeightM === null && options.rxDatum === null && !doubted.has('rx') && (high || rxM < -1)) {
    ledger.warn(
      `UE heights are about ${rxM.toFixed(0)} m, far from ground level. If they are above sea level or the ellipsoid, correct both ends with --rx-offset and --tx-offset, or set --rx-height.`,
      ...downward('rx', rxM),
    )
  } else if (options.txDatum === null && !doubted.has('tx') && (txM < -1 || txM > HIGHEST_FLIGHT_M)) {
    ledger.warn(
      `Transmitter heights are about ${txM.toFixed(0)} m. They must be above ground: correct ${options.site ? '--tx' : 'them with --tx-offset'}.`,
      ...downward('tx', txM),
    )
  }
}
