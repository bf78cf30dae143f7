import { chunkRanges, sharedArray } from '../common/arrays'
import { partOf, type WorkContext } from '../common/context'
import { linksBetween, pointAt, rangeM } from '../world/links'
import type { Building, Links, Point3 } from '../world/types'
import { beamCountOf } from '../radio/beams'
import { meanGainDb } from '../radio/law'
import type { Survey } from '../survey/types'
import { generateCity, type City } from './city'
import { createLosTest, type LosTest } from './los'
import { antennaOf, lawOf, measureKernel } from './measure'
import { StationPlacer, type Station } from './positions'
import type { Scenario } from './scenario'
import type { Stream } from './streams'

export interface Simulation {
  survey: Survey
  /** New relay and UE positions with their mean gain: no shadowing, fading, antenna or GNSS error. */
  test: Survey
  /** The test links, measured as the survey was. */
  testMeasured: Survey
  city: Building[]
}

const CHUNK_LINKS = 5000
const CHUNKS_PER_REPORT = 8

/** Every relay to every UE. */
interface Campaign {
  actual: Links
  logged: Links
  ues: number
  losTruth: Int8Array
}

function planCampaign(relays: Station[], ues: Station[], scenario: Scenario, isLos: LosTest): Campaign {
  const linksAt = (fix: 'actual' | 'logged'): Links =>
    linksBetween(
      relays.map((relay) => relay[fix]),
      ues.map((ue) => ue[fix]),
    )
  const actual = linksAt('actual')
  const logged = scenario.gnssErrorM > 0 ? linksAt('logged') : actual
  if (scenario.yawRangeDeg > 0) {
    const yawDeg = sharedArray(Float32Array, actual.count)
    relays.forEach((relay, index) => yawDeg.fill(relay.yawDeg, index * ues.length, (index + 1) * ues.length))
    actual.yawDeg = logged.yawDeg = yawDeg
  }
  const losTruth = sharedArray(Int8Array, actual.count)
  for (let link = 0; link < actual.count; link++) {
    losTruth[link] = Number(isLos(pointAt(actual.tx, link), pointAt(actual.rx, link)))
  }
  return { actual, logged, ues: ues.length, losTruth }
}

async function measure(
  { actual: links, logged, ues, losTruth }: Campaign,
  stream: Stream,
  scenario: Scenario,
  context: WorkContext,
): Promise<Omit<Survey, 'frame'>> {
  const { txPowerDbm, sensitivityDbm, frequencyGhz } = scenario
  const antenna = antennaOf(scenario)
  const beamCount = antenna ? beamCountOf(antenna) : 1
  const powerDbm = sharedArray(Float32Array, links.count * beamCount)
  const tasks = chunkRanges(links.count, CHUNK_LINKS).map((range) => ({
    scenario,
    stream,
    links,
    ues,
    losTruth,
    powerDbm,
    ...range,
  }))
  for (const { start, end } of chunkRanges(tasks.length, CHUNKS_PER_REPORT)) {
    context.progress(start / tasks.length, 'Simulating measurements')
    await context.map(measureKernel, tasks.slice(start, end))
  }
  const radio = { txPowerDbm, antenna, sensitivityDbm, frequencyGhz }
  return { ...logged, radio, beamCount, powerDbm, timeMs: null, losTruth }
}

function meanGains({ actual, losTruth }: Campaign, scenario: Scenario): Omit<Survey, 'frame'> {
  const { txPowerDbm, frequencyGhz } = scenario
  const laws = [lawOf(scenario, false), lawOf(scenario, true)]
  const powerDbm = sharedArray(Float32Array, actual.count)
  for (let link = 0; link < actual.count; link++) {
    powerDbm[link] = txPowerDbm + meanGainDb(laws[losTruth[link]], rangeM(actual, link))
  }
  const radio = { txPowerDbm, antenna: null, sensitivityDbm: null, frequencyGhz }
  return { ...actual, yawDeg: null, radio, beamCount: 1, powerDbm, timeMs: null, losTruth }
}

/**
 * Simulates a survey and its test links (paper sections II and IV-A), in the scenario's own city unless one is given.
 * `extraRelays` are flown after the scenario's own positions, and leave those links as they were.
 */
export async function simulate(
  scenario: Scenario,
  context: WorkContext,
  { frame, bounds, buildings }: City = generateCity(scenario),
  extraRelays: readonly Point3[] = [],
): Promise<Simulation> {
  context.progress(0, 'Tracing links through the city')
  const isLos = createLosTest(buildings)
  const place = new StationPlacer(scenario, bounds, isLos)
  const extra = extraRelays.map((position) => ({ actual: position, logged: position, yawDeg: 0 }))
  const relays = [...place.relays('relays', scenario.relays), ...extra]
  const train = planCampaign(relays, place.ues('ues', scenario.ues), scenario, isLos)
  const test = planCampaign(
    place.relays('testRelays', scenario.testRelays),
    place.ues('testUes', scenario.testUes),
    scenario,
    isLos,
  )
  return {
    survey: { frame, ...(await measure(train, 'links', scenario, partOf(context, 0.1, 0.95))) },
    test: { frame, ...meanGains(test, scenario) },
    testMeasured: { frame, ...(await measure(test, 'testLinks', scenario, partOf(context, 0.95, 1))) },
    city: buildings,
  }
}
