import { beamsStage } from './beams/stage'
import { evidenceStage } from './evidence/stage'
import { groundStage } from './ground/stage'
import { lawsStage } from './laws/stage'
import { lossStage } from './loss/stage'
import { obstaclesStage } from './obstacles/stage'
import { residualStage } from './residual/stage'
import { siteMapsStage } from './site-maps/stage'
import type { Stage, TrainingSet, WeightedStage } from './stage'
import { surveyedStage } from './surveyed/stage'

const stages = [
  surveyedStage,
  evidenceStage,
  obstaclesStage,
  lawsStage,
  groundStage,
  beamsStage,
  lossStage,
  residualStage,
  siteMapsStage,
] as const

/** `auto`, in order. Each stage builds on those before it. */
export const STAGES: readonly Stage[] = stages

export const isWeighted = (stage: Stage): stage is WeightedStage => 'weighting' in stage
export const WEIGHTED_STAGES = STAGES.filter(isWeighted)

export type AnyStage = (typeof stages)[number]
/** The type that has the fields of every member of a union. */
export type AllOf<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never

/** A training set with all that the stages learned from it. */
export type Fitted = TrainingSet & AllOf<Awaited<ReturnType<AnyStage['fit']>>['folds'][number]>
