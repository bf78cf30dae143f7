import { chunkRanges, sharedArray } from '../common/arrays'
import { partOf, type WorkContext } from '../common/context'
import type { Building, Point3 } from '../world/types'
import { beamCountOf } from '../radio/beams'
import type { Survey } from '../survey/types'
import { type Campaign, planCampaigns, type Truth } from './campaign'
import { generateCity, type City } from './city'
import { measureKernel, trueGainDb } from './measure'
import { antennaOf } from './real-array'
import { type Scenario, withDefaults } from './scenario'
import type { Stream } from './streams'

export interface Simulation {
  survey: Survey
  /** New relay and UE positions with their mean gain: no shadowing, fading, antenna, GNSS error or fault. */
  test: Survey
  /** The test links, measured by the survey's radio. They stand still, so they have no drift or clock offset. */
  testMeasured: Survey
  city: Building[]
  /** What the survey's links really were, whatever it logged. */
  truth: Truth
}

const CHUNK_LINKS = 5000
const CHUNKS_PER_REPORT = 8

async function measure(
  { truth, logged, timeMs }: Campaign,
  stream: Stream,
  scenario: Scenario,
  context: WorkContext,
): Promise<Omit<Survey, 'frame'>> {
  const { txPowerDbm, sensitivityDbm, frequencyGhz } = scenario
  const antenna = antennaOf(scenario)
  const beamCount = antenna ? beamCountOf(antenna) : 1
  const powerDbm = sharedArray(Float32Array, logged.count * beamCount)
  // The UEs' names would be copied for every task.
  const unnamed = { ...truth, links: { ...truth.links, rxIds: null } }
  const tasks = chunkRanges(logged.count, CHUNK_LINKS).map((range) => ({
    scenario,
    stream,
    truth: unnamed,
    powerDbm,
    ...range,
  }))
  for (const { start, end } of chunkRanges(tasks.length, CHUNKS_PER_REPORT)) {
    context.progress(start / tasks.length, 'Simulating measurements')
    await context.map(measureKernel, tasks.slice(start, end))
  }
  const radio = { txPowerDbm, antenna, sensitivityDbm, frequencyGhz }
  return { ...logged, radio, beamCount, powerDbm, timeMs, losTruth: truth.los }
}

function meanGains({ truth }: Campaign, scenario: Scenario): Omit<Survey, 'frame'> {
  const { txPowerDbm, frequencyGhz } = scenario
  const powerDbm = sharedArray(Float32Array, truth.links.count)
  for (let link = 0; link < powerDbm.length; link++) powerDbm[link] = txPowerDbm + trueGainDb(scenario, truth, link)
  const radio = { txPowerDbm, antenna: null, sensitivityDbm: null, frequencyGhz }
  return { ...truth.links, yawDeg: null, radio, beamCount: 1, powerDbm, timeMs: null, losTruth: truth.los }
}

/**
 * Simulates a survey and its test links (paper sections II and IV-A), in the scenario's own city unless one is given.
 * `extraRelays` are flown after the scenario's own positions, and leave those links as they were.
 */
export async function simulate(
  settings: Scenario,
  context: WorkContext,
  city: City = generateCity(settings),
  extraRelays: readonly Point3[] = [],
): Promise<Simulation> {
  context.progress(0, 'Tracing links through the city')
  const scenario = withDefaults(settings)
  const { frame, buildings } = city
  const { train, test } = planCampaigns(scenario, city, extraRelays)
  return {
    survey: { frame, ...(await measure(train, 'links', scenario, partOf(context, 0.1, 0.95))) },
    test: { frame, ...meanGains(test, scenario) },
    testMeasured: { frame, ...(await measure(test, 'testLinks', scenario, partOf(context, 0.95, 1))) },
    city: buildings,
    truth: train.truth,
  }
}
