import { defineKernel } from '../common/context'
import { dbToPower, powerToDb } from '../common/math'
import { createRng, deriveSeed } from '../common/random'
import { pointAt, rangeM } from '../world/links'
import { meanGainDb } from '../radio/law'
import { PlatformDirection } from '../radio/orientation'
import type { PathLossLaw } from '../radio/types'
import type { Truth } from './campaign'
import { createMultipath } from './multipath'
import { beamOrderOf, createRealArray } from './real-array'
import { applyReporting } from './reports'
import type { Scenario } from './scenario'
import { createShadowingField, type ShadowingField } from './shadowing'
import { streamSeed, type Stream } from './streams'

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

/** The mean gain of a link's own class, without its bounces. */
const directGainDb = (scenario: Scenario, { rays, los }: Truth, link: number): number =>
  meanGainDb(lawOf(scenario, los[link] === 1), rangeM(rays, link))

/** A bounce follows the LOS law over its whole length, less the reflection loss. */
function bounceGainDb(scenario: Scenario, toImage: Float32Array, bounce: number): number {
  const lengthM = Math.hypot(toImage[3 * bounce], toImage[3 * bounce + 1], toImage[3 * bounce + 2])
  return meanGainDb(lawOf(scenario, true), Math.max(1, lengthM)) - (scenario.reflectionLossDb ?? 0)
}

/** A link's mean gain: its class's law and its bounces, summed as powers. */
export function trueGainDb(scenario: Scenario, truth: Truth, link: number): number {
  const directDb = directGainDb(scenario, truth, link)
  if (!truth.bounces) return directDb
  const { first, toImage } = truth.bounces
  let total = 1
  for (let bounce = first[link]; bounce < first[link + 1]; bounce++)
    total += dbToPower(bounceGainDb(scenario, toImage, bounce) - directDb)
  return directDb + powerToDb(total)
}

interface MeasureTask {
  scenario: Scenario
  stream: Stream
  truth: Truth
  powerDbm: Float32Array
  start: number
  end: number
}

/** Fills `powerDbm` with the RSRP of eq. (3), as the receiver reports it. */
export const measureKernel = defineKernel('simulate-measure', (task: MeasureTask) => {
  const { scenario, truth, powerDbm } = task
  const { rays: links, ues, bounces, bodyLoss } = truth
  const array = createRealArray(scenario)
  const order = beamOrderOf(scenario)
  const multipath = createMultipath(scenario, array)
  const states = [false, true].map((los) => ({ los, law: lawOf(scenario, los), field: fieldOf(scenario, los) }))
  const direction = new PlatformDirection()
  const { beamCount } = array

  for (let link = task.start; link < task.end; link++) {
    const rng = createRng(deriveSeed(streamSeed(scenario.seed, task.stream, Math.floor(link / ues)), link % ues))
    const { los, law, field } = states[truth.los[link]]
    const relay = pointAt(links.tx, link)
    const ue = pointAt(links.rx, link)
    // Drawn even where the field replaces it, so that the paths stay the same.
    const independent = rng.normal()
    const directDb = directGainDb(scenario, truth, link)
    const bodyLossDb = bodyLoss?.[link] ? scenario.bodyLossDb : 0
    const gainDb = directDb + law.sigmaDb * (field ? field(relay, ue) : independent) - bodyLossDb
    const toUe = { x: ue.x - relay.x, y: ue.y - relay.y, z: ue.z - relay.z }
    const attitude = {
      yawDeg: links.yawDeg?.[link] ?? 0,
      pitchDeg: links.pitchDeg?.[link] ?? 0,
      rollDeg: links.rollDeg?.[link] ?? 0,
    }
    const beamGains = multipath(toUe, attitude, los, rng)
    if (bounces) {
      // Relative to the direct paths, so that the link has one shadowing and scatters about `trueGainDb`.
      const { first, toImage } = bounces
      for (let bounce = first[link]; bounce < first[link + 1]; bounce++) {
        direction.from(links, link, toImage[3 * bounce], toImage[3 * bounce + 1], toImage[3 * bounce + 2])
        array.addGains(direction, dbToPower(bounceGainDb(scenario, toImage, bounce) - directDb), beamGains)
      }
    }
    const levelDbm = scenario.txPowerDbm + gainDb
    const floor = scenario.noiseFloorDbm === null ? 0 : dbToPower(scenario.noiseFloorDbm - levelDbm)
    const report = powerDbm.subarray(link * beamCount, (link + 1) * beamCount)
    for (let beam = 0; beam < beamCount; beam++) report[beam] = levelDbm + powerToDb(beamGains[order[beam]] + floor)
    applyReporting(report, scenario)
  }
})
