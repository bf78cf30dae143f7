import { defineKernel } from '../common/context'
import { powerToDb } from '../common/math'
import { createRng, deriveSeed } from '../common/random'
import { pointAt, rangeM } from '../world/links'
import type { Links } from '../world/types'
import { createBeamPattern, DEFAULT_ANTENNA } from '../radio/beams'
import { meanGainDb } from '../radio/law'
import type { Antenna, PathLossLaw } from '../radio/types'
import { createMultipath } from './multipath'
import { applyReporting } from './reports'
import type { Scenario } from './scenario'
import { createShadowingField, type ShadowingField } from './shadowing'
import { streamSeed, type Stream } from './streams'

/** The scenario's array, or null where it is one isotropic element. */
export function antennaOf(scenario: Scenario): Antenna | null {
  const { arrayColumns: columns, arrayRows: rows, element } = scenario
  const { arrayAzimuthDeg: azimuthDeg, arrayDowntiltDeg: downtiltDeg } = scenario
  if (columns * rows === 1 && element === 'isotropic') return null
  const down = azimuthDeg === 0 && downtiltDeg === 90
  return {
    kind: 'array',
    columns,
    rows,
    element,
    mounting: down ? { kind: 'down' } : { kind: 'tilted', azimuthDeg, downtiltDeg },
  }
}

/** The true law of LOS or NLOS links. */
export const lawOf = (scenario: Scenario, los: boolean): PathLossLaw =>
  los
    ? { alpha: scenario.losAlpha, betaDb: scenario.losBetaDb, sigmaDb: scenario.losSigmaDb }
    : { alpha: scenario.nlosAlpha, betaDb: scenario.nlosBetaDb, sigmaDb: scenario.nlosSigmaDb }

function fieldOf(scenario: Scenario, los: boolean): ShadowingField | null {
  const ueM = los ? scenario.losCorrelationM : scenario.nlosCorrelationM
  const seed = streamSeed(scenario.seed, 'shadowingField', Number(los))
  return ueM === null ? null : createShadowingField(seed, scenario.relayCorrelationM ?? ueM, ueM)
}

interface MeasureTask {
  scenario: Scenario
  stream: Stream
  /** The true positions: every relay to each of `ues` UEs. */
  links: Links
  ues: number
  losTruth: Int8Array
  powerDbm: Float32Array
  start: number
  end: number
}

/** Fills `powerDbm` with the RSRP of eq. (3), as the receiver reports it. */
export const measureKernel = defineKernel('simulate-measure', (task: MeasureTask) => {
  const { scenario, links, losTruth, powerDbm, ues } = task
  const pattern = createBeamPattern(antennaOf(scenario) ?? { ...DEFAULT_ANTENNA, columns: 1, rows: 1 })
  const multipath = createMultipath(scenario, pattern)
  const states = [false, true].map((los) => ({ los, law: lawOf(scenario, los), field: fieldOf(scenario, los) }))
  const { beamCount } = pattern

  for (let link = task.start; link < task.end; link++) {
    const rng = createRng(deriveSeed(streamSeed(scenario.seed, task.stream, Math.floor(link / ues)), link % ues))
    const { los, law, field } = states[losTruth[link]]
    const relay = pointAt(links.tx, link)
    const ue = pointAt(links.rx, link)
    // Drawn even where the field replaces it, so that the paths stay the same.
    const independent = rng.normal()
    const gainDb = meanGainDb(law, rangeM(links, link)) + law.sigmaDb * (field ? field(relay, ue) : independent)
    const toUe = { x: ue.x - relay.x, y: ue.y - relay.y, z: ue.z - relay.z }
    const beamGains = multipath(toUe, links.yawDeg ? links.yawDeg[link] : 0, los, rng)
    const report = powerDbm.subarray(link * beamCount, (link + 1) * beamCount)
    for (let beam = 0; beam < beamCount; beam++)
      report[beam] = scenario.txPowerDbm + gainDb + powerToDb(beamGains[beam])
    applyReporting(report, scenario)
  }
})
