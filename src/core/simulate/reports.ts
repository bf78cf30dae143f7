import type { Scenario } from './scenario'

type Receiver = Pick<Scenario, 'reportedBeams' | 'sensitivityDbm' | 'powerStepDb'>

/** Turns one link's true beam powers into what the receiver reports, in place. A beam left out becomes NaN. */
export function applyReporting(powerDbm: Float32Array, { reportedBeams, sensitivityDbm, powerStepDb }: Receiver): void {
  if (reportedBeams === null && sensitivityDbm === null && powerStepDb === null) return
  let room = reportedBeams ?? Infinity
  const cutDbm = room < powerDbm.length ? powerDbm.slice().sort()[powerDbm.length - room] : -Infinity
  // Beams that tie at the cut share the places that the stronger ones leave.
  for (let beam = 0; beam < powerDbm.length; beam++) if (powerDbm[beam] > cutDbm) room--
  for (let beam = 0; beam < powerDbm.length; beam++) {
    const dbm = powerDbm[beam]
    const kept = (dbm > cutDbm || (dbm === cutDbm && room-- > 0)) && dbm >= (sensitivityDbm ?? -Infinity)
    if (!kept) powerDbm[beam] = NaN
    else if (powerStepDb !== null) powerDbm[beam] = Math.round(dbm / powerStepDb) * powerStepDb
  }
}
