import { z } from 'zod'
import { thinRows } from '../../../common/arrays'
import { defineKernel } from '../../../common/context'
import { type BeamPattern, patternOf } from '../../../radio/beams'
import type { RadioSetup } from '../../../radio/types'
import type { Survey } from '../../../survey/types'
import type { MapLabels } from '../obstacles/stage'
import { patternsKernel } from '../patterns/learn-patterns'
import { layoutFor } from '../residual/field'
import type { Stage, TrainingSet } from '../stage'
import { beamMapSchema, type OutcomeBeams, type RecordLayout, type Weighing } from './beam-map'
import { averageResponse, recordLinks } from './records'
import { tuneWeighing, type WeighingTask } from './tune'

/** Of each outcome. Bounds a model's size: links × beams. */
const MOST_LEVELS = 2_500_000
const RESPONSE_LINKS = 4000
const MOST_FIXED_PLACES = 200

interface OutcomeTask extends Omit<WeighingTask, 'responseDb'> {
  survey: Survey
  gainDb: Float32Array
  rows: Int32Array
  /** Tuned here if it is absent. */
  weighing?: Weighing | null
}

export const outcomeBeamsKernel = defineKernel('outcome-beams', (task: OutcomeTask): OutcomeBeams => {
  const { survey, gainDb, layout, areClear } = task
  const rows = thinRows(task.rows, Math.floor(MOST_LEVELS / survey.beamCount))
  const links = { survey, gainDb, pattern: patternOf(survey.radio) as BeamPattern, rows }
  const response = averageResponse({ ...links, rows: thinRows(rows, RESPONSE_LINKS) })
  const weighing = task.weighing === undefined ? tuneWeighing(links, { ...task, ...response }) : task.weighing
  return { ...response, neighbours: weighing && { weighing, ...recordLinks(links, layout, areClear) } }
})

const stored = z.object({
  /** Null without per-beam powers. */
  beamMap: beamMapSchema.nullable(),
})
type Stored = z.infer<typeof stored>
/** A fold learns its own patterns, or its test links would have taught it their beams. */
type Learned = Stored & { radio: RadioSetup }

/** Which beams carry a link's power, clear or blocked. */
export const beamsStage: Stage<MapLabels, Learned, Stored> = {
  name: 'beams',
  progress: { text: 'Mapping the beams', share: 0.7 },
  stored,
  async fit([first, ...others], input, context) {
    const { survey, split } = input
    const { gainDb } = input.observations
    if (survey.beamCount === 1 || !survey.radio.antenna) {
      const none = { beamMap: null, radio: survey.radio }
      return { folds: [first, ...others].map(() => none), refit: async () => none }
    }
    const { originX, originY, spacingM } = layoutFor(input)
    const txIsFixed = split.tx.kind !== 'blocks' && split.tx.count <= MOST_FIXED_PLACES
    const layout: RecordLayout = { originX, originY, txIsFixed }
    const txGroups = split.tx.kind === 'fixed' ? null : split.tx.ofLink

    async function learn({ rows, pLos }: TrainingSet & MapLabels, tuned?: Stored['beamMap']): Promise<Learned> {
      const isHeard = (link: number): boolean => !Number.isNaN(gainDb[link])
      let { radio } = survey
      if (radio.learned && rows.length < survey.count && rows.some(isHeard)) {
        const [{ learned }] = await context.map(patternsKernel, [{ survey, rows: rows.filter(isHeard) }])
        radio = { ...radio, learned }
      }
      const tasks = (['los', 'nlos'] as const).map((kind) => ({
        ...{ survey: { ...survey, radio }, gainDb, layout, spacingM, blocks: split.blocks.ofLink, txGroups },
        areClear: kind === 'los',
        rows: rows.filter((link, i) => isHeard(link) && pLos[i] > 0.5 === (kind === 'los')),
        weighing: tuned ? (tuned[kind].neighbours?.weighing ?? null) : undefined,
      }))
      const [los, nlos] = await context.map(outcomeBeamsKernel, tasks)
      return { beamMap: { layout, los, nlos }, radio }
    }

    const tuned = await learn(first)
    return {
      folds: [tuned, ...(await Promise.all(others.map((fold) => learn(fold, tuned.beamMap))))],
      refit: (whole) => learn(whole),
    }
  },
  describe({ beamMap, radio: { learned } }) {
    if (!beamMap) return []
    const mapped = (['los', 'nlos'] as const).filter((kind) => beamMap[kind].neighbours)
    const value = mapped.length > 0 ? `on, for ${mapped.map((kind) => kind.toUpperCase()).join(' and ')} links` : 'off'
    const floorDbm = learned?.noiseFloorDbm ?? null
    return [
      { label: 'Beam patterns', value: learned ? 'learned' : 'as described' },
      ...(floorDbm === null ? [] : [{ label: 'Noise floor', value: `${floorDbm.toFixed(1).replace('-', '−')} dBm` }]),
      { label: 'Beam map', value },
    ]
  },
}
