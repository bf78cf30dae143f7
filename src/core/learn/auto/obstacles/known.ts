import { concatenate } from '../../../common/arrays'
import { drawIndex, type Rng } from '../../../common/random'
import { footprintBounds } from '../../../world/buildings-shape'
import { forCellsIn } from '../../../world/grid'
import type { Building, Terrain } from '../../../world/types'
import { baseHeightM } from '../../../world/walls'
import { RAY_WIDTH } from './box'
import { outlineEntryHeightM } from './footprint'
import type { RayIndex } from './rays'
import type { Scene } from './scene'

/** A stated height is believed but can be overruled: shares of it that the roof may take, and their probabilities. */
const STATED = {
  shares: [0, 0.3, 0.6, 0.8, 0.92, 1, 1.08, 1.25],
  priors: [0.02, 0.005, 0.005, 0.01, 0.015, 0.92, 0.015, 0.01],
}
/** Without one, the roof is anywhere about the usual height. */
const UNSTATED = {
  shares: [0, 0.25, 0.45, 0.7, 1, 1.35, 1.8, 2.6],
  priors: [0.02, 0.1, 0.16, 0.2, 0.2, 0.16, 0.1, 0.06],
}
const LEVELS = STATED.shares.length

/** Given footprints, each with a few heights that its roof may take and the rays that each would block. */
export interface KnownBuildings {
  count: number
  /** `LEVELS` per building, ascending. */
  heightsM: Float32Array
  logPriors: Float32Array
  /** Building b at level l blocks `rays` from `start[b]` to `end[b · LEVELS + l]`. */
  rays: Int32Array
  start: Int32Array
  end: Int32Array
}

/** `buildings` and `terrain` are in the rays' coordinates. */
export function priceBuildings(
  buildings: readonly Building[],
  usualHeightM: number,
  rays: Float32Array,
  index: RayIndex,
  terrain: Terrain | null = null,
): KnownBuildings {
  const heightsM = new Float32Array(buildings.length * LEVELS)
  const logPriors = new Float32Array(heightsM.length)
  const start = new Int32Array(buildings.length)
  const end = new Int32Array(heightsM.length)
  const lists = [new Int32Array(0)]
  const seenBy = new Int32Array(rays.length / RAY_WIDTH).fill(-1)
  let total = 0
  buildings.forEach((building, b) => {
    const { shares, priors } = building.heightM === null ? UNSTATED : STATED
    const baseM = baseHeightM(building, terrain)
    const levelsM = shares.map((share) => baseM + share * (building.heightM ?? usualHeightM))
    const byLevel = levelsM.map((): number[] => [])
    forCellsIn(index.grid, footprintBounds([building]), (cell) => {
      for (let entry = index.start[cell]; entry < index.start[cell + 1]; entry++) {
        const ray = index.ray[entry]
        if (index.groundM[cell] + index.floorM[entry] >= levelsM[LEVELS - 1] || seenBy[ray] === b) continue
        seenBy[ray] = b
        const entryM = outlineEntryHeightM(building.rings, rays, ray * RAY_WIDTH)
        let level = 1
        while (level < LEVELS && levelsM[level] <= entryM) level++
        if (level < LEVELS) byLevel[level].push(ray)
      }
    })
    heightsM.set(levelsM, b * LEVELS)
    logPriors.set(priors.map(Math.log), b * LEVELS)
    start[b] = total
    byLevel.forEach((list, level) => (end[b * LEVELS + level] = total += list.length))
    lists.push(Int32Array.from(byLevel.flat()))
  })
  return { count: buildings.length, heightsM, logPriors, rays: concatenate(lists), start, end }
}

/** The known buildings' part of a chain: which level each roof is at. */
export class KnownRoofs {
  private readonly levels: Uint8Array
  private readonly logWeights = new Float64Array(LEVELS)

  constructor(
    private readonly scene: Scene,
    private readonly known: KnownBuildings,
    private readonly rng: Rng,
  ) {
    this.levels = new Uint8Array(known.count).map((_, b) => {
      const logPriors = known.logPriors.subarray(b * LEVELS, (b + 1) * LEVELS)
      return logPriors.indexOf(Math.max(...logPriors))
    })
  }

  get heightsM(): Float32Array {
    return Float32Array.from(this.levels, (level, b) => this.known.heightsM[b * LEVELS + level])
  }

  /** Puts every building into a scene that has been cleared. */
  raise(): void {
    for (let b = 0; b < this.known.count; b++) this.scene.block(this.blockedBy(b))
  }

  /** A Gibbs step on each roof. */
  redraw(): void {
    const { scene, known, logWeights } = this
    const { blockers, weights } = scene
    for (let b = 0; b < known.count; b++) {
      scene.unblock(this.blockedBy(b))
      for (let level = 0, entry = known.start[b], running = 0; level < LEVELS; level++) {
        for (const end = known.end[b * LEVELS + level]; entry < end; entry++) {
          if (blockers[known.rays[entry]] === 0) running -= weights[known.rays[entry]]
        }
        logWeights[level] = running + known.logPriors[b * LEVELS + level]
      }
      this.levels[b] = drawIndex(logWeights, this.rng).index
      scene.block(this.blockedBy(b))
    }
  }

  private blockedBy(b: number): Int32Array {
    return this.known.rays.subarray(this.known.start[b], this.known.end[b * LEVELS + this.levels[b]])
  }
}
