import type { WorkContext } from '../common/context'
import { InputError } from '../common/errors'
import { plural } from '../common/text'
import type { Predictions, Predictor } from '../learn/predictions'
import { asRead, type LinkFloors, type SurveyFloors } from '../learn/censoring'
import { linkFloors, signalBehind } from '../learn/sites/floors'
import {
  createSiteGains,
  type FittedNetwork,
  type SiteGains,
  withoutSiteGains,
  withReaches,
} from '../learn/sites/network'
import { createRelearn, learnNetwork, siteGainsOf } from '../learn/sites/relearn'
import { createShortfallTaker } from '../learn/sites/shortfalls'
import { readAsStuck } from '../learn/sites/stuck'
import type { FitOptions, Validation } from '../learn/types'
import type { Relearn } from '../learn/validate/fold-offsets'
import { quotedList } from '../survey/question'
import { listSites } from '../survey/sites/network'
import type { Survey } from '../survey/types'
import type { FittedModel, Model } from './model'
import { terrainOf } from './terrain'

function requirePositions(survey: Survey): void {
  if (!survey.network?.sites.some(({ position }) => position === 'unknown')) return
  const names = listSites(survey).flatMap((site) =>
    site.position === 'unknown' && site.strongestDbm !== null ? site.name : [],
  )
  if (names.length === 0) return
  throw new InputError(
    `The survey has no transmitter position for ${plural(names.length, 'cell')} (${quotedList(names, 4)}). ` +
      'Add --locate-sites to estimate them, or give --tx, --sites or --flight-log. If the file has them, name the columns with --column tx_lat=HEADER and so on.',
  )
}

function withChannelGain(validation: Validation, channelDb: Float32Array): Validation {
  const { link, predictedDb, logDistanceDb, knnDb } = validation.heldOut
  const back = (gainsDb: Float32Array): Float32Array => gainsDb.map((db, i) => db + channelDb[link[i]])
  const restored = { predictedDb: back(predictedDb), logDistanceDb: back(logDistanceDb), knnDb: back(knnDb) }
  return { ...validation, heldOut: { ...validation.heldOut, ...restored } }
}

/** The receivers' floors, less what was taken from each link's reading to make the `shared` survey. */
function sharedFloors({ floors, receivers }: FittedNetwork, survey: Survey, shared: Survey): SurveyFloors | null {
  if (floors.length === 0) return null
  const less = (levelsDbm: Float32Array): Float32Array =>
    levelsDbm.map((dbm, link) => dbm - (survey.powerDbm[link] - shared.powerDbm[link] || 0))
  const [own, usual] = [survey, { ...survey, rxIds: null }].map((links): LinkFloors => {
    const asLogged = linkFloors(floors, receivers, links)
    return { ...asLogged, floorDbm: less(asLogged.floorDbm), limitDbm: less(asLogged.limitDbm) }
  })
  return { own, usual }
}

/** Takes what each site adds out of the measurements, fits what is left as if all sites were alike, and keeps both. */
export async function fitWithSites(
  survey: Survey,
  options: FitOptions,
  context: WorkContext,
  fitShared: (survey: Survey, floors: SurveyFloors | null, relearn: Relearn | null) => Promise<FittedModel>,
): Promise<FittedModel> {
  requirePositions(survey)
  const network = learnNetwork(survey, options)
  const sectors = network.sites.filter(({ sector }) => sector).length
  const gains = siteGainsOf(network, survey, options)
  const shared = gains ? withoutSiteGains(survey, gains, 'all') : survey
  const relearn = createRelearn({ survey, shared, network }, options, context)
  const model = await fitShared(shared, sharedFloors(network, survey, shared), relearn)
  return {
    ...model,
    network: withReaches(network, survey, (model.nlos ?? model.los)?.alpha ?? NaN),
    choices: [...model.choices, ...(sectors > 0 ? [{ label: 'Sector patterns', value: `${sectors} learned` }] : [])],
    ...(gains && {
      labels: { ...model.labels, gainDb: model.labels.gainDb.map((db, link) => db + gains.channelDb[link]) },
      validation: withChannelGain(model.validation, gains.channelDb),
    }),
  }
}

export function addSiteGains(predicted: Predictions, { statedDb, channelDb }: SiteGains): Predictions {
  const gain = (values: Float32Array): Float32Array => values.map((db, link) => db + channelDb[link])
  const power = (values: Float32Array): Float32Array => {
    const width = values.length / statedDb.length
    return values.map((dbm, i) => dbm + statedDb[Math.floor(i / width)] + channelDb[Math.floor(i / width)])
  }
  const { gainDb, losGainDb, nlosGainDb, rsrpDbm, losRsrpDbm, nlosRsrpDbm, sweepRsrpDbm, signalDbm } = predicted
  return {
    ...predicted,
    ...{ gainDb: gain(gainDb), losGainDb: gain(losGainDb), nlosGainDb: gain(nlosGainDb) },
    ...{ rsrpDbm: power(rsrpDbm), losRsrpDbm: power(losRsrpDbm), nlosRsrpDbm: power(nlosRsrpDbm) },
    sweepRsrpDbm: power(sweepRsrpDbm),
    ...(signalDbm && { signalDbm: power(signalDbm) }),
  }
}

/** Puts back what `fitWithSites` took out, adds the signal where it differs from what is logged, and a stuck device's reading. */
export function withSites(predict: Predictor, model: Model): Predictor {
  const { network, radio } = model
  if (!network) return predict
  const gainsOf = createSiteGains(network, radio, terrainOf(model))
  const { floors, receivers, stuck, shortfalls } = network
  const lessShortfalls = shortfalls && createShortfallTaker(shortfalls, network)
  const ofWorking: Predictor = (links, sweep) => {
    const shared = predict(links, sweep)
    const predicted = gainsOf ? addSiteGains(shared, gainsOf(links)) : shared
    if (floors.length === 0) return predicted
    return model.method === 'auto' && model.isOfSignal
      ? asRead(predicted, linkFloors(floors, receivers, links))
      : { ...predicted, ...signalBehind(floors, receivers, links, predicted) }
  }
  return (links, sweep) => {
    const asLogged = ofWorking(links, sweep)
    return readAsStuck(lessShortfalls?.(asLogged, links) ?? asLogged, stuck, links)
  }
}
