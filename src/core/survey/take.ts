import { takeRows } from '../common/arrays'
import { takeLinks } from '../world/links'
import type { Survey } from './types'

/** Some of a survey's links, in the order given, with all that was logged of each. */
export function takeSurvey(survey: Survey, rows: ArrayLike<number>): Survey {
  const { beamCount, powerDbm, timeMs, losTruth } = survey
  return {
    ...survey,
    ...takeLinks(survey, rows),
    powerDbm: takeRows(powerDbm, rows, beamCount),
    timeMs: timeMs && takeRows(timeMs, rows),
    losTruth: losTruth && takeRows(losTruth, rows),
  }
}
