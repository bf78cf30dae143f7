import { takeRows } from '../../common/arrays'
import { quantileOfSorted } from '../../common/math'
import { AIRBORNE_M, type Network } from '../../radio/sites'
import { strongestDbm } from '../../survey/sites/network'
import type { Survey } from '../../survey/types'
import type { Readings } from '../split-readings'

export const movingEnd = ({ end }: Pick<Network, 'end'>): 'tx' | 'rx' => (end === 'tx' ? 'rx' : 'tx')

/** The strongest beam's power on every link. NaN where nothing was heard. */
export const linkPowersDbm = (survey: Survey): Float64Array =>
  new Float64Array(survey.count).map((_, link) => strongestDbm(survey, link))

/** Those of some links that heard something. */
export function readingsOf(ends: Float64Array, powersDbm: Float64Array, rows: Int32Array): Readings {
  const heard = rows.filter((link) => !Number.isNaN(powersDbm[link]))
  return { spots: takeRows(ends, heard, 3), dbm: takeRows(powersDbm, heard) }
}

/** The heights that 2 and 98 % of some positions are below. */
export function heightRangeM(spots: Float64Array): [number, number] {
  const heightsM = new Float64Array(spots.length / 3).map((_, i) => spots[3 * i + 2]).sort()
  return [quantileOfSorted(heightsM, 0.02), quantileOfSorted(heightsM, 0.98)]
}

/** Whether readings were taken in the air, where a mast's pattern over elevation shows. */
export const areAirborne = ({ spots }: Readings): boolean => heightRangeM(spots)[1] > AIRBORNE_M
