import { sharedArray } from '../common/arrays'
import { allocateLinks, pointAt } from '../world/links'
import { onTerrain } from '../world/terrain'
import type { Links, Point3 } from '../world/types'
import type { City } from './city'
import { cityRays } from './city-los'
import { addDrift, drawBodyLoss } from './faults'
import { exactStation, type Pose, type Station, StationPlacer, type Ue } from './positions'
import { type Bounces, traceBounces } from './reflections'
import type { Scenario } from './scenario'

/** What really happened on each link. Link `sample · ues + ue` joins the relay to one UE. */
export interface Truth {
  /** The true positions and the platform's true attitude. */
  links: Links
  /** The same with z above the terrain's datum, which gives their ranges and directions. */
  rays: Links
  ues: number
  los: Int8Array
  /** Null without wall reflections. */
  bounces: Bounces | null
  /** 1 where the link has body loss. Null without any. */
  bodyLoss: Uint8Array | null
}

/** The relay at each sample to every UE, before anything is measured. */
export interface Campaign {
  truth: Truth
  logged: Links
  timeMs: Float64Array | null
}

/** When every timed survey begins. */
const START_MS = Date.UTC(2025, 0, 1, 12)

/** Whether anything depends on the order of the samples. */
export const isTimed = ({ transmitter, walkSpeedMps, ueDriftM, bodyLossDb }: Scenario): boolean =>
  transmitter === 'flight' || walkSpeedMps > 0 || ueDriftM > 0 || bodyLossDb > 0

function put(ends: Float64Array, link: number, { x, y, z }: Point3): void {
  ends[3 * link] = x
  ends[3 * link + 1] = y
  ends[3 * link + 2] = z
}

function joinStations(
  relays: Station[],
  ues: number,
  ueOf: (index: number) => Ue,
  { transmitter, yawRangeDeg, compassErrorDeg, leanDeg }: Scenario,
): Record<keyof Station, Links> {
  const [actual, logged] = [allocateLinks(relays.length * ues), allocateLinks(relays.length * ues)]
  for (let index = 0; index < ues; index++) {
    const ueAt = ueOf(index)
    relays.forEach((relay, sample) => {
      const [ue, link] = [ueAt(sample), sample * ues + index]
      put(actual.tx, link, relay.actual)
      put(actual.rx, link, ue.actual)
      put(logged.tx, link, relay.logged)
      put(logged.rx, link, ue.logged)
    })
  }
  const withAttitude = (links: Links, fix: keyof Station, yawErrorDeg: number): Links => {
    const angles = (angleDeg: (pose: Pose) => number): Float32Array => {
      const perLink = sharedArray(Float32Array, links.count)
      relays.forEach((relay, sample) => perLink.fill(angleDeg(relay[fix]), sample * ues, (sample + 1) * ues))
      return perLink
    }
    if (transmitter === 'flight' || yawRangeDeg > 0 || compassErrorDeg !== 0)
      links.yawDeg = angles(({ yawDeg }) => (yawDeg + ((yawErrorDeg + 360) % 360)) % 360)
    if (leanDeg === 0) return links
    return { ...links, pitchDeg: angles(({ pitchDeg }) => pitchDeg), rollDeg: angles(({ rollDeg }) => rollDeg) }
  }
  return { actual: withAttitude(actual, 'actual', 0), logged: withAttitude(logged, 'logged', compassErrorDeg) }
}

/** Names each link's UE, and gives its time. */
function stamp({ truth, logged }: Campaign, sampleIntervalS: number): Campaign {
  const { ues } = truth
  const [timeMs, index] = [sharedArray(Float64Array, logged.count), sharedArray(Int32Array, logged.count)]
  for (let link = 0; link < logged.count; link++) {
    timeMs[link] = START_MS + Math.round(1000 * sampleIntervalS * Math.floor(link / ues))
    index[link] = link % ues
  }
  const rxIds = { names: Array.from({ length: ues }, (_, ue) => `ue-${ue + 1}`), index }
  return { truth: { ...truth, links: { ...truth.links, rxIds } }, logged: { ...logged, rxIds }, timeMs }
}

/** The survey's links and the test links. The test links stand still, so they have no drift, clock offset or lean. */
export function planCampaigns(
  scenario: Scenario,
  city: City,
  extraRelays: readonly Point3[],
): { train: Campaign; test: Campaign } {
  const { ues, testUes, sampleIntervalS, reflectionLossDb } = scenario
  const { roofs, isClear, isLos } = cityRays(city)
  const place = new StationPlacer(scenario, city, isLos)

  function plan(relays: Station[], ues: number, ueOf: (index: number) => Ue, isTest: boolean): Campaign {
    const { actual: links, logged } = joinStations(relays, ues, ueOf, isTest ? { ...scenario, leanDeg: 0 } : scenario)
    const { count } = links
    const rays = onTerrain(links, city.terrain ?? null)
    const los = sharedArray(Int8Array, count)
    for (let link = 0; link < count; link++) los[link] = Number(isClear(pointAt(rays.tx, link), pointAt(rays.rx, link)))
    const bounces = reflectionLossDb === null ? null : traceBounces(rays, roofs, isClear)
    const intervalS = isTest ? Infinity : sampleIntervalS
    const bodyLoss = drawBodyLoss(scenario, isTest ? 'testBodyLoss' : 'bodyLoss', { count, ues, intervalS })
    return { truth: { links, rays, ues, los, bounces, bodyLoss }, logged, timeMs: null }
  }

  const relays = [...place.relays(), ...extraRelays.map(exactStation)]
  const train = plan(relays, ues, (index) => place.ue(index, relays.length), false)
  if (scenario.ueDriftM > 0) addDrift(train.logged.rx, scenario)
  return {
    train: isTimed(scenario) ? stamp(train, sampleIntervalS) : train,
    test: plan(place.testRelays(), testUes, (index) => place.testUe(index), true),
  }
}
