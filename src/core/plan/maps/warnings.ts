import type { FittedModel, Model } from '../../model/model'
import { NO_TX_POWER } from '../../model/no-tx-power'
import { AIRBORNE_M } from '../../radio/sites'
import { footprintBounds } from '../../world/buildings-shape'
import type { Bounds } from '../../world/types'
import { quotedList } from '../../survey/question'
import { radioOf, serversOf } from './servers'
import type { Coverage, MapRequest } from './types'

/** An older model kept no powers, but none of them was under its weakest gain. */
function weakestDbm({ network, labels, radio }: FittedModel): number | null {
  if (network) return network.weakestDbm
  const leastDb = labels?.gainDb.reduce((least, db) => (db < least ? db : least), Infinity)
  return Number.isFinite(leastDb) ? leastDb + (radio.txPowerDbm ?? 0) : null
}

/** What a reader of a map and its figures should know. */
export function mapWarnings(model: Model, request: MapRequest, bounds: Bounds, { counted }: Coverage): string[] {
  const { sites, fixed, heightM, thresholdDbm, areas, yawDeg, outdoorOnly } = request
  const { network } = model
  const warnings: string[] = []
  if (model.warnings.includes(NO_TX_POWER.fromGain))
    warnings.push(
      'The survey has no transmit power, so RSRP and coverage are for 0 dBm. Give the power, and fit again.',
    )
  const leastDbm = model.method === 'draft' ? null : weakestDbm(model)
  if (leastDbm !== null && thresholdDbm < leastDbm) {
    warnings.push(
      `The threshold of ${thresholdDbm} dBm is below what was measured: the readings end at about ${Math.round(leastDbm)} dBm. ` +
        'The survey can’t show where coverage ends, so the covered share is an extrapolation.',
    )
  }
  const serving = new Set(serversOf(model, request).map(({ place }) => place))
  const left = sites.flatMap(({ name = '' }, place) => (serving.has(place) ? [] : name))
  if (left.length > 0) warnings.push(`Left out, since the readings don’t respond to range: ${quotedList(left)}.`)

  const radios = sites.flatMap((site) => radioOf(model, fixed, site) ?? [])
  if (network && radios.length > 0) {
    const [lowM, highM] = network.heightsM
    const slackM = Math.max(AIRBORNE_M, (highM - lowM) / 4)
    const measured =
      highM - lowM < 1 ? `at ${Number(lowM.toFixed(1))}` : `from ${Math.round(lowM)} to ${Math.round(highM)}`
    if (heightM < lowM - slackM || heightM > highM + slackM)
      warnings.push(`The survey measured ${measured} m above the ground, so a map at ${heightM} m is an extrapolation.`)
    if (yawDeg !== 0 && !model.radio.antenna)
      warnings.push('The heading turns only an array of beams. To turn a site’s pattern, edit its azimuth.')
  }
  if (outdoorOnly && !counted.outdoorsBy)
    warnings.push('Indoor ground is counted too, since the model has no obstacles. Add buildings to leave it out.')
  const drawn = footprintBounds(areas)
  if (counted.areaM2 === 0)
    warnings.push('No pixel of the map is in the area to count. Draw a larger one, or count indoors too.')
  else if (drawn.minX < bounds.minX || drawn.minY < bounds.minY || drawn.maxX > bounds.maxX || drawn.maxY > bounds.maxY)
    warnings.push('Part of the area to count is off the map, and is in no figure.')
  return warnings
}
