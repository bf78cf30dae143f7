import { z } from 'zod'
import { concatenate, takeRows } from '../../../common/arrays'
import { defineKernel } from '../../../common/context'
import { clamp, logit } from '../../../common/math'
import { deriveSeed } from '../../../common/random'
import { countText } from '../../../common/text'
import { takeLinks } from '../../../world/links'
import type { Links } from '../../../world/types'
import { wallsSchema } from '../../../world/walls'
import { PATH, PATH_WIDTH, PathTracer, tracingOrder } from '../../draft/paths'
import { type Scenery, sceneryOf } from '../../draft/scenery'
import type { Classes } from '../evidence/classes'
import { forClasses, type Unexplained } from '../laws/departures'
import { GATE_WIDTH, PLAIN_GATE } from '../obstacles/gate'
import { chunksToTrace, type MapLabels } from '../obstacles/stage'
import type { Term, TrainingSet, WeightedStage } from '../stage'
import type { SiteLabels } from '../surveyed/stage'
import { fitGroundLoss, groundLossSchema, predictGroundLoss } from './regression'

export const pathsKernel = defineKernel('trace-paths', ({ scenery, links }: { scenery: Scenery; links: Links }) =>
  new PathTracer(scenery).trace(links),
)
export const groundLossKernel = defineKernel('ground-loss', fitGroundLoss)

const stored = z.object({
  /** With the obstacle stage's terrain, this is the `Scenery`. Null where neither terrain nor buildings were given. */
  ground: z.object({ walls: wallsSchema.nullable(), frequencyGhz: z.number().positive() }).nullable(),
  groundLoss: z.object({ los: groundLossSchema, nlos: groundLossSchema }).nullable(),
})
type Stored = z.infer<typeof stored>
const weights = z.object({ groundWeight: z.number() })

type Earlier = Unexplained & SiteLabels
type Learned = Stored & { terms?: Term[] }

const NAME = 'ground'
/** Where no frequency was given. It only scales the edges' losses, which the fit weighs anyway. */
const USUAL_GHZ = { withBeams: 28, without: 3.5 }
const LEAST_DOUBT = 0.002

function groundTerm(
  { los, nlos }: NonNullable<Stored['groundLoss']>,
  paths: Float32Array,
  sites: ArrayLike<number>,
  only: Classes['only'],
): Term {
  const nlosDb = predictGroundLoss(nlos, paths, sites)
  return { stage: NAME, losDb: only ? nlosDb : predictGroundLoss(los, paths, sites), nlosDb, isGain: false }
}

/** What was given, in words. */
export const groundText = ({ terrain, walls }: Scenery): string =>
  [...(terrain ? ['terrain'] : []), ...(walls ? ['buildings'] : [])].join(' and ')

/** Links of one class can't say which paths are clear, so the scenery does. */
function gateByScenery(gate: Float32Array, paths: Float32Array): Float32Array {
  for (let link = 0; link < gate.length / GATE_WIDTH; link++)
    gate[(link + 1) * GATE_WIDTH - 1] = logit(
      clamp(paths[link * PATH_WIDTH + PATH.pClear], LEAST_DOUBT, 1 - LEAST_DOUBT),
    )
  return gate
}

/** What the given terrain and buildings cost a link: the draft, corrected by the survey. */
export const groundStage: WeightedStage<Earlier, Learned, Stored, z.infer<typeof weights>> = {
  name: NAME,
  progress: { text: 'Weighing any terrain and buildings', share: 1.5 },
  stored,
  off: { groundLoss: null },
  weighting: {
    stored: weights,
    read: ({ groundWeight }) => (groundWeight === 0 ? null : [groundWeight]),
    write: (fitted) => ({ groundWeight: fitted?.[0] ?? 0 }),
    cost: 1,
    positive: true,
    isLocal: false,
    isPhysical: true,
  },
  async fit(folds, { survey, links, buildings, terrain, seed }, context) {
    if (buildings.length === 0 && !terrain) {
      const none = { ground: null, groundLoss: null }
      return { folds: folds.map(() => none), refit: async () => none }
    }
    const frequencyGhz = survey.radio.frequencyGhz ?? USUAL_GHZ[survey.beamCount > 1 ? 'withBeams' : 'without']
    const scenery = sceneryOf(buildings, terrain, frequencyGhz)
    const order = tracingOrder(links, terrain)
    const tasks = chunksToTrace(takeLinks(links, order)).map((part) => ({ scenery, links: part }))
    const traced = concatenate(await context.map(pathsKernel, tasks))
    const placeOf = new Int32Array(links.count)
    order.forEach((link, place) => (placeOf[link] = place))

    async function learn(set: TrainingSet & Earlier): Promise<Learned & Partial<MapLabels>> {
      const { sites, only } = set
      const paths = takeRows(traced, takeRows(placeOf, set.rows), PATH_WIDTH)
      const groundLoss = await forClasses(set, (targetDb, weights, i) =>
        context.map(groundLossKernel, [
          {
            paths,
            targetDb,
            weights,
            sites,
            sigmaDb: set[i === 0 ? 'nlos' : 'los'].sigmaDb,
            seed: deriveSeed(seed, 2 + i),
          },
        ]),
      )
      return {
        ground: { walls: scenery.walls, frequencyGhz },
        groundLoss,
        terms: [groundTerm(groundLoss, paths, sites, only)],
        ...(only && { mapGate: PLAIN_GATE, gate: gateByScenery(set.gate.slice(), paths) }),
      }
    }
    return { folds: await Promise.all(folds.map(learn)), refit: learn }
  },
  predictor({ ground, groundLoss, terrain, only }: Stored & Pick<MapLabels & Classes, 'terrain' | 'only'>) {
    if (!ground || !(groundLoss || only)) return () => undefined
    const tracer = new PathTracer({ ...ground, terrain })
    return (links, estimate) => {
      const paths = tracer.trace(links)
      if (groundLoss) estimate.terms.push(groundTerm(groundLoss, paths, estimate.site, only))
      if (!only) return
      gateByScenery(estimate.gate, paths)
      estimate.pClearOutside.fill(1)
    }
  },
  describe: ({ ground, groundLoss, terrain }) => [
    ...(ground?.walls ? [{ label: 'Known buildings', value: countText(ground.walls.buildings) }] : []),
    ...(ground ? [{ label: `Loss from ${groundText({ ...ground, terrain })}`, value: groundLoss ? 'on' : 'off' }] : []),
  ],
}
