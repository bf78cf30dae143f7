import { indicesWhere, sharedArray, takeRows } from '../common/arrays'
import { findFloors, LEAST_READINGS } from '../learn/sites/floors'
import { findFlat, stuckReadings } from '../learn/sites/stuck'
import { linksOfSites } from '../radio/sites'
import { networkOf } from '../survey/sites/network'
import { takeSurvey } from '../survey/take'
import type { Survey } from '../survey/types'
import { boundsOf, takeLinks } from '../world/links'
import type { FittedModel } from './model'
import { createPredictor } from './predictor'

/**
 * Fits the links of the devices that work. One that reads the same at any range would flatten the laws, and shift the
 * level of every new site. The model still has a label for each of the survey's links.
 */
export async function fitWithoutStuck(
  survey: Survey,
  fitAll: (survey: Survey) => Promise<FittedModel>,
): Promise<FittedModel> {
  // Floors cost more to find, and most surveys have no suspect.
  const stuck = survey.beamCount === 1 && findFlat(survey, []).length > 0 ? findFlat(survey, findFloors(survey)) : []
  if (stuck.length === 0) return fitAll(survey)
  const { count, powerDbm } = survey
  const readingOf = stuckReadings(stuck, survey)
  const [kept, left] = [true, false].map((works) => indicesWhere(count, (link) => !readingOf(link) === works))
  if (kept.filter((link) => !Number.isNaN(powerDbm[link])).length < LEAST_READINGS) return fitAll(survey)

  const fitted = await fitAll({ ...takeSurvey(survey, kept), network: networkOf(survey) })
  const { network, labels, validation } = fitted
  const { gainDb, rsrpDbm, pLos } = createPredictor(fitted)(takeLinks(survey, left))
  const joined = (ofKept: Float32Array, ofLeft: Float32Array): Float32Array => {
    const values = sharedArray(Float32Array, count)
    kept.forEach((link, i) => (values[link] = ofKept[i]))
    left.forEach((link, i) => (values[link] = ofLeft[i]))
    return values
  }
  const measuredDb = gainDb.map((db, i) => db + powerDbm[left[i]] - rsrpDbm[i])
  return {
    ...fitted,
    links: count,
    bounds: boundsOf(survey),
    network: network && {
      ...network,
      sites: linksOfSites(network, survey).map((rows, place) => ({ ...network.sites[place], links: rows.length })),
      stuck: [...stuck, ...network.stuck],
    },
    labels: { gainDb: joined(labels.gainDb, measuredDb), omegaDb: null, pLos: joined(labels.pLos, pLos) },
    validation: { ...validation, heldOut: { ...validation.heldOut, link: takeRows(kept, validation.heldOut.link) } },
  }
}
