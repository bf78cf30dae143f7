import type { z } from 'zod'
import type { WorkContext } from '../../common/context'
import type { Survey } from '../../survey/types'
import type { Building, Links, Terrain } from '../../world/types'
import type { FitOptions, ModelBase } from '../types'
import type { SiteSplit } from '../validate/split-sites'
import type { LinkObservations } from './evidence/observations'

/** What every stage may read of the survey. It holds no truth. */
export interface FitInput extends Pick<FitOptions, 'cellM' | 'seed'> {
  /** Empty unless some are near the survey. */
  buildings: Building[]
  terrain: Terrain | null
  /** With z above the terrain's datum, as in `onTerrain`. */
  survey: Survey
  /** The survey's positions alone, which are cheaper to hand to a thread. */
  links: Links
  observations: LinkObservations
  /** The same for each fold, less its offsets: see `foldOffsetsDb`. */
  foldObservations: LinkObservations[]
  split: SiteSplit
}

/** Whether masts are mapped each from its own links. Beams show the shadows' edges, which such a map would only blur. */
export const wantsSiteMaps = ({ survey, split }: FitInput): boolean =>
  survey.beamCount === 1 && split.sites !== null && split.sitesComeFirst

/** The links that one model learns from: a fold's, or all of them. */
export interface TrainingSet {
  /** Their places in the survey. */
  rows: Int32Array
  links: Links
  observations: LinkObservations
}

/** A stage's share of some links' gain, which calibration weighs. */
export interface Term {
  stage: string
  /** Null leaves that outcome as it is. */
  losDb: Float32Array | null
  nlosDb: Float32Array | null
  /** Whether it is a whole gain, towards which the prediction moves, rather than something to add. That is NaN where it has none. */
  isGain: boolean
  /** The share of the variance that it leaves, if it knows. */
  varianceLeft?: Float32Array
  /** Signs that a link may be further off than others. Calibration finds what each adds to the spread's logarithm. */
  doubts?: Float32Array[]
}

/** What the stages so far say of some links, before calibration. */
export interface Estimate {
  /** The surveyed site that each link is at, or −1 at a new position. */
  site: Float32Array
  /** Rows of `GATE_WIDTH`, from which `p_los` is regressed. */
  gate: Float32Array
  /** The chance that the path is clear where it leaves the map. */
  pClearOutside: Float32Array
  evidence: Float32Array
  losDb: Float32Array
  nlosDb: Float32Array
  terms: Term[]
}

/** Work of one stage that a later one would otherwise do again for the same links. */
export interface Traces {
  /** Rows of `OBSTRUCTION`. */
  obstruction?: Float32Array
}

/** Adds a stage's part to an estimate. */
export type StagePredictor = (links: Links, estimate: Estimate, traces: Traces) => void

export type FieldsSchema<Fields> = z.ZodType<Fields> & { shape: z.ZodRawShape }

/** How the weights of a stage's terms are stored. Null weights turn the stage off. */
export interface Weighting<Stored = object> {
  stored: FieldsSchema<Stored>
  read(calibration: Stored): number[] | null
  write(weights: number[] | null): Stored
  /** How many times the least worthwhile gain the stage must bring on held-out links. */
  cost: number
  /** Whether its terms are right in theory, so that their weights start from 1 and need not beat chance. */
  isPhysical: boolean
  /** Whether a negative weight would be nonsense. */
  positive: boolean
  /** Whether its terms know where they are, and so count at a new position only if held-out sites show that they do. */
  isLocal: boolean
  /** The stage without which it is never on. */
  needs?: string
}

export interface StageFit<Earlier, Learned> {
  folds: Learned[]
  /** Fits every link, with the settings that the folds chose. */
  refit(whole: TrainingSet & Earlier, context: WorkContext): Promise<Learned>
}

/**
 * One step of `auto`. It reads `Earlier`, what the stages before it learned from a training set, and adds `Learned`.
 * A model keeps the fields of that which `stored` names.
 */
export interface Stage<Earlier = object, Learned = object, Stored = object> {
  name: string
  /** What the user reads while it runs, and its rough share of a fit's time. */
  progress: { text: string; share: number }
  stored: FieldsSchema<Stored>
  fit(folds: (TrainingSet & Earlier)[], input: FitInput, context: WorkContext): Promise<StageFit<Earlier, Learned>>
  /** `channel` also has what the other stages stored. */
  predictor?(channel: Stored): StagePredictor
  /** What the fit chose, for the user. */
  describe?(fitted: Earlier & Learned): ModelBase['choices']
}

/** A stage that held-out links can weigh, or turn off. */
export interface WeightedStage<Earlier = object, Learned = object, Stored = object, Weights = object> extends Stage<
  Earlier,
  Learned,
  Stored
> {
  weighting: Weighting<Weights>
  /** What is stored of it when it is off. */
  off: Partial<Stored>
}
