import { mean } from '../../common/math'
import { createBeamPattern } from '../../radio/beams'
import { PlatformDirection } from '../../radio/orientation'
import type { Antenna } from '../../radio/types'
import { PITCH, type Records, ROLL, RX, TX, YAW } from '../rows/records'
import { spreadIndices } from '../sample'

const SAMPLE_LINKS = 300
/** With fewer links than this, agreement with a pattern says too little. */
const LEAST_LINKS = 30
/** An antenna that is right scores more than this, even where many links are blocked. */
export const FAIR_AGREEMENT = 0.4

/**
 * How well the strongest beams of some links point at their UEs, from 0 to 1: the mean of each one's gain toward its
 * UE, as a share of the best beam's. It is asked for a turn of the antenna, and a number for the first beam.
 */
export interface Agreement {
  /** Whether there are links enough for it to say much. */
  isTelling: boolean
  ofAll(turnDeg: number, firstBeam: number): number
  /** Of the third that are strongest for their range. They are mostly clear, so the right antenna scores near 1. */
  ofClearest(turnDeg: number): number
}

export function createAgreement(records: Records, antenna: Antenna, links: Int32Array): Agreement {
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
    const atOneMetreDbm = powers[strongest] + 20 * Math.log10(Math.hypot(dx, dy, dz))
    return strongest < 0 ? [] : [{ strongest, atOneMetreDbm, dx, dy, dz, yawDeg, pitchDeg, rollDeg }]
  })
  const clearest = [...sample].sort((a, b) => b.atOneMetreDbm - a.atOneMetreDbm).slice(0, sample.length / 3)
  const score = (some: typeof sample, turnDeg: number, firstBeam: number): number =>
    mean(
      some.map(({ strongest, dx, dy, dz, yawDeg, pitchDeg, rollDeg }) => {
        pattern.gains(direction.set(dx, dy, dz, yawDeg + turnDeg, pitchDeg, rollDeg), gains)
        let bestGain = Number.MIN_VALUE
        for (let beam = 0; beam < gains.length; beam++) if (gains[beam] > bestGain) bestGain = gains[beam]
        return (gains[strongest - firstBeam] ?? 0) / bestGain
      }),
    )
  return {
    isTelling: sample.length >= LEAST_LINKS,
    ofAll: (turnDeg, firstBeam) => score(sample, turnDeg, firstBeam),
    ofClearest: (turnDeg) => score(clearest, turnDeg, 0),
  }
}
