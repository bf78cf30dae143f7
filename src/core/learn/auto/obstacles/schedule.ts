import { concatenate } from '../../../common/arrays'
import { USUAL_HEIGHT_M } from '../../../world/walls'
import { BOX_WIDTH, packBoxes, unpackBoxes } from './box'
import { Chain } from './chain'
import type { Ensemble } from './ensemble'
import type { ObstaclePrior } from './prior'
import { terrainAt } from './rays'
import type { RayLayout } from './layout'

/** What validation chooses for the chains. */
export interface ObstacleSettings {
  /** The side of a typical obstacle. */
  sizeM: number
  /** The smallest side. */
  cellM: number
  /** Scales the links' evidence against the prior. */
  trust: number
}

export interface ChainTask {
  layout: RayLayout
  weights: Float32Array
  settings: ObstacleSettings
  /** `pilot` is a short run on some of the links, to compare settings. */
  length: 'pilot' | 'full'
  /** Boxes from a chain on part of the same survey. */
  start: Float32Array | null
  seed: number
}

export type Samples = { boxes: Float32Array; outlineHeightsM: Float32Array }[]

/** How many obstacles of a size would cover about a sixth of the site. */
export const expectedCount = ({ grid }: RayLayout, sizeM: number): number =>
  Math.max(2, (grid.columns * grid.rows * grid.cellM ** 2) / (6 * sizeM ** 2))

function priorFor(layout: RayLayout, { sizeM, cellM }: ObstacleSettings): ObstaclePrior {
  return {
    side: { mean: Math.log(sizeM), sd: 0.5 },
    height: { mean: Math.log(USUAL_HEIGHT_M), sd: 0.6 },
    // Where buildings are given, boxes are only for what the file lacks.
    count: expectedCount(layout, sizeM) * (layout.known.count > 0 ? 0.05 : 1),
    leastSideM: cellM,
    leastHeightM: 2,
    mostHeightM: Math.max(60, 1.3 * layout.ceilingM),
    terrain: terrainAt(layout.grid, layout.terrain),
  }
}

const STAGES = 10
/** A chain that starts from another's boxes runs only the last stages. */
const WARM_STAGES = 2
const SAMPLES = 8
/** At full pace. */
const SWEEPS_PER_STAGE = 6
const SWEEPS_PER_SAMPLE = 5
const FIRST_LINKS = 400
/** Enough, or a thousand for each obstacle, to find every box. The chains that go on from these take in all the links. */
const MOST_SEARCH_LINKS = 300_000
const PILOT = { links: 10_000, pace: 0.4 }

/**
 * Anneals by data: with few links a box turns and slides freely, and each stage's extra links pin it further.
 * Sweeps fall with the links per obstacle, as each then costs more and has less left to find.
 */
export function runChain({ layout, weights, settings, length, start, seed }: ChainTask): Samples {
  const prior = priorFor(layout, settings)
  const chain = new Chain({ ...layout, weights, prior }, start ? unpackBoxes(start) : [], seed)
  const obstacles = expectedCount(layout, settings.sizeM)
  const all = weights.length - layout.pointCount
  const searchLinks = Math.max(MOST_SEARCH_LINKS, Math.round(1000 * obstacles))
  const last = Math.min(all, length === 'pilot' ? PILOT.links : start ? all : searchLinks)
  const first = Math.min(last, Math.max(FIRST_LINKS, Math.min(last / 8, 60 * obstacles)))
  const pace = (links: number): number =>
    (length === 'pilot' ? PILOT.pace : 1) *
    Math.min(1, Math.sqrt(4000 / links), Math.max(0.25, (50 / obstacles) ** 0.3))

  for (let stage = start ? STAGES - WARM_STAGES : 0; stage < STAGES; stage++) {
    const links = Math.round(first * (last / first) ** Math.min(1, stage / (STAGES - 2)))
    chain.use(links, settings.trust * Math.min(1, 0.5 + (0.5 * stage) / (STAGES - 3)))
    for (let sweep = 0; sweep < SWEEPS_PER_STAGE * pace(links); sweep++) chain.search()
    chain.roofs.redraw()
  }

  const samples: Samples = []
  for (let i = -1; i < SAMPLES; i++) {
    for (let sweep = 0; sweep < SWEEPS_PER_SAMPLE * pace(last); sweep++) chain.sample()
    chain.roofs.redraw()
    if (i >= 0) samples.push({ boxes: packBoxes(chain.boxes), outlineHeightsM: chain.roofs.heightsM })
  }
  return samples
}

export const toEnsemble = ({ grid, outlines }: Pick<RayLayout, 'grid' | 'outlines'>, samples: Samples): Ensemble => ({
  grid,
  boxes: concatenate(samples.map((sample) => sample.boxes)),
  boxCounts: Int32Array.from(samples, (sample) => sample.boxes.length / BOX_WIDTH),
  outlines,
  outlineHeightsM: concatenate(samples.map((sample) => sample.outlineHeightsM)),
})

/** The ensemble of a survey that shows no second class, and so no obstacle. */
export const emptyEnsemble = ({ grid }: RayLayout): Ensemble =>
  toEnsemble({ grid, outlines: [] }, [{ boxes: new Float32Array(0), outlineHeightsM: new Float32Array(0) }])
