import { z } from 'zod'
import { concatenate } from '../../../common/arrays'
import { defineKernel, type WorkContext } from '../../../common/context'
import { deriveSeed } from '../../../common/random'
import { predictTrees } from '../../../common/regress/predict-trees'
import { boostWeighted, treesSchema } from '../../../common/regress/trees'
import type { Links } from '../../../world/types'
import { forClasses, type Unexplained } from '../laws/departures'
import type { Laws } from '../laws/refit-laws'
import { chunksToTrace, type MapLabels } from '../obstacles/stage'
import type { Term, TrainingSet, WeightedStage } from '../stage'
import { createLossFeatures, LOSS_WIDTH } from './features'

export const lossDesignKernel = defineKernel(
  'loss-features',
  (task: Parameters<typeof createLossFeatures>[0] & { links: Links }) => createLossFeatures(task)(task.links),
)

export const boostKernel = defineKernel('boost', boostWeighted)

const stored = z.object({
  /** Each class's departure from its law: see `createLossFeatures`. */
  loss: z.object({ los: treesSchema, nlos: treesSchema }).nullable(),
})
type Stored = z.infer<typeof stored>
const weights = z.object({ lossWeight: z.number() })

type Loss = Stored['loss']
type Earlier = Unexplained
/** `terms` are for the training links themselves. */
type Learned = { loss: Loss; terms?: Term[] }

const NAME = 'loss'

function lossTerm(loss: Loss, features: Float32Array | null, count: number): Term {
  const column = (kind: 'los' | 'nlos'): Float32Array =>
    loss && features ? predictTrees(loss[kind], { values: features, width: LOSS_WIDTH }) : new Float32Array(count)
  return { stage: NAME, losDb: column('los'), nlosDb: column('nlos'), isGain: false }
}

async function learn(set: TrainingSet & Earlier, seed: number, context: WorkContext): Promise<Learned> {
  const { links, ensemble, terrain, txDevices, rxDevices } = set
  const tasks = chunksToTrace(links).map((part) => ({ ensemble, terrain, txDevices, rxDevices, links: part }))
  const design = { values: concatenate(await context.map(lossDesignKernel, tasks)), width: LOSS_WIDTH }
  const { los, nlos } = await forClasses(set, (targetDb, weights, i) =>
    context.map(boostKernel, [{ design, targetDb, weights, seed: deriveSeed(seed, i) }]),
  )
  if (los.leaf.length + nlos.leaf.length === 0) return { loss: null }
  return { loss: { los, nlos }, terms: [...(set.terms ?? []), lossTerm({ los, nlos }, design.values, links.count)] }
}

/** How much a link loses, given what is in its way. */
export const lossStage: WeightedStage<Earlier, Learned, Stored, z.infer<typeof weights>> = {
  name: NAME,
  progress: { text: 'Fitting the losses', share: 1.5 },
  stored,
  off: { loss: null },
  weighting: {
    stored: weights,
    read: ({ lossWeight }) => (lossWeight === 0 ? null : [lossWeight]),
    write: (fitted) => ({ lossWeight: fitted?.[0] ?? 0 }),
    cost: 1,
    positive: true,
    isLocal: true,
    isPhysical: false,
  },
  async fit([first, ...others], { seed }, context) {
    const learned = await learn(first, seed, context)
    // Trees that find nothing in the first fold's own links are not tried again.
    const again = async (set: TrainingSet & Earlier): Promise<Learned> =>
      learned.loss ? learn(set, seed, context) : { loss: null }
    return { folds: [learned, ...(await Promise.all(others.map(again)))], refit: again }
  },
  predictor(channel: Stored & Laws & Pick<MapLabels, 'ensemble' | 'terrain'>) {
    const featuresOf = channel.loss && createLossFeatures(channel)
    return (links, { terms }, { obstruction }) =>
      terms.push(lossTerm(channel.loss, featuresOf && featuresOf(links, obstruction), links.count))
  },
  describe: ({ loss }) => [{ label: 'Graded loss', value: loss ? 'on' : 'off' }],
}
