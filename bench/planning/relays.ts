import type { WorkContext } from '../../src/core/common/context'
import { mean, powerToDb } from '../../src/core/common/math'
import type { Model } from '../../src/core/model/model'
import { groundDistanceM } from '../../src/core/plan/distance'
import { placeRelay } from '../../src/core/plan/place'
import { placeRequestSchema, usualScoreFor } from '../../src/core/plan/types'
import { PlatformDirection } from '../../src/core/radio/orientation'
import { createRealArray } from '../../src/core/simulate/real-array'
import type { Scenario } from '../../src/core/simulate/scenario'
import { allocateLinks } from '../../src/core/world/links'
import type { Point3 } from '../../src/core/world/types'
import { ALTITUDE_M, BASE_HEIGHT_M, positionsOver, trueCityOf } from './placement'

/** Shares of the UEs that are served in the true city, from one base. */
export interface Served {
  baseAlone: number
  placed: number
  /** Each relay in turn where it serves most in the true city, on a 2 m grid. */
  greedy: number
  /** What `place` expected of its own relays. */
  expected: number
}

export interface RelayTask {
  bases: number
  relays: number
  ues: number
  thresholdDbm: number
}

/** A hop holds where its true mean gain, with the transmit power and the best beam's gain, reaches the threshold. */
export async function servedShares(
  scenario: Scenario,
  model: Model,
  { bases, relays, ues: count, thresholdDbm }: RelayTask,
  context: WorkContext,
): Promise<Served[]> {
  const { bounds, outdoors, trueGainDb } = trueCityOf(scenario, 2)
  const [array, direction, level] = [createRealArray(scenario), new PlatformDirection(), allocateLinks(1)]
  const beams = new Float64Array(array.beamCount)
  function holds(tx: Point3, rx: Point3): boolean {
    direction.from(level, 0, rx.x - tx.x, rx.y - tx.y, rx.z - tx.z)
    array.addGains(direction, 1, beams.fill(0))
    return scenario.txPowerDbm + trueGainDb(tx, rx) + powerToDb(Math.max(...beams)) >= thresholdDbm
  }
  const grid = positionsOver(bounds, 2)
  const results: Served[] = []
  while (results.length < bases) {
    const base = outdoors(BASE_HEIGHT_M)
    const ues = Array.from({ length: count }, () => outdoors(scenario.ueHeightM))
    const direct = ues.map((ue) => holds(base, ue))
    const reach = (relay: Point3): boolean[] => (holds(relay, base) ? ues.map((ue) => holds(relay, ue)) : direct)
    const shareWith = (reached: boolean[][]): number =>
      mean(direct.map((served, ue) => Number(served || reached.some((each) => each[ue]))))

    const altitudes = { minAltitudeM: ALTITUDE_M, maxAltitudeM: ALTITUDE_M }
    const score = usualScoreFor(relays)
    const request = placeRequestSchema.parse({ base, ues, relays, score, thresholdDbm, ...altitudes })
    const [best] = (await placeRelay(model, null, request, context)).candidates

    const options = grid.map((position) => ({ position, reached: reach(position) }))
    const greedy: typeof options = []
    while (greedy.length < relays) {
      const taken = greedy.map(({ reached }) => reached)
      const free = options.filter(({ position }) =>
        greedy.every((other) => groundDistanceM(other.position, position) >= request.separationM),
      )
      const shares = free.map(({ reached }) => shareWith([...taken, reached]))
      greedy.push(free[shares.indexOf(Math.max(...shares))])
    }
    results.push({
      baseAlone: shareWith([]),
      placed: shareWith(best.relays.map(reach)),
      greedy: shareWith(greedy.map(({ reached }) => reached)),
      expected: best.servedShare,
    })
  }
  return results
}
