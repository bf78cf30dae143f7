import { InputError } from '../../common/errors'
import { mean } from '../../common/math'
import { wrapDeg } from '../../world/frame-plane'
import { createBeamPattern } from '../../radio/beams'
import { PlatformDirection } from '../../radio/orientation'
import type { Antenna } from '../../radio/types'
import { ImportQuestion } from '../question'
import type { BeamSpan } from '../rows/measurements'
import { FILE, PITCH, type Records, ROLL, RX, TX, YAW } from '../rows/records'
import type { Setup } from '../rows/setup'
import { spreadIndices } from '../sample'

const SAMPLE_LINKS = 300
/** With fewer links than this, agreement with a pattern says too little. */
const LEAST_LINKS = 30

/**
 * How well the strongest beams of some links point at their UEs, from 0 to 1: the mean of each one's gain toward its
 * UE, as a share of the best beam's. It is asked for a turn of the antenna, and a number for the first beam.
 */
function createAgreement(
  records: Records,
  antenna: Antenna,
  links: Int32Array,
): ((turnDeg: number, firstBeam: number) => number) | null {
  const { powerDbm, powerWidth } = records
  const pattern = createBeamPattern(antenna)
  const direction = new PlatformDirection()
  const gains = new Float64Array(pattern.beamCount)
  const picks = spreadIndices(links.length, SAMPLE_LINKS).map((i) => links[i])
  const sample = picks.flatMap((record) => {
    const powers = [...powerDbm.subarray(record * powerWidth, (record + 1) * powerWidth)]
    const strongest = powers.indexOf(Math.max(...powers.filter((dbm) => !Number.isNaN(dbm))))
    const [dx, dy, dz] = [0, 1, 2].map((axis) => records.get(record, RX + axis) - records.get(record, TX + axis))
    const [yawDeg, pitchDeg, rollDeg] = [YAW, PITCH, ROLL].map((fact) => records.get(record, fact))
    return strongest < 0 ? [] : [{ strongest, dx, dy, dz, yawDeg, pitchDeg, rollDeg }]
  })
  if (sample.length < LEAST_LINKS) return null
  return (turnDeg, firstBeam) =>
    mean(
      sample.map(({ strongest, dx, dy, dz, yawDeg, pitchDeg, rollDeg }) => {
        pattern.gains(direction.set(dx, dy, dz, yawDeg + turnDeg, pitchDeg, rollDeg), gains)
        let bestGain = Number.MIN_VALUE
        for (let beam = 0; beam < gains.length; beam++) if (gains[beam] > bestGain) bestGain = gains[beam]
        return (gains[strongest - firstBeam] ?? 0) / bestGain
      }),
    )
}

/** Finds whether each file numbers its beams from 0 or 1, and renumbers them all from 0. */
export function settleBeamNumbers(records: Records, spans: BeamSpan[], antenna: Antenna, setup: Setup): void {
  const { beamCount, powerDbm, powerWidth } = records
  const { options, ledger } = setup
  const certain = spans.map(({ low, high }, file) => {
    const first = low === 0 ? 0 : high === beamCount ? 1 : null
    if (high - low < beamCount && (first === null || (options.firstBeam ?? first) === first)) return first
    const numbering = options.firstBeam === null ? '' : ` numbered from ${options.firstBeam}`
    throw new InputError(
      `${ledger.files[file]} has beams ${low} to ${high}, which don't fit ${beamCount} beams${numbering}. Check --array and --first-beam.`,
    )
  })
  const kept = records.kept()
  const byDirection = (): number => {
    const open = kept.filter((record) => certain[records.get(record, FILE)] === null)
    const agreement = createAgreement(records, antenna, open)
    const scores = [0, 1].map((first) => agreement?.(0, first) ?? 0)
    const first = scores.findIndex((score, i) => score > 0.4 && score > 2 * scores[1 - i])
    const doubt = `No row names beam 0 or beam ${beamCount}, so the beams could be numbered from 0 or from 1.`
    if (first >= 0) {
      ledger.warn(
        `${doubt} They point at the UEs only when numbered from ${first}, which is used; --first-beam sets it.`,
      )
      return first
    }
    throw new ImportQuestion(
      doubt,
      ([0, 1] as const).map((firstBeam) => ({
        label: `from ${firstBeam}`,
        flag: `--first-beam ${firstBeam}`,
        patch: { firstBeam },
      })),
    )
  }
  const shown = new Set(certain.filter((first) => first !== null))
  let fallback = options.firstBeam ?? setup.codebook?.firstBeam ?? (shown.size === 1 ? [...shown][0] : null)
  const firstBeams = certain.map(
    (first, file) => first ?? (spans[file].low > spans[file].high ? 0 : (fallback ??= byDirection() as 0 | 1)),
  )
  for (const record of kept) {
    if (firstBeams[records.get(record, FILE)] === 0) continue
    powerDbm.copyWithin(record * powerWidth, record * powerWidth + 1, (record + 1) * powerWidth)
    powerDbm[(record + 1) * powerWidth - 1] = NaN
  }
}

/** Warns where the strongest beams don't point at the UEs, and returns the heading that makes them, if one does. */
export function checkHeading(records: Records, antenna: Antenna, { options, ledger }: Setup): number | null {
  const agreement = createAgreement(records, antenna, records.kept())
  const now = agreement?.(0, 0) ?? 1
  if (!agreement || now > 0.85) return null
  const bestOf = (turnsDeg: number[]): { turnDeg: number; score: number } =>
    turnsDeg.map((turnDeg) => ({ turnDeg, score: agreement(turnDeg, 0) })).reduce((a, b) => (b.score > a.score ? b : a))
  // Beams that mostly agree can be only a little off.
  const coarse = bestOf(now > 0.5 ? [-12, -6, 0, 6, 12] : Array.from({ length: 60 }, (_, i) => 6 * i))
  const best = bestOf(Array.from({ length: 11 }, (_, i) => coarse.turnDeg + i - 5))
  const percent = (score: number): string => `${Math.round(100 * score)} %`
  const fault = `The strongest beams do not point at the UEs (${percent(now)} agreement).`
  if (best.score > 0.3 && best.score > now + 0.15) {
    const headingDeg = (wrapDeg(options.headingDeg + best.turnDeg) + 360) % 360
    ledger.warn(
      `${fault} A heading of ${Math.round(headingDeg)}° fits (${percent(best.score)}): set --heading to that.`,
    )
    return headingDeg
  }
  if (now < 0.2)
    ledger.warn(`${fault} No other heading fits either: check the array, its mounting and the order of the beams.`)
  return null
}
