import { z } from 'zod'
import { mean, quantile } from '../../common/math'
import type { Survey } from '../../survey/types'
import type { Links } from '../../world/types'
import type { Predictions } from '../predictions'
import { type Floor, heardByDevice, LEAST_READINGS, rangeResponse } from './floors'
import { linkPowersDbm } from './readings'

/** A device whose readings don't respond to range. `reason` follows its name in a sentence. */
export const stuckDeviceSchema = z.object({
  end: z.enum(['tx', 'rx']),
  name: z.string(),
  reason: z.string(),
  /** What it reads anywhere. Set only where its links were left out of the fit. */
  reading: z.object({ dbm: z.number(), sdDb: z.number() }).optional(),
})
export type StuckDevice = z.infer<typeof stuckDeviceSchema>

/** Free space would spread the readings twice as wide as the ranges, in dB, and anything else wider. */
const LEAST_RANGE_SD_DB = 1.25
const MOST_FLAT_SD_SHARE = 0.75
/** Receivers differ by some dB. One whose floor is this far over the others' usual reading hears only itself. */
const DEAF_MARGIN_DB = 20
/** Of readings that are all alike, which were still rounded. */
const LEAST_SD_DB = 0.3

const busyDevices = (survey: Survey, end: 'tx' | 'rx', powersDbm: Float64Array): ReturnType<typeof heardByDevice> =>
  heardByDevice(survey[`${end}Ids`], powersDbm).filter(({ rows }) => rows.length >= LEAST_READINGS)

/** The named devices that read much the same at any range. A receiver that rises over its floor is not among them. */
export function findFlat(survey: Survey, floors: Floor[]): Required<StuckDevice>[] {
  if (!survey.txIds && !survey.rxIds) return []
  const powersDbm = linkPowersDbm(survey)
  return (['tx', 'rx'] as const).flatMap((end) =>
    busyDevices(survey, end, powersDbm).flatMap(({ name, rows }) => {
      if (name === null || (end === 'rx' && floors.some((floor) => floor.name === name))) return []
      const { rangeSdDb, sdDb, correlation } = rangeResponse(survey, powersDbm, rows)
      if (!(rangeSdDb > LEAST_RANGE_SD_DB && sdDb < MOST_FLAT_SD_SHARE * rangeSdDb && correlation > -0.5)) return []
      const reading = { dbm: mean(rows.map((link) => powersDbm[link])), sdDb: Math.max(LEAST_SD_DB, sdDb) }
      return [{ end, name, reason: `reads about ${Math.round(reading.dbm)} dBm at any range`, reading }]
    }),
  )
}

/** The named receivers that mostly sit on a floor far above all the others' readings. */
function findDeaf(survey: Survey, floors: Floor[]): StuckDevice[] {
  if (!survey.rxIds || floors.length === 0) return []
  const powersDbm = linkPowersDbm(survey)
  const devices = busyDevices(survey, 'rx', powersDbm)
  const usualDbm = devices.map(({ rows }) =>
    quantile(
      rows.map((link) => powersDbm[link]),
      0.5,
    ),
  )
  return devices.flatMap(({ name }, device) => {
    const floor = floors.find((each) => each.name === name)
    const others = usualDbm.filter((_, other) => other !== device)
    const overDb = floor && others.length > 1 ? floor.floorDbm - quantile(others, 0.5) : 0
    if (name === null || !floor || floor.share < 0.5 || overDb < DEAF_MARGIN_DB) return []
    const reason = `is stuck near ${Math.round(floor.floorDbm)} dBm on ${Math.round(100 * floor.share)} % of its links, ${Math.round(overDb)} dB over the others’ usual reading`
    return [{ end: 'rx' as const, name, reason }]
  })
}

/** The stuck devices among those that a model is fitted to. */
export const findStuck = (survey: Survey, floors: Floor[]): StuckDevice[] => [
  ...findFlat(survey, floors).map(({ reading: _, ...device }) => device),
  ...findDeaf(survey, floors),
]

/** Each link's reading, where a device at one of its ends was left out of the fit. */
export function stuckReadings(stuck: StuckDevice[], links: Links): (link: number) => StuckDevice['reading'] {
  const [ofTx, ofRx] = (['tx', 'rx'] as const).map((end) => {
    const ids = links[`${end}Ids`]
    const readings = ids?.names.map((name) => stuck.find((each) => each.end === end && each.name === name)?.reading)
    return (link: number) => (ids && ids.index[link] >= 0 ? readings?.[ids.index[link]] : undefined)
  })
  return (link) => ofRx(link) ?? ofTx(link)
}

/** Changes the predictions for the devices that were left out of the fit to what they have always read. */
export function readAsStuck(predicted: Predictions, stuck: StuckDevice[], links: Links): Predictions {
  if (!stuck.some(({ reading }) => reading)) return predicted
  const readingOf = stuckReadings(stuck, links)
  const { rsrpDbm, sweepRsrpDbm, signalDbm } = predicted
  const power = (values: Float32Array): Float32Array => values.map((dbm, link) => readingOf(link)?.dbm ?? dbm)
  const spread = (values: Float32Array): Float32Array => values.map((sdDb, link) => readingOf(link)?.sdDb ?? sdDb)
  const gain = (values: Float32Array): Float32Array =>
    values.map((db, link) => {
      const reading = readingOf(link)
      return reading ? predicted.gainDb[link] + reading.dbm - rsrpDbm[link] : db
    })
  const width = sweepRsrpDbm.length / links.count
  return {
    ...predicted,
    ...{ gainDb: gain(predicted.gainDb), losGainDb: gain(predicted.losGainDb), nlosGainDb: gain(predicted.nlosGainDb) },
    ...{ rsrpDbm: power(rsrpDbm), losRsrpDbm: power(predicted.losRsrpDbm), nlosRsrpDbm: power(predicted.nlosRsrpDbm) },
    ...{
      gainSdDb: spread(predicted.gainSdDb),
      losSdDb: spread(predicted.losSdDb),
      nlosSdDb: spread(predicted.nlosSdDb),
    },
    sweepRsrpDbm: sweepRsrpDbm.map((dbm, i) => {
      const link = Math.floor(i / width)
      return dbm + (readingOf(link)?.dbm ?? rsrpDbm[link]) - rsrpDbm[link]
    }),
    ...(signalDbm && { signalDbm: power(signalDbm) }),
  }
}
