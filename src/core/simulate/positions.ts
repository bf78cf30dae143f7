import { InputError } from '../common/errors'
import { createRng, type Rng } from '../common/random'
import type { Point3 } from '../world/types'
import type { City } from './city'
import { planFlight } from './flight'
import type { LosTest } from './los'
import { sampleCountOf, type Scenario } from './scenario'
import { streamSeed, type Stream } from './streams'
import { planWalk } from './walk'

/** A position and an attitude, as in `Links`. */
export interface Pose extends Point3 {
  yawDeg: number
  pitchDeg: number
  rollDeg: number
}

/** Where a relay or UE is, and where its GNSS says it is. */
export interface Station {
  actual: Pose
  logged: Pose
}

/** A UE at each of the samples. */
export type Ue = (sample: number) => Station

const MAX_TRIES = 10_000

const level = ({ x, y, z }: Point3, yawDeg: number): Pose => ({ x, y, z, yawDeg, pitchDeg: 0, rollDeg: 0 })

/** A station that faces north and knows where it is. */
export const exactStation = (position: Point3): Station => ({ actual: level(position, 0), logged: level(position, 0) })

/** Places relays and UEs in the part of the area that, at their height, is outside every building. */
export class StationPlacer {
  constructor(
    private readonly scenario: Scenario,
    private readonly city: City,
    private readonly isLos: LosTest,
  ) {}

  /** The relay at each of the survey's samples. */
  relays(): Station[] {
    const count = sampleCountOf(this.scenario)
    const { transmitter } = this.scenario
    if (transmitter === 'mast') return Array<Station>(count).fill(this.mast())
    return transmitter === 'flight' ? this.fly(count) : this.hover('relays', count, this.scenario.yawRangeDeg)
  }

  /** After a flown route, which heads every way, so do these. */
  testRelays(): Station[] {
    const { transmitter, testRelays, yawRangeDeg } = this.scenario
    if (transmitter === 'mast') return [this.mast()]
    return this.hover('testRelays', testRelays, transmitter === 'flight' ? 180 : yawRangeDeg)
  }

  /** One of the survey's UEs, for so many samples. Ask for them in order: each fix of a walk draws its GNSS error. */
  ue(index: number, samples: number): Ue {
    const { seed, ueHeightM, walkSpeedMps, sampleIntervalS } = this.scenario
    const start = this.scatter('ues', index, ueHeightM)
    if (walkSpeedMps === 0) return () => start
    const [way, noise] = (['walks', 'walkFixes'] as const).map((stream) => createRng(streamSeed(seed, stream, index)))
    const stepM = walkSpeedMps * sampleIntervalS
    const walk = planWalk(start.actual, stepM * samples, this.city.bounds, this.isLos, way)
    return (sample) => {
      const { x, y } = walk.at(stepM * sample)
      const actual = { ...start.actual, x, y }
      return { actual, logged: this.fix(actual, noise) }
    }
  }

  testUe(index: number): Ue {
    const station = this.scatter('testUes', index, this.scenario.ueHeightM)
    return () => station
  }

  private mast(): Station {
    const { minX, minY, maxX, maxY } = this.city.bounds
    const { mastXM, mastYM, relayHeightM } = this.scenario
    const site = { x: minX + (mastXM ?? (maxX - minX) / 2), y: minY + (mastYM ?? (maxY - minY) / 2), z: relayHeightM }
    if (!this.isLos(site, site))
      throw new InputError('The mast is inside a building. Move it, or raise the relay height.')
    return exactStation(site)
  }

  private fly(count: number): Station[] {
    const { seed, sampleIntervalS, clockOffsetS } = this.scenario
    const flight = planFlight(this.scenario, this.city, count * sampleIntervalS + Math.abs(clockOffsetS))
    return Array.from({ length: count }, (_, sample) => {
      const timeS = sample * sampleIntervalS
      const noise = createRng(streamSeed(seed, 'relays', sample))
      return { actual: flight(timeS), logged: this.fix(flight(timeS - clockOffsetS), noise) }
    })
  }

  private hover(stream: Stream, count: number, yawRangeDeg: number): Station[] {
    const { relayHeightM, relayHeightSpanM } = this.scenario
    return Array.from({ length: count }, (_, index) =>
      this.scatter(stream, index, relayHeightM, relayHeightSpanM, yawRangeDeg),
    )
  }

  private fix<Fixed extends Point3>(actual: Fixed, rng: Rng): Fixed {
    const { gnssErrorM } = this.scenario
    return { ...actual, x: actual.x + gnssErrorM * rng.normal(), y: actual.y + gnssErrorM * rng.normal() }
  }

  /** Evenly over the area. */
  private scatter(stream: Stream, index: number, lowestM: number, spanM = 0, yawRangeDeg = 0): Station {
    const { minX, minY, maxX, maxY } = this.city.bounds
    const rng = createRng(streamSeed(this.scenario.seed, stream, index))
    const between = (low: number, high: number): number => low + (high - low) * rng.uniform()
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const actual = { x: between(minX, maxX), y: between(minY, maxY), z: between(lowestM, lowestM + spanM) }
      if (!this.isLos(actual, actual)) continue
      const logged = this.fix(actual, rng)
      const yawDeg = (between(-yawRangeDeg, yawRangeDeg) + 360) % 360
      return { actual: level(actual, yawDeg), logged: level(logged, yawDeg) }
    }
    throw new InputError(`Buildings fill the whole area at a height of ${lowestM} m. Choose a larger area.`)
  }
}
