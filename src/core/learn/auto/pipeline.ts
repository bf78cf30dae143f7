import { allRows } from '../../common/arrays'
import { partOf, type WorkContext } from '../../common/context'
import { takeLinks } from '../../world/links'
import type { Links } from '../../world/types'
import { type LinkObservations, takeObservations } from './evidence/observations'
import { calibrateOnFolds, type HeldOutFit } from './held-out'
import type { FitInput, Stage, StageFit, TrainingSet } from './stage'
import { type Fitted, isWeighted, STAGES } from './stages'

export interface PipelineFit extends HeldOutFit {
  folds: Fitted[]
  whole: Fitted
}

const trainingSet = (links: Links, observations: LinkObservations, rows: Int32Array): TrainingSet => ({
  rows,
  links: takeLinks(links, rows),
  observations: takeObservations(observations, rows),
})

/** Reports that a stage has begun, and gives it its part of the progress. */
function begin(stage: Stage, context: WorkContext, links: string): WorkContext {
  const shareOf = (stages: readonly Stage[]): number => stages.reduce((sum, { progress }) => sum + progress.share, 0)
  const before = shareOf(STAGES.slice(0, STAGES.indexOf(stage)))
  const own = partOf(context, before / shareOf(STAGES), (before + stage.progress.share) / shareOf(STAGES))
  own.progress(0, `${stage.progress.text} ${links}`)
  return own
}

/** Fits the stages on each fold, weighs them on the folds' test links, and fits those that pay on every link. */
export async function fitStages(input: FitInput, context: WorkContext): Promise<PipelineFit> {
  const folds = input.split.folds.map(({ train }, i) => trainingSet(input.links, input.foldObservations[i], train))
  const fits: StageFit<object, object>[] = []
  for (const stage of STAGES) {
    const fit = await stage.fit(folds, input, begin(stage, partOf(context, 0, 0.62), 'without the held-out links'))
    folds.forEach((fold, i) => Object.assign(fold, fit.folds[i]))
    fits.push(fit)
  }
  context.progress(0.62, 'Checking each stage on the held-out links')
  const checked = await calibrateOnFolds(folds as Fitted[], input, context)

  const isOn = (stage: Stage): boolean =>
    !isWeighted(stage) ||
    [checked.calibration, checked.siteCalibration].some((each) => each && stage.weighting.read(each))
  const whole: TrainingSet = { rows: allRows(input.links.count), links: input.links, observations: input.observations }
  for (const [i, stage] of STAGES.entries()) {
    // A stage's weights are for terms fitted on top of all before it, so those are fitted even if they are off.
    if (!STAGES.slice(i).some(isOn)) break
    Object.assign(whole, await fits[i].refit(whole, begin(stage, partOf(context, 0.68, 1), 'with every link')))
  }
  for (const stage of STAGES) if (isWeighted(stage) && !isOn(stage)) Object.assign(whole, stage.off)
  return { ...checked, folds: folds as Fitted[], whole: whole as Fitted }
}
