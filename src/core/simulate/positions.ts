import { InputError } from '../common/errors'
import { createRng } from '../common/random'
import type { Bounds, Point3 } from '../world/types'
import type { LosTest } from './los'
import type { Scenario } from './scenario'
import { streamSeed, type Stream } from './streams'

/** Where a relay or UE is, and where its GNSS says it is. */
export interface Station {
  actual: Point3
  logged: Point3
  yawDeg: number
}

const MAX_TRIES = 10_000

/** Draws relays and UEs evenly over the part of the area that, at their height, is outside every building. */
export class StationPlacer {
  constructor(
    private readonly scenario: Scenario,
    private readonly bounds: Bounds,
    private readonly isLos: LosTest,
  ) {}

  relays(stream: Stream, count: number): Station[] {
    const { transmitter, relayHeightM, relayHeightSpanM } = this.scenario
    return transmitter === 'mast' ? [this.mast()] : this.scatter(stream, count, relayHeightM, relayHeightSpanM)
  }

  ues(stream: Stream, count: number): Station[] {
    return this.scatter(stream, count, this.scenario.ueHeightM, 0)
  }

  private mast(): Station {
    const { minX, minY, maxX, maxY } = this.bounds
    const { mastXM, mastYM, relayHeightM } = this.scenario
    const site = { x: minX + (mastXM ?? (maxX - minX) / 2), y: minY + (mastYM ?? (maxY - minY) / 2), z: relayHeightM }
    if (!this.isLos(site, site))
      throw new InputError('The mast is inside a building. Move it, or raise the relay height.')
    return { actual: site, logged: site, yawDeg: 0 }
  }

  private scatter(stream: Stream, count: number, lowestM: number, spanM: number): Station[] {
    const { minX, minY, maxX, maxY } = this.bounds
    const { seed, gnssErrorM, yawRangeDeg } = this.scenario
    return Array.from({ length: count }, (_, index) => {
      const rng = createRng(streamSeed(seed, stream, index))
      const between = (low: number, high: number): number => low + (high - low) * rng.uniform()
      for (let tries = 0; tries < MAX_TRIES; tries++) {
        const actual = { x: between(minX, maxX), y: between(minY, maxY), z: between(lowestM, lowestM + spanM) }
        if (!this.isLos(actual, actual)) continue
        const logged = { x: actual.x + gnssErrorM * rng.normal(), y: actual.y + gnssErrorM * rng.normal(), z: actual.z }
        return { actual, logged, yawDeg: Math.fround((between(-yawRangeDeg, yawRangeDeg) + 360) % 360) }
      }
      throw new InputError(`Buildings fill the whole area at a height of ${lowestM} m. Choose a larger area.`)
    })
  }
}
