import { z } from 'zod'
import { takeRows } from '../../../common/arrays'
import { defineKernel, type WorkContext } from '../../../common/context'
import { sigmoid } from '../../../common/math'
import { dot } from '../../../common/regress/linear'
import { pathLossLawSchema } from '../../../radio/schema'
import { mixtureSdDb } from '../../predictions'
import type { Classes } from '../evidence/classes'
import { devicesSchema, linkDevices } from '../evidence/devices'
import { groundStage } from '../ground/stage'
import { allDirect, expectedGainsDb, type Laws, refitLaws } from '../laws/refit-laws'
import { lawGainsDb } from '../laws/stage'
import { gateDesign, pLosWithoutMap } from '../obstacles/gate'
import type { MapLabels } from '../obstacles/stage'
import type { FitInput, Term, TrainingSet, WeightedStage } from '../stage'
import { layoutFor, type ResidualField, residualFieldSchema } from './field'
import type { Covariance } from './kriging'
import { NeighbourFinder } from './neighbours'
import { FieldReader } from './reader'
import { type FieldLayout, mergePoints, POINT, POINT_WIDTH, TERMS, writePoint } from './support'
import { drawCases, tuneCovariance, type TuningTask } from './tune-covariance'

export const casesKernel = defineKernel('covariance-cases', drawCases)
export const tuneKernel = defineKernel('tune-covariance', tuneCovariance)

/** With one law for all links, which is kriged on its own as a hedge against a map that misleads. */
const fieldSchema = residualFieldSchema.extend({
  law: pathLossLawSchema,
  txDevices: devicesSchema,
  rxDevices: devicesSchema,
})
const stored = z.object({ field: fieldSchema.nullable() })
type Stored = z.infer<typeof stored>
const weights = z.object({
  /** One for each of the `TERMS`, then one for the plain law's kriging; then the same again, added for LOS. */
  fieldWeights: z.array(z.number()).nullable(),
})

type Earlier = Classes & MapLabels & Laws & { terms?: Term[] }
type Residuals = Omit<z.infer<typeof fieldSchema>, 'covariances' | 'siteCovariances' | 'orders'>

/** What the field's values are in units of. */
const scaleDbOf = ({ los, nlos }: Laws, pLos: number): number => mixtureSdDb(pLos, 0, los.sigmaDb, nlos.sigmaDb)

const farEnd = ({ near }: FieldLayout): 'tx' | 'rx' => (near === 'tx' ? 'rx' : 'tx')

/** What the earlier stages leave of each link, merged into points. `firstOf` has a link of each point. */
function residualsOf(set: TrainingSet & Earlier, layout: FieldLayout): { residuals: Residuals; firstOf: number[] } {
  const { links, observations, terms = [] } = set
  const everyLink = set.pLos.map(() => 1)
  const {
    los: law,
    txDevices,
    rxDevices,
  } = refitLaws(links, observations, everyLink, 'los', takeRows(set.offsetDb, set.rows), allDirect(set))
  const plainDb = lawGainsDb(law, { txDevices, rxDevices }, links)
  const gainDb = expectedGainsDb(set, links, observations, set.pLos)
  const [losDb, nlosDb] = [set.los, set.nlos].map((each) => lawGainsDb(each, set, links))
  const farDevices = linkDevices(set, links)[farEnd(layout)]
  const gate = gateDesign(set)
  const raw = new Float32Array(links.count * POINT_WIDTH)
  for (let link = 0, at = 0; link < links.count; link++, at += POINT_WIDTH) {
    const pLos = sigmoid(dot(gate, link, set.mapGate))
    const gapDb = losDb[link] - nlosDb[link]
    let localDb = 0
    let groundDb = 0
    for (const term of terms) {
      const termDb = pLos * (term.losDb?.[link] ?? 0) + (1 - pLos) * (term.nlosDb?.[link] ?? 0)
      if (term.stage === groundStage.name) groundDb += termDb
      else localDb += termDb
    }
    const scaleDb = scaleDbOf(set, pLos)
    writePoint(layout, links, link, raw, at)
    raw[at + POINT.pLos] = pLos
    raw[at + POINT.device] = farDevices[link]
    raw[at + POINT.residual] = (gainDb[link] - nlosDb[link] - pLos * gapDb - groundDb - localDb) / scaleDb
    raw[at + POINT.residual + 1] =
      ((pLos - pLosWithoutMap(set.geometryGate, set.gate, link)) * gapDb + groundDb) / scaleDb
    raw[at + POINT.residual + 2] = localDb / scaleDb
    raw[at + POINT.plain] = gainDb[link] - plainDb[link]
  }
  const { firstOf, ...merged } = mergePoints(raw, layout.mergeM)
  return { residuals: { law, txDevices, rxDevices, layout, ...merged }, firstOf }
}

/** Null where neighbours tell nothing of each other. `linkOfPoint` are places in the survey. */
async function tuneCovariances(
  { layout, points }: Residuals,
  linkOfPoint: Int32Array,
  { split, seed }: FitInput,
  { atSites, hasTerms }: { atSites: boolean; hasTerms: boolean },
  context: WorkContext,
): Promise<ResidualField['covariances'] | null> {
  const far = split[farEnd(layout)]
  const groups = {
    near: takeRows(split.blocks.ofLink, linkOfPoint),
    far: linkOfPoint.map((link) => (atSites ? -1 : far.ofLink[link])),
  }
  const [cases] = await context.map(casesKernel, [{ layout, points, groups, seed }])
  const tune = (kinds: TuningTask['of'][]): Promise<(Covariance | null)[]> =>
    context.map(
      tuneKernel,
      kinds.map((of) => ({ layout, points, cases, of })),
    )
  // Trees can take all the likeness of neighbours out of their own links' residuals, and yet do worse than kriging.
  const [residual, ...tuned] = await tune(hasTerms ? ['residual', 'plain'] : ['residual'])
  const [plain] = residual && !hasTerms ? await tune(['plain']) : tuned
  const either = residual ?? plain
  return either && { residual: either, plain: plain ?? either }
}

const NAME = 'residual'
/** Neighbours that agree better than this share of the plain law's σ do so by chance. */
const ROUGHNESS_FLOOR = 0.1
/** Smooth neighbours say nothing of ground much further off than this, which is taken to be as rough as the whole survey. */
const ROUGHNESS_SPACINGS = 10

/** What similar links measured that the earlier stages missed. */
export const residualStage: WeightedStage<Earlier, Stored, Stored, z.infer<typeof weights>> = {
  name: NAME,
  progress: { text: 'Kriging the residuals', share: 1 },
  stored,
  off: { field: null },
  weighting: {
    stored: weights,
    read: ({ fieldWeights }) => fieldWeights,
    write: (fieldWeights) => ({ fieldWeights }),
    cost: 2,
    positive: false,
    isLocal: true,
    isPhysical: false,
  },
  async fit([first, ...others], input, context) {
    const layout = layoutFor(input)
    // The first fold tunes the covariance for all.
    const { residuals, firstOf } = residualsOf(first, layout)
    const tuneFor = async (atSites: boolean): Promise<ResidualField['covariances'] | null> =>
      (atSites ? input.split.sitesComeFirst : input.split.newSite)
        ? tuneCovariances(
            residuals,
            takeRows(first.rows, firstOf),
            input,
            { atSites, hasTerms: !!first.terms },
            context,
          )
        : null
    const [elsewhere, siteCovariances] = await Promise.all([tuneFor(false), tuneFor(true)])
    const covariances = elsewhere ?? siteCovariances
    function learn(set: TrainingSet & Earlier): Stored {
      if (!covariances) return { field: null }
      const own = set === first ? residuals : residualsOf(set, layout).residuals
      return { field: { ...own, covariances, siteCovariances, orders: {} } }
    }
    async function refit(whole: TrainingSet & Earlier): Promise<Stored> {
      const { field } = learn(whole)
      return { field: field && { ...field, orders: new NeighbourFinder(layout, field.points).orders } }
    }
    return { folds: [first, ...others].map(learn), refit }
  },
  predictor(channel: Stored & Laws & Pick<MapLabels, 'mapGate'>) {
    const { field } = channel
    if (!field) return () => undefined
    const reader = new FieldReader(field)
    return (links, estimate) => {
      const gate = gateDesign(estimate)
      const pLos = new Float32Array(links.count).map((_, link) => sigmoid(dot(gate, link, channel.mapGate)))
      const device = linkDevices(channel, links)[farEnd(field.layout)]
      const { terms: kriged, varianceLeft, ...read } = reader.read(links, { pLos, device, site: estimate.site })
      const plainDb = lawGainsDb(field.law, field, links)
      const [roughness, gap] = [read.roughnessDb, read.gapM]
      for (let link = 0; link < links.count; link++) {
        const scaleDb = scaleDbOf(channel, pLos[link])
        for (let term = 0; term < TERMS; term++) kriged[term][link] *= scaleDb
        plainDb[link] += read.plainDb[link]
        const nearness = 1 / (1 + (gap[link] / (ROUGHNESS_SPACINGS * field.layout.spacingM)) ** 2)
        roughness[link] = Math.log(ROUGHNESS_FLOOR + 1 + nearness * (roughness[link] / field.law.sigmaDb - 1))
        gap[link] = Math.log(field.layout.spacingM + gap[link])
      }
      for (const db of kriged) estimate.terms.push({ stage: NAME, losDb: db, nlosDb: db, isGain: false })
      estimate.terms.push({
        stage: NAME,
        losDb: plainDb,
        nlosDb: plainDb,
        isGain: true,
        varianceLeft,
        doubts: [roughness, gap],
      })
      // A clear link often owes its neighbours far less than a blocked one does, so LOS may depart from those weights.
      for (const db of kriged) estimate.terms.push({ stage: NAME, losDb: db, nlosDb: null, isGain: false })
      estimate.terms.push({ stage: NAME, losDb: plainDb, nlosDb: null, isGain: true })
    }
  },
  describe: ({ field }) => [{ label: 'Local residual', value: field ? 'on' : 'off' }],
}
