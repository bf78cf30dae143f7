import { wrapDeg } from '../../world/frame-plane'
import type { Antenna } from '../../radio/types'
import { givenAntenna, hasGeometry } from '../rows/antenna'
import type { Records } from '../rows/records'
import type { Setup } from '../rows/setup'
import { createAgreement, FAIR_AGREEMENT } from './agreement'

/** Where the UEs lie along one street, some heading always half fits a wrong array. The clearest links tell it apart. */
const GOOD_AGREEMENT = 0.6

const percent = (score: number): string => `${Math.round(100 * score)} %`

export interface HeadingCheck {
  /** The heading that makes the strongest beams point at the UEs, where they don't yet. */
  headingDeg: number | null
  /** Whether the antenna is wrong at every heading. */
  misfits: boolean
}

export const NOTHING_AMISS: HeadingCheck = { headingDeg: null, misfits: false }

/** Warns where the strongest beams don't point at the UEs. */
export function checkHeading(records: Records, antenna: Antenna, setup: Setup): HeadingCheck {
  if (!hasGeometry(antenna)) return NOTHING_AMISS
  const { options, ledger } = setup
  const agreement = createAgreement(records, antenna, records.kept())
  const now = agreement.ofAll(0, 0)
  if (!agreement.isTelling || now > 0.85) return NOTHING_AMISS
  const bestOf = (turnsDeg: number[]): { turnDeg: number; score: number } =>
    turnsDeg
      .map((turnDeg) => ({ turnDeg, score: agreement.ofAll(turnDeg, 0) }))
      .reduce((a, b) => (b.score > a.score ? b : a))
  // Beams that mostly agree can be only a little off.
  const coarse = bestOf(now > 0.5 ? [-12, -6, 0, 6, 12] : Array.from({ length: 60 }, (_, i) => 6 * i))
  const best = bestOf(Array.from({ length: 11 }, (_, i) => coarse.turnDeg + i - 5))
  const fault = `The strongest beams do not point at the UEs (${percent(now)} agreement).`
  if (best.score > 0.3 && best.score > now + 0.15 && agreement.ofClearest(best.turnDeg) > GOOD_AGREEMENT) {
    const headingDeg = (wrapDeg(options.headingDeg + best.turnDeg) + 360) % 360
    ledger.warn(
      `${fault} A heading of ${Math.round(headingDeg)}° fits (${percent(best.score)}): set --heading to that.`,
    )
    return { headingDeg, misfits: false }
  }
  if (Math.max(now, agreement.ofClearest(0)) > FAIR_AGREEMENT) return NOTHING_AMISS
  ledger.warn(
    givenAntenna(setup)
      ? `${fault} No other heading fits either, so the default method learns the beams' patterns from the survey. The paper method needs the right array: check it, its mounting and the order of the beams.`
      : `These beams are not those of an 8×8 array facing down (${percent(now)} agreement), so the default method learns their patterns from the survey. Only the paper method needs the antenna described.`,
  )
  return { headingDeg: null, misfits: true }
}
