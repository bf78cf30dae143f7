import { chunkRanges, indicesWhere, joinColumns, sharedArray, takeRows } from '../common/arrays'
import { defineKernel, type WorkContext } from '../common/context'
import { createRng, deriveSeed } from '../common/random'
import { type Classes, lessOffsets } from '../evidence/classes'
import { type Observations, takeObservations } from '../evidence/observations'
import { takeLinks } from '../geo/links'
import type { Links } from '../geo/types'
import type { Ensemble } from '../obstacles/ensemble'
import type { Design } from '../regress/linear'
import { boostTrees } from '../regress/trees'
import type { Channel } from './channel'
import { createTracers, gateDesign, linkDevices, lossDesign, traceLinks } from './features'
import { type FieldPlan, learnField } from './learn-field'
import { departureDb, fitGate, labelLinks, refitLaws } from './refit-laws'

export const traceKernel = defineKernel(
  'trace',
  ({ ensemble, links, graded }: { ensemble: Ensemble; links: Links; graded: boolean }) =>
    traceLinks(createTracers(ensemble, graded), links, null),
)

const MOST_BOOSTED_LINKS = 80_000

interface BoostTask {
  design: Design
  targetDb: Float32Array
  weights: Float32Array
  seed: number
}

export const boostKernel = defineKernel('boost', ({ design, targetDb, weights, seed }: BoostTask) => {
  const rows = indicesWhere(weights.length, (row) => weights[row] > 0.02)
  const rng = createRng(seed)
  return boostTrees(
    design,
    rows.filter(() => rng.uniform() * rows.length < MOST_BOOSTED_LINKS),
    targetDb,
    weights,
    seed,
  )
})

/** Which of the later stages to fit. */
export interface Stages {
  loss: boolean
  field: FieldPlan | null
}

export interface Lesson {
  links: Links
  seen: Observations
  /** The links to learn from. */
  rows: Int32Array
  classes: Classes
  ensemble: Ensemble
  stages: Stages
  seed: number
}

/** Stages 3 and 4 on top of the classes and the map. `pLos` labels the links in `rows`. */
export async function learnChannel(
  lesson: Lesson,
  context: WorkContext,
): Promise<{ channel: Channel; pLos: Float32Array }> {
  const { rows, classes, ensemble, stages, seed } = lesson
  const { only, geometryGate } = classes
  const links = takeLinks(lesson.links, rows)
  const seen = takeObservations(lesson.seen, rows)
  const chunks = chunkRanges(rows.length, Math.max(10_000, Math.ceil(rows.length / 8)))
  const traceTasks = chunks.map(({ start, end }) => ({
    ensemble,
    links: takeLinks(lesson.links, rows.subarray(start, end)),
    graded: stages.loss,
  }))
  const traces = joinColumns(await context.map(traceKernel, traceTasks))

  const logOdds = takeRows(classes.logOdds, rows)
  const mapGate = only ? [...geometryGate, 0] : fitGate(gateDesign(traces), logOdds)
  const pLos = labelLinks(gateDesign(traces), mapGate, logOdds)
  const offsetDb = takeRows(classes.offsetDb, rows)
  const laws = refitLaws(links, seen, pLos, only, offsetDb)
  const channel: Channel = { only, geometryGate, mapGate, ...laws, ensemble, loss: null, field: null }

  const devices = linkDevices(channel, links)
  const levelled = lessOffsets(seen, devices.gainDb)
  const column = (valueOf: (link: number) => number): Float32Array => {
    const values = sharedArray(Float32Array, rows.length)
    for (let link = 0; link < rows.length; link++) values[link] = valueOf(link)
    return values
  }
  if (stages.loss) {
    const design = lossDesign(links, traces, devices, ensemble)
    const [nlos, los] = await context.map(
      boostKernel,
      (['nlos', 'los'] as const).map((kind, i) => ({
        design,
        targetDb: column((link) => departureDb(laws[kind], levelled, link)),
        weights: column((link) => (kind === 'los' ? pLos[link] : 1 - pLos[link])),
        seed: deriveSeed(seed, i),
      })),
    )
    if (los.leaf.length + nlos.leaf.length > 0) channel.loss = { los, nlos }
  }
  if (stages.field) {
    const gainDb = column((link) => expectedGainDb(laws, levelled, pLos[link], link) + devices.gainDb[link])
    const {
      los: law,
      txDevices,
      rxDevices,
    } = refitLaws(
      links,
      seen,
      pLos.map(() => 1),
      'los',
      offsetDb,
    )
    const plain = { law, txDevices, rxDevices }
    channel.field = await learnField({ channel, plain, links, traces, gainDb }, stages.field, seed, context)
  }
  return { channel, pLos }
}

/** The measured gain or, where nothing was heard, what it is expected to have been. */
export function expectedGainDb(
  { los, nlos }: Pick<Channel, 'los' | 'nlos'>,
  seen: Observations,
  pLos: number,
  link: number,
): number {
  const gainDb = (law: Channel['los']): number =>
    law.betaDb - law.alpha * seen.logRangeDb[link] + departureDb(law, seen, link)
  return pLos * gainDb(los) + (1 - pLos) * gainDb(nlos)
}
