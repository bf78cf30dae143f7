import { momentsOf } from './classify/e-step'
import { observationsAt } from './classify/mixture'
import { fitLaw } from './classify/m-step'
import { mean } from '../../common/math'
import { countText } from '../../common/text'
import type { FitOptions } from '../types'
import type { Survey } from '../../survey/types'
import type { ClassifiedSurvey } from './blockage/train'

/** Whether two classes earn their extra parameters (five at most) over one law, by the Bayesian information criterion. */
function needsTwoClasses({ data, heard, classes }: ClassifiedSurvey): boolean {
  const { sigmaDb } = fitLaw(momentsOf(observationsAt(data, heard)), classes.los)
  const oneLaw = -heard.length * (Math.log(sigmaDb * Math.sqrt(2 * Math.PI)) + 0.5)
  return classes.logLikelihood - oneLaw > 2.5 * Math.log(heard.length)
}

/** What a user must know to read a fit of the published method. */
export function paperWarnings(survey: Survey, options: FitOptions, classified: ClassifiedSurvey): string[] {
  const { data, heard, classes } = classified
  const { los, nlos, stop } = classes
  const warnings: string[] = []
  if (options.method === 'paper' && !data.omegaDb) {
    warnings.push('The survey has no per-beam powers, so the conventional prior was used in place of the beam ratio.')
  }
  if (heard.length < survey.count) {
    warnings.push(
      `${countText(survey.count - heard.length)} links heard nothing. The ${options.method} method can’t use them, ` +
        'so it overrates weak links. The auto method does use them.',
    )
  }
  if (options.buildings) {
    warnings.push(`Known buildings are not used by the ${options.method} method; the auto method uses them.`)
  }
  if (options.terrain) {
    warnings.push(
      `The ${options.method} method takes the ground as flat, so the terrain is not in its model; the auto method uses it.`,
    )
  }
  const losAdvantageDb = los.betaDb - nlos.betaDb - (los.alpha - nlos.alpha) * mean(data.logRangeDb)
  if (!needsTwoClasses(classified)) {
    warnings.push(
      'One law explains these gains as well as two, so the links may be all LOS or all NLOS. ' +
        'This method always makes two classes, and its labels and map may mean nothing: try the auto method.',
    )
  } else if (losAdvantageDb < 0) {
    warnings.push(
      `The class taken as LOS, because its α (${los.alpha.toFixed(2)}) is nearer 2, is the weaker one by ` +
        `${(-losAdvantageDb).toFixed(1)} dB at a typical range. The labels and the map are probably inverted: try the auto method.`,
    )
  }
  if (stop === 'iteration-limit') {
    warnings.push('EM stopped at its iteration limit before converging, so the laws are approximate.')
  }
  return warnings
}
