import { InputError } from '../../common/errors'
import type { End } from '../columns/header'
import { type HeightBasis, isFromSea, NEAR_GROUND_M } from '../columns/height'
import { type Answer, confirming, ImportQuestion } from '../question'
import type { Setup } from '../rows/setup'
import type { Heights } from './datums'

export const USUAL_UE_HEIGHT_M = 1.5
/** Few masts are higher than the first, and few drones may fly above the second. */
const [HIGH_MAST_M, HIGH_FLIGHT_M] = [100, 150]

export const asDatum = (end: End, datum: 'ground' | 'sea'): Answer => ({
  label: datum === 'sea' ? 'it is above sea level' : 'it is above ground',
  flag: `--${end}-datum ${datum}`,
  patch: { [`${end}Datum`]: datum },
})

function lessGround(end: End, groundM: number): Answer {
  const offsetM = -Math.round(10 * groundM) / 10
  return {
    label: `the ground is at ${-offsetM} m`,
    flag: `--${end}-offset ${offsetM}`,
    patch: { [`${end}OffsetM`]: offsetM },
  }
}

/** A phone's bare "Altitude", and a "Height" as great, is its GNSS height above the sea, good to some tens of metres, and so of no use. */
export const isUeOnGround = ({ carrier, datum, word, isChosen, typicalM }: HeightBasis): boolean =>
  carrier === 'ground' &&
  datum === null &&
  !isChosen &&
  (word === 'height' ? typicalM > HIGH_FLIGHT_M : typicalM > NEAR_GROUND_M || typicalM < -1)

export const standingWarning = (header: string, typicalM: number): [string, Answer] => [
  `"${header}" is about ${typicalM.toFixed(0)} m, far from ground level, so it is taken to be above sea level and UEs are put ${USUAL_UE_HEIGHT_M} m above ground. Set --rx-height, or --rx-offset to use the column.`,
  asDatum('rx', 'ground'),
]

/** Whether a mast's height that states no datum is more likely the elevation of its foot or its top. */
export const isMastFromSea = ({ isChosen, word, typicalM }: HeightBasis): boolean =>
  !isChosen && (word === 'elevation' || (word === 'altitude' && typicalM > HIGH_MAST_M))

/** Warns of heights with no stated datum that look like heights above the sea, and asks about a mast's. True if it warned. */
export function doubtDatum(heights: Heights, { ledger }: Setup, hasTerrain: boolean): boolean {
  const { end, name, word, carrier, isChosen, typicalM, lowestM, takeOff } = heights
  const isAltitude = word === 'altitude' || word === 'elevation'
  const about = `${name} is about ${typicalM.toFixed(0)} m`
  const asItIs = confirming(asDatum(end, 'ground'))
  const fromSea = hasTerrain ? [asDatum(end, 'sea')] : []
  if (carrier === 'mast') {
    if (isMastFromSea(heights)) {
      throw new ImportQuestion(
        `${about}, and is likely to be above sea level. A mast's height must be above the ground: give --tx-height, or a column that holds it${hasTerrain ? '' : ', or else terrain'}.`,
        [...fromSea, asItIs],
      )
    }
    if (!(isAltitude && !isChosen) && typicalM <= 2 * HIGH_MAST_M) return false
    ledger.warn(
      `${about}, and may be above sea level. If so, give the antenna's height above ground in its place. It is read as that height.`,
      ...fromSea,
      asItIs,
    )
  } else if (takeOff?.isSeen && Math.abs(takeOff.heightM) > 5 && (isAltitude || takeOff.isReturnedTo)) {
    ledger.warn(
      `${name} ${takeOff.isReturnedTo ? 'starts and ends' : 'has the drone standing'} at ${takeOff.heightM.toFixed(0)} m, so it may be above sea level. It is read as the height above ground.`,
      ...fromSea,
      lessGround(end, takeOff.heightM),
      asItIs,
    )
  } else if (carrier !== 'ground' && lowestM > HIGH_FLIGHT_M && (isAltitude || takeOff)) {
    ledger.warn(
      `${name} is never under ${lowestM.toFixed(0)} m, so it may be above sea level. If so, set --${end}-offset to minus the ground's elevation. It is read as the height above ground.`,
      ...fromSea,
      asItIs,
    )
  } else return false
  return true
}

/** Gives the height above flat ground for heights above the sea, where anything shows how high that ground is. */
export function fromSeaWithoutTerrain(heights: Heights, { ledger, heights: all }: Setup): (heightM: number) => number {
  const { end, name, carrier, takeOff, typicalM, lowestM, file } = heights
  const subject = `${name} is above ${heights.datum === 'sea' ? 'sea level' : 'the ellipsoid'}`
  if (carrier === 'ground') {
    ledger.warn(
      `${subject}, so UEs are put ${USUAL_UE_HEIGHT_M} m above ground. Set --rx-height, or --rx-offset to minus the ground's elevation to use the column.`,
    )
    return () => USUAL_UE_HEIGHT_M
  }
  const ues = all.find((each) => each.file === file && each.carrier === 'ground' && isFromSea(each.datum))
  const groundM = takeOff?.isSeen ? takeOff.heightM : (ues?.typicalM ?? NaN) - USUAL_UE_HEIGHT_M
  if (groundM < typicalM) {
    ledger.warn(
      `${subject}. The ground is taken to be flat at ${groundM.toFixed(0)} m, where ${takeOff?.isSeen ? 'the drone stood' : 'the UEs are'}. For another elevation, set --${end}-offset to minus that. On hills, give terrain.`,
    )
    return (heightM) => heightM - groundM
  }
  if (carrier === 'mast') {
    throw new InputError(
      `${subject}, and a mast's height must be above the ground. Give that height, as a column or with --tx-height, or set --tx-offset to minus the ground's elevation. With terrain, it is converted.`,
    )
  }
  ledger.warn(
    `The lowest value of ${name} is ${lowestM.toFixed(0)} m, and it is above ${heights.datum === 'sea' ? 'sea level' : 'the ellipsoid'}, but nothing shows the ground's elevation. Set --${end}-offset to minus that, or give terrain.`,
  )
  return (heightM) => heightM
}
