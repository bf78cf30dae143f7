import { dbToPower, powerToDb } from '../common/math'
import { signalMw } from '../radio/noise'
import type { Predictions } from './predictions'

/** The floor of each link's receiver, and the reading under which it is censored. Both are −∞ where it has none. */
export interface LinkFloors {
  floorDbm: Float32Array
  limitDbm: Float32Array
  /** 1 where the receiver clips at its floor, and 0 where it adds it to the signal as noise. */
  clips: Float32Array
  /** Of a reading at the floor. */
  floorSdDb: Float32Array
}

/** A survey's floors, and what they would be taken for if its receivers were new. */
export type SurveyFloors = Record<'own' | 'usual', LinkFloors>

/** The signal behind a reading that is at or over the limit. */
export const signalOfDbm = (floors: LinkFloors, link: number, readingDbm: number): number =>
  floors.clips[link] ? readingDbm : powerToDb(signalMw(dbToPower(readingDbm), dbToPower(floors.floorDbm[link])))

/** The means of a standard normal's eight equally likely parts, widened to a variance of 1. */
const SCORES = [-1.694, -0.921, -0.505, -0.163, 0.163, 0.505, 0.921, 1.694]

/** How much a floor raises the reading of a normal signal on average, and that reading's variance. */
function readOutcome(
  floors: LinkFloors,
  link: number,
  meanDbm: number,
  sdDb: number,
): { liftDb: number; variance: number } {
  const marginDb = meanDbm - floors.floorDbm[link]
  const isClipped = floors.clips[link]
  let [sumDb, squares, floorShares] = [0, 0, 0]
  for (const score of SCORES) {
    const signalDb = marginDb + score * sdDb
    const floorShare = isClipped ? +(signalDb < 0) : 1 / (1 + dbToPower(signalDb))
    const readingDb = isClipped ? Math.max(0, signalDb) : -powerToDb(floorShare)
    sumDb += readingDb
    squares += readingDb * readingDb
    floorShares += floorShare
  }
  const { length } = SCORES
  const ofFloor = (floorShares / length) * floors.floorSdDb[link] ** 2
  return { liftDb: sumDb / length - marginDb, variance: squares / length - (sumDb / length) ** 2 + ofFloor }
}

/** What receivers would read of predicted signals. The outcomes stay the signal's, which is what decides coverage. */
export function asRead(signal: Predictions, floors: LinkFloors): Predictions {
  const { losRsrpDbm, losSdDb, nlosRsrpDbm, nlosSdDb } = signal
  const liftDb = new Float32Array(losSdDb.length)
  const gainSdDb = signal.gainSdDb.map((sdDb, link) => {
    if (floors.floorDbm[link] === -Infinity) return sdDb
    const mix = (ofLos: number, ofNlos: number): number => ofNlos + signal.pLos[link] * (ofLos - ofNlos)
    const los = readOutcome(floors, link, losRsrpDbm[link], losSdDb[link])
    const nlos = readOutcome(floors, link, nlosRsrpDbm[link], nlosSdDb[link])
    liftDb[link] = mix(los.liftDb, nlos.liftDb)
    // The rest of the spread is doubt about the outcome, which shrinks with the gap between the two.
    const between = Math.max(0, sdDb ** 2 - mix(losSdDb[link] ** 2, nlosSdDb[link] ** 2))
    const gapDb = losRsrpDbm[link] - nlosRsrpDbm[link]
    const gapShare = Math.min(1, (gapDb + los.liftDb - nlos.liftDb) ** 2 / (gapDb ** 2 + 1e-9))
    return Math.sqrt(mix(los.variance, nlos.variance) + gapShare * between)
  })
  const lifted = (values: Float32Array): Float32Array => values.map((db, link) => db + liftDb[link])
  const { gainDb, rsrpDbm, sweepRsrpDbm } = signal
  // Only a survey of one beam has floors, so a sweep is of that beam or of none.
  const powers = { rsrpDbm: lifted(rsrpDbm), sweepRsrpDbm: lifted(sweepRsrpDbm), signalDbm: rsrpDbm }
  return { ...signal, ...powers, gainDb: lifted(gainDb), gainSdDb }
}
