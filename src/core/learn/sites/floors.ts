import { z } from 'zod'
import { mean, normalCdf, powerToDb, quantile, quantileOfSorted } from '../../common/math'
import { pathLossLawSchema } from '../../radio/schema'
import type { Survey } from '../../survey/types'
import { rangeM } from '../../world/links'
import type { DeviceIds, Links } from '../../world/types'
import { fitLaw, lowerTailMoments } from '../auto/evidence/censored-law'
import type { Predictions, Signal } from '../predictions'
import { Z_90 } from '../validate/score'
import type { LinkFloors } from '../censoring'
import { linkPowersDbm } from './readings'

/** A receiver whose weak readings pile up at one level, whatever the range. */
export const floorSchema = z.object({
  /** Null for the links that name no receiver. */
  name: z.string().nullable(),
  floorDbm: z.number(),
  /** A reading under this says only that the signal is under it too. */
  limitDbm: z.number(),
  /** The noise that it adds to every signal. Null where it clips instead. */
  noiseDbm: z.number().nullable().default(null),
  /** Of its readings, under the limit. */
  share: z.number(),
  /** Of the signal's power, with those readings censored. */
  law: pathLossLawSchema,
})
export type Floor = z.infer<typeof floorSchema>

export const LEAST_READINGS = 50
/** A pile is this narrow, holds this share, and has next to nothing this far under it. Shadowing alone spreads wider. */
const PILE = { widthDb: 3, share: 0.15, tailDb: 3 }
/** A receiver that clips reports one value, so a smaller pile is proof. */
const CLIPPED_SHARE = 0.05
/**
 * Readings that rise this far over a pile are signal. Failing that, this many must be over it, reach this many times as
 * far as those under it, and be nearer than the rest by this many standard errors, which bursts of interference are not.
 */
const RISE = { sureDb: 10, readings: 8, skew: 2.5, nearer: 3 }
/** Free space has an exponent of 2. */
const MOST_FLOOR_ALPHA = 1.2
/** At 3 dB over the floor, the signal equals the noise. */
const LIMIT_OVER_FLOOR_DB = 3
/** Most readings in a pile still hold some signal, so the noise alone is near its foot. */
const NOISE_QUANTILE = 0.1
/** Of one receiver's readings at its floor. */
const PILE_SD_DB = 1

/** The links of each device that heard something. Those with no id come last, under a null name. */
export function heardByDevice(
  ids: DeviceIds | null,
  powersDbm: Float64Array,
): { name: string | null; rows: number[] }[] {
  const devices = [...(ids?.names ?? []), null].map((name) => ({ name, rows: [] as number[] }))
  powersDbm.forEach((dbm, link) => Number.isNaN(dbm) || devices.at(ids?.index[link] ?? -1)?.rows.push(link))
  return devices
}

/** The spreads of range and power over some links, and the correlation between them. */
export function rangeResponse(
  links: Links,
  powersDbm: Float64Array,
  rows: number[],
): { rangeSdDb: number; sdDb: number; correlation: number } {
  const [x, y] = [rows.map((link) => powerToDb(rangeM(links, link))), rows.map((link) => powersDbm[link])].map(
    (values) => {
      const centre = mean(values)
      return values.map((value) => value - centre)
    },
  )
  const [rangeSdDb, sdDb] = [x, y].map((values) => Math.sqrt(mean(values.map((value) => value * value))))
  return { rangeSdDb, sdDb, correlation: mean(x.map((value, i) => value * y[i])) / (rangeSdDb * sdDb + 1e-9) }
}

function pileOf(sortedDbm: Float64Array): Pick<Floor, 'floorDbm' | 'limitDbm' | 'noiseDbm'> | null {
  const { length } = sortedDbm
  const clipped = sortedDbm.lastIndexOf(sortedDbm[0]) + 1
  const next = sortedDbm.lastIndexOf(sortedDbm[clipped]) + 1 - clipped
  if (clipped >= CLIPPED_SHARE * length && clipped > 3 * next + 10)
    return { floorDbm: sortedDbm[0], limitDbm: sortedDbm[0] + 0.01, noiseDbm: null }
  let [start, count] = [0, 0]
  for (let from = 0, to = 0; from < length; from++) {
    while (to < length && sortedDbm[to] < sortedDbm[from] + PILE.widthDb) to++
    if (to - from > count) [start, count] = [from, to - from]
  }
  if (count < PILE.share * length || quantileOfSorted(sortedDbm, 0.01) < sortedDbm[start] - PILE.tailDb) return null
  const floorDbm = sortedDbm[start + (count >> 1)]
  const limitDbm = floorDbm + LIMIT_OVER_FLOOR_DB
  const underDbm = sortedDbm.filter((dbm) => dbm < limitDbm)
  return { floorDbm, limitDbm, noiseDbm: quantileOfSorted(underDbm, NOISE_QUANTILE) }
}

/** Whether enough rises over a pile to give a law. A dead receiver and a steady, narrow survey don't. */
function risesOver(
  { floorDbm }: Pick<Floor, 'floorDbm'>,
  sortedDbm: Float64Array,
  overRangesDb: number[],
  rangesDb: number[],
): boolean {
  if (quantileOfSorted(sortedDbm, 0.99) >= floorDbm + RISE.sureDb) return true
  const { length } = overRangesDb
  if (length < RISE.readings) return false
  const [lowDbm, highDbm] = [sortedDbm[RISE.readings >> 1], sortedDbm[sortedDbm.length - 1 - (RISE.readings >> 1)]]
  const centreDb = mean(rangesDb)
  const standardErrorDb = Math.sqrt(mean(rangesDb.map((db) => (db - centreDb) ** 2)) / length)
  return (
    highDbm - floorDbm > RISE.skew * (floorDbm - lowDbm) &&
    centreDb - mean(overRangesDb) > RISE.nearer * standardErrorDb
  )
}

/** The receivers that have a noise floor. Beams have their own, which is found with their patterns. */
export function findFloors(survey: Survey): Floor[] {
  if (survey.beamCount > 1) return []
  const powersDbm = linkPowersDbm(survey)
  return heardByDevice(survey.rxIds, powersDbm).flatMap(({ name, rows }) => {
    const sortedDbm = Float64Array.from(rows, (link) => powersDbm[link]).sort()
    const pile = rows.length >= LEAST_READINGS && pileOf(sortedDbm)
    if (!pile) return []
    const rangesDb = rows.map((link) => powerToDb(rangeM(survey, link)))
    const overRangesDb = rangesDb.filter((_, i) => powersDbm[rows[i]] >= pile.limitDbm)
    if (!risesOver(pile, sortedDbm, overRangesDb, rangesDb)) return []
    const under = rows.filter((link) => powersDbm[link] < pile.limitDbm)
    // Most of an open field is far away and weak too, but there the power goes on falling.
    const { correlation, sdDb, rangeSdDb } = rangeResponse(survey, powersDbm, under)
    if ((-correlation * sdDb) / rangeSdDb > MOST_FLOOR_ALPHA || rangeSdDb < 0.5) return []
    const gains = {
      count: rows.length,
      gainDb: Float32Array.from(rows, (link) => (powersDbm[link] < pile.limitDbm ? NaN : powersDbm[link])),
      ceilingDb: new Float32Array(rows.length).fill(pile.limitDbm),
      logRangeDb: Float32Array.from(rangesDb),
    }
    return [{ name, ...pile, share: under.length / rows.length, law: fitLaw(gains, () => 1) }]
  })
}

/** The mean and the spread of a signal at some range, given that it is under the receiver's limit. */
function underLimit({ law, limitDbm }: Floor, distanceM: number): { dbm: number; sdDb: number } {
  const meanDbm = law.betaDb - law.alpha * powerToDb(distanceM)
  const tail = lowerTailMoments(Math.max(-8, (limitDbm - meanDbm) / law.sigmaDb))
  return { dbm: Math.min(limitDbm, meanDbm + law.sigmaDb * tail.mean), sdDb: law.sigmaDb * Math.sqrt(tail.variance) }
}

/** Each link's floor. A receiver that isn't among `known` gets `otherwise`. */
function floorsOfLinks(
  floors: Floor[],
  { rxIds }: Links,
  known: readonly string[],
  otherwise?: Floor,
): (link: number) => Floor | undefined {
  const own = (name: string | null): Floor | undefined => floors.find((floor) => floor.name === name)
  const unnamed = own(null) ?? otherwise
  const named = rxIds?.names.map((name) => own(name) ?? (known.includes(name) ? undefined : unnamed)) ?? []
  return (link) => (rxIds && rxIds.index[link] >= 0 ? named[rxIds.index[link]] : unnamed)
}

/** Each link's power, with the expected signal in place of a censored reading. */
export function withoutFloors(survey: Survey, floors: Floor[]): Float64Array {
  if (floors.length === 0) return linkPowersDbm(survey)
  const floorOf = floorsOfLinks(floors, survey, survey.rxIds?.names ?? [])
  return linkPowersDbm(survey).map((dbm, link) => {
    const floor = floorOf(link)
    return floor && dbm < floor.limitDbm ? underLimit(floor, rangeM(survey, link)).dbm : dbm
  })
}

/** What a model learned from receivers that mostly have floors holds their usual floor, at any new receiver too. */
function usualFloor(floors: Floor[], receivers: number): Floor | undefined {
  if (floors.length <= receivers / 2) return undefined
  const median = (valueOf: (floor: Floor) => number): number => quantile(floors.map(valueOf), 0.5)
  const alpha = median(({ law }) => law.alpha)
  // Intercepts at 1 m swing with the exponent, so the laws are compared where the typical one meets its limit.
  const pivotDb = median(({ law, limitDbm }) => (law.betaDb - limitDbm) / law.alpha)
  const limitDbm = median((floor) => floor.limitDbm)
  const law = { alpha, betaDb: limitDbm + alpha * pivotDb, sigmaDb: median((floor) => floor.law.sigmaDb) }
  const floorDbm = median((floor) => floor.floorDbm)
  const isNoise = median(({ noiseDbm }) => +(noiseDbm !== null)) >= 0.5
  const noiseDbm = isNoise ? median((floor) => floor.noiseDbm ?? floor.floorDbm) : null
  return { name: null, floorDbm, limitDbm, noiseDbm, share: median(({ share }) => share), law }
}

/** A little under `limitDbm`, since a fit takes the noise off the readings that it keeps. */
const censoredUnderDbm = ({ noiseDbm, limitDbm }: Floor): number =>
  noiseDbm === null ? limitDbm : noiseDbm + LIMIT_OVER_FLOOR_DB

/** `receivers` are all that the survey named. Any other has the usual floor, as uncertain as theirs are unlike. */
export function linkFloors(floors: Floor[], receivers: readonly string[], links: Links): LinkFloors {
  const usual = usualFloor(floors, receivers.length)
  const floorOf = floorsOfLinks(floors, links, receivers, usual)
  const column = (valueOf: (floor?: Floor) => number): Float32Array =>
    new Float32Array(links.count).map((_, link) => valueOf(floorOf(link)))
  // A high quantile of the differences, since a stuck receiver would double their standard deviation.
  const offDb = floors.map(({ floorDbm }) => Math.abs(floorDbm - (usual?.floorDbm ?? floorDbm)))
  const usualSdDb = Math.hypot(PILE_SD_DB, quantile(offDb, 0.9) / Z_90)
  return {
    floorDbm: column((floor) => floor?.noiseDbm ?? floor?.floorDbm ?? -Infinity),
    limitDbm: column((floor) => (floor ? censoredUnderDbm(floor) : -Infinity)),
    clips: column((floor) => +(floor?.noiseDbm === null)),
    floorSdDb: column((floor) => (floor === usual ? usualSdDb : PILE_SD_DB)),
  }
}

/**
 * The signal behind a model that predicts readings, floor and all. As far as a reading is expected at the floor, the
 * censored law speaks in its place, so the signal goes on falling where the readings can't.
 */
export function signalBehind(
  floors: Floor[],
  receivers: readonly string[],
  links: Links,
  { rsrpDbm, gainSdDb }: Predictions,
): Signal {
  const floorOf = floorsOfLinks(floors, links, receivers, usualFloor(floors, receivers.length))
  const signal = { signalDbm: rsrpDbm.slice(), signalSdDb: gainSdDb.slice() }
  for (let link = 0; link < links.count; link++) {
    const floor = floorOf(link)
    if (!floor) continue
    // No reading is under the floor, so one that is expected near it can't spread far.
    const sdDb = Math.min(gainSdDb[link], Math.max(0.5, rsrpDbm[link] - floor.floorDbm))
    const pCensored = normalCdf((Math.max(floor.limitDbm, floor.floorDbm + 1) - rsrpDbm[link]) / sdDb)
    const under = underLimit(floor, rangeM(links, link))
    const dropDb = Math.max(0, floor.floorDbm - under.dbm)
    signal.signalDbm[link] -= pCensored * dropDb
    signal.signalSdDb[link] = Math.sqrt(
      gainSdDb[link] ** 2 + pCensored * (under.sdDb ** 2 + (1 - pCensored) * dropDb ** 2),
    )
  }
  return signal
}
