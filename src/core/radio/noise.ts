import { dbToPower, powerToDb } from '../common/math'
import type { RadioSetup } from './types'

/** A reading at the floor still holds some signal; this share keeps its logarithm finite. */
const LEAST_SIGNAL_SHARE = 0.02

/** What each beam reads with no signal, or 0 where that is not known. */
export const noiseFloorMw = ({ learned }: RadioSetup): number => dbToPower(learned?.noiseFloorDbm ?? -Infinity)

export const signalMw = (readingMw: number, noiseMw: number): number =>
  Math.max(readingMw - noiseMw, LEAST_SIGNAL_SHARE * readingMw)

/** Far under the floor a reading is all noise, and a map must go on falling there. */
const MOST_LIFT = 4

/** How much noise raises the reading of a signal [dB]. */
export const noiseLiftDb = (signalDbm: number, noiseMw: number): number =>
  noiseMw > 0 ? powerToDb(Math.min(MOST_LIFT, 1 + noiseMw / dbToPower(signalDbm))) : 0
