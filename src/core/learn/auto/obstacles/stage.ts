import { z } from 'zod'
import { concatenate, takeRows } from '../../../common/arrays'
import { defineKernel, type WorkContext } from '../../../common/context'
import { mean } from '../../../common/math'
import { deriveSeed } from '../../../common/random'
import { gridOver, smallestCellM } from '../../../world/grid'
import { boundsOf, chunkLinks } from '../../../world/links'
import { terrainSchema } from '../../../world/terrain-schema'
import type { Bounds, Building, GroundGrid, Links } from '../../../world/types'
import { addBuildings } from '../../draft/heights'
import type { HeightMap } from '../../types'
import type { Classes } from '../evidence/classes'
import type { Stage, TrainingSet } from '../stage'
import { chooseSettings } from './choose-settings'
import { evidenceAlong, measureCoverage, type RayCoverage, uncharted } from './coverage'
import { type Ensemble, ensembleSchema } from './ensemble'
import { fitGate, gateDesign, labelLinks, pLosWithoutMap, traceGate, writeGate } from './gate'
import { lowestRaysKernel, mapHeights } from './height-map'
import { layRays, type RayLayout, weighRays } from './layout'
import { OBSTRUCTION_WIDTH, ObstructionTracer } from './obstruction'
import { type ChainTask, emptyEnsemble, type ObstacleSettings, runChain, toEnsemble } from './schedule'

export const layoutKernel = defineKernel('lay-rays', layRays)
export const chainKernel = defineKernel('chain', runChain)
export const gateKernel = defineKernel('trace-gate', traceGate)

/** Independent chains end in different local optima, and their disagreement is much of the map's uncertainty. */
const CHAINS = 6
const MOST_HEIGHT_CELLS = 4_000_000
/** Without a cell size from the user, the height map is kept to about this many cells. */
const USUAL_HEIGHT_CELLS = 400_000

export const heightGrid = (bounds: Bounds, cellM: number): GroundGrid => gridOver(bounds, cellM, MOST_HEIGHT_CELLS)

/** Each part rebuilds the tracer's index, so the parts are few. */
export const chunksToTrace = (links: Links): Links[] => chunkLinks(links, Math.max(10_000, Math.ceil(links.count / 8)))

const stored = z.object({
  /** Log-odds of LOS with the map, as they hold on the links it was learned from: see `GATE_WIDTH`. */
  mapGate: z.array(z.number()),
  ensemble: ensembleSchema,
  /** What every link and obstacle stands on. */
  terrain: terrainSchema.nullable(),
})
type Stored = z.infer<typeof stored>

/** What the map says of the links that it was learned from. */
export interface MapLabels extends Stored {
  gate: Float32Array
  /** Given both the map and each link's own measurement. */
  pLos: Float32Array
}

/** What is the same for every training set of a survey. */
export interface Sampler {
  layout: RayLayout
  settings: ObstacleSettings
  grid: GroundGrid
  lowestRayM: Float32Array
}

type Classified = TrainingSet & Classes

/** Each set gets a chain from each of `starts`, or else its share of `CHAINS` from nothing. */
async function sample(
  sets: Classified[],
  { layout, settings, seed, starts }: Pick<ChainTask, 'layout' | 'settings' | 'seed'> & { starts?: Float32Array[] },
  context: WorkContext,
): Promise<{ ensembles: Ensemble[]; ends: Float32Array[] }> {
  if (sets[0].only) return { ensembles: sets.map(() => emptyEnsemble(layout)), ends: [] }
  const from = starts ?? Array<null>(Math.ceil(CHAINS / sets.length)).fill(null)
  const tasks = sets.flatMap(({ rows, logOdds }, set) => {
    const weights = weighRays(layout, rows, logOdds)
    const setSeed = deriveSeed(seed, starts ? 0 : 1 + set)
    return from.map((start, i): ChainTask => ({
      layout,
      weights,
      settings,
      length: 'full',
      start,
      seed: deriveSeed(setSeed, i),
    }))
  })
  const chains = await context.map(chainKernel, tasks)
  return {
    ensembles: sets.map((_, i) => toEnsemble(layout, chains.slice(i * from.length, (i + 1) * from.length).flat())),
    ends: chains.map((samples) => samples[samples.length - 1].boxes),
  }
}

async function labelWithMap(set: Classified, map: Omit<Stored, 'mapGate'>, context: WorkContext): Promise<MapLabels> {
  const tasks = chunksToTrace(set.links).map((links) => ({ ...map, links }))
  const gate = concatenate(await context.map(gateKernel, tasks))
  const logOdds = takeRows(set.logOdds, set.rows)
  const mapGate = set.only ? [...set.geometryGate, 0] : fitGate(gateDesign({ gate }), logOdds)
  return { ...map, mapGate, gate, pLos: labelLinks(gateDesign({ gate }), mapGate, logOdds) }
}

const foundText = (count: number, isBuilt: boolean): string =>
  `${count > 0 ? `about ${count}` : 'none'}${isBuilt ? ', beside the known buildings' : ''}`

/** Which obstacles would explain all the links at once. */
export const obstaclesStage: Stage<Classes, MapLabels & Sampler, Stored> = {
  name: 'obstacles',
  progress: { text: 'Finding obstacles', share: 7 },
  stored,
  async fit(folds, input, context) {
    const { links, terrain, cellM, seed } = input
    // With one class nothing is sampled, and the buildings count in the next stages alone.
    const buildings = folds[0].only ? [] : input.buildings
    const [layout] = await context.map(layoutKernel, [{ links, buildings, terrain, seed }])
    const settings = await chooseSettings(layout, folds[0], input, context)
    context.progress(0.35, 'Finding obstacles without the held-out links')
    const bounds = boundsOf(links)
    const grid = heightGrid(bounds, cellM ?? Math.max(settings.cellM, smallestCellM(bounds, USUAL_HEIGHT_CELLS)))
    const [[lowestRayM], { ensembles, ends }] = await Promise.all([
      context.map(lowestRaysKernel, [{ links, grid, terrain }]),
      sample(folds, { layout, settings, seed }, context),
    ])
    const learn = async (set: Classified, ensemble: Ensemble): Promise<MapLabels & Sampler> => ({
      ...{ layout, settings, grid, lowestRayM },
      ...(await labelWithMap(set, { ensemble, terrain }, context)),
    })
    return {
      folds: await Promise.all(folds.map((fold, i) => learn(fold, ensembles[i]))),
      refit: async (whole) =>
        learn(whole, (await sample([whole], { layout, settings, seed, starts: ends }, context)).ensembles[0]),
    }
  },
  predictor({
    ensemble,
    terrain,
    geometryGate,
    coverage,
    loss,
  }: Stored & Pick<Classes, 'geometryGate'> & { coverage?: RayCoverage; loss?: object | null }) {
    // The graded loss needs every obstacle in the way, and the gate only the first.
    const tracer = new ObstructionTracer(ensemble, Boolean(loss), terrain)
    return (links, { gate, pClearOutside, evidence }, traces) => {
      const obstruction = new Float32Array(links.count * OBSTRUCTION_WIDTH)
      if (loss) traces.obstruction = obstruction
      for (let link = 0; link < links.count; link++) {
        writeGate(tracer, links, link, gate, obstruction)
        // Ground off the map is unknown, not free: it is as likely to be clear as the survey's links of this geometry.
        const offMap = Math.fround(uncharted(tracer))
        if (offMap > 1e-6) pClearOutside[link] = pLosWithoutMap(geometryGate, gate, link) ** offMap
        if (coverage) evidence[link] = evidenceAlong(tracer, coverage)
      }
    }
  },
  describe: ({ only, ensemble: { boxCounts, outlines }, settings, grid }) => [
    { label: 'Cell size', value: `${grid.cellM} m` },
    ...(only
      ? [{ label: 'Obstacle map', value: 'off' }]
      : [
          { label: 'Obstacles found', value: foundText(Math.round(mean(boxCounts)), outlines.length > 0) },
          { label: 'Typical obstacle side', value: `${settings.sizeM} m` },
          { label: 'Prior strength', value: settings.trust < 1 ? 'strong' : 'normal' },
        ]),
  ],
}

/** The learned obstacles as a map of heights, and where the survey's links went. */
export function mapObstacles(
  fitted: Classes & MapLabels & Sampler,
  buildings: Building[],
): { heights: HeightMap; coverage: RayCoverage } {
  const heights = mapHeights(fitted.ensemble, fitted.grid, fitted.lowestRayM, fitted.terrain)
  // Where every link is blocked, nothing says where.
  if (fitted.only === 'nlos') for (const values of [heights.heightM, heights.heightSdM]) values.fill(NaN)
  if (fitted.only) addBuildings(heights, buildings, fitted.terrain)
  return { heights, coverage: measureCoverage(fitted.layout) }
}
