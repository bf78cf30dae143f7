import { z } from 'zod'
import { quantile } from '../../common/math'
import type { Survey } from '../../survey/types'
import { type Floor, heardByDevice, LEAST_READINGS, rangeResponse } from './floors'
import { linkPowersDbm } from './readings'

/** A device whose readings don't respond to range. `reason` follows its name in a sentence. */
export const stuckDeviceSchema = z.object({ end: z.enum(['tx', 'rx']), name: z.string(), reason: z.string() })
export type StuckDevice = z.infer<typeof stuckDeviceSchema>

/** Free space would spread the readings twice as wide as the ranges, in dB, and anything else wider. */
const LEAST_RANGE_SD_DB = 1.25
const MOST_FLAT_SD_SHARE = 0.75
/** Receivers differ by some dB. One whose floor is this far over the others' usual reading hears only itself. */
const DEAF_MARGIN_DB = 20

/** The named devices that read much the same at any range, or that mostly sit on a floor far above all the others. */
export function findStuck(survey: Survey, floors: Floor[]): StuckDevice[] {
  if (!survey.txIds && !survey.rxIds) return []
  const powersDbm = linkPowersDbm(survey)
  return (['tx', 'rx'] as const).flatMap((end) => {
    const devices = heardByDevice(survey[`${end}Ids`], powersDbm).filter(({ rows }) => rows.length >= LEAST_READINGS)
    const usualDbm = devices.map(({ rows }) =>
      quantile(
        rows.map((link) => powersDbm[link]),
        0.5,
      ),
    )
    return devices.flatMap(({ name, rows }, device) => {
      if (name === null) return []
      const { rangeSdDb, sdDb, correlation } = rangeResponse(survey, powersDbm, rows)
      if (rangeSdDb > LEAST_RANGE_SD_DB && sdDb < MOST_FLAT_SD_SHARE * rangeSdDb && correlation > -0.5)
        return [{ end, name, reason: `reads about ${Math.round(usualDbm[device])} dBm at any range` }]
      const floor = end === 'rx' ? floors.find((each) => each.name === name) : undefined
      const others = usualDbm.filter((_, other) => other !== device)
      const overDb = floor && others.length > 1 ? floor.floorDbm - quantile(others, 0.5) : 0
      if (!floor || floor.share < 0.5 || overDb < DEAF_MARGIN_DB) return []
      const reason = `is stuck near ${Math.round(floor.floorDbm)} dBm on ${Math.round(100 * floor.share)} % of its links, ${Math.round(overDb)} dB over the others’ usual reading`
      return [{ end, name, reason }]
    })
  })
}
