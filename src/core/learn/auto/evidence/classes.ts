import { sharedArray, takeRows } from '../../../common/arrays'
import { quantile } from '../../../common/math'
import { createRng, shuffledIndices } from '../../../common/random'
import type { Links } from '../../../world/types'
import type { PathLossLaw } from '../../../radio/types'
import { dot } from '../../../common/regress/linear'
import { departureDb, fitLaw, logLikelihood } from './censored-law'
import { fitDevices } from './devices'
import { classGapDb, fitMixture, type GatedMixture, mixtureLogLikelihood, posteriorLogOdds } from './mixture'
import { type LinkObservations, takeObservations } from './observations'

/** What the measurements alone say of the classes. */
export interface Classes {
  /** Set where the survey shows one class. */
  only: 'los' | 'nlos' | null
  geometryGate: number[]
  /** For every link, ln p(measurement | LOS) / p(measurement | NLOS). It leaves out the prior, which the map supplies. */
  logOdds: Float32Array
  /** For every link, the rough offset of its devices that was taken off first. */
  offsetDb: Float32Array
}

/** Enough to fix the mixture's dozen numbers; the laws are refitted on every link once there is a map. */
const MIXTURE_LINKS = 15_000
/** Before there are classes, only a busy device's offset can be told from its links' luck with obstacles. */
const BUSY_DEVICE_LINKS = 100
/** Unheard links show a device's offset only slowly, so it is fitted this many times over. */
export const UNHEARD_ROUNDS = 6
/** Fewer links than this, with no beams, split by chance too often to be believed over given buildings. */
const LINKS_TO_DOUBT_BUILDINGS = 3000
/** Log-odds that stand for certainty. */
const CERTAIN = 12
/** Under this `mismatch`, a link's powers are mostly one direct path. */
const DIRECT_MISMATCH = Math.log(0.03)
const LEAST_DIRECT_SHARE = 0.1
/** Without beams, a law under both of these is taken for LOS: free space has an exponent of 2, and streets about 2.5. */
const MOST_LOS = { alpha: 2.75, sigmaDb: 9 }
/** Blocked links are never this steady about such a law, however position errors have spoilt the look of the beams. */
const STEADY_SIGMA_DB = 3

function roughOffsets(links: Links, observations: LinkObservations, rows: Int32Array): Float32Array {
  const offsetDb = sharedArray(Float32Array, observations.count)
  if (!links.txIds && !links.rxIds) return offsetDb
  const inRows = new Uint8Array(observations.count)
  // A sector that looks into shadow is not a weak device, so where the beams show enough direct paths, only those count.
  const direct = rows.filter((link) => (observations.mismatch?.[link] ?? NaN) < DIRECT_MISMATCH)
  for (const link of direct.length >= LEAST_DIRECT_SHARE * rows.length ? direct : rows) inRows[link] = 1
  // By its heard links alone every device would seem strong, and what the others were depends on its offset in turn.
  const rounds = observations.gainDb.includes(NaN) ? UNHEARD_ROUNDS : 1
  for (let round = 0; round < rounds; round++) {
    const levelled = lessOffsets(observations, offsetDb)
    const law = fitLaw(levelled, (link) => inRows[link])
    const leftDb = offsetDb.map((db, link) => (inRows[link] ? db + departureDb(law, levelled, link) : NaN))
    offsetDb.fill(0)
    for (const ids of [links.rxIds, links.txIds]) {
      const residualDb = leftDb.map((db, link) => db - offsetDb[link])
      const how = { leastLinks: BUSY_DEVICE_LINKS, slopes: false }
      const devices = fitDevices(ids, observations.logRangeDb, residualDb, how)
      ids?.index.forEach((id, link) => (offsetDb[link] += id < 0 ? 0 : devices.offsetDb[id]))
    }
  }
  return offsetDb
}

/** The observations with something known taken off each gain. */
export const lessOffsets = (observations: LinkObservations, offsetDb: Float32Array): LinkObservations => ({
  ...observations,
  gainDb: observations.gainDb.map((gainDb, link) => gainDb - offsetDb[link]),
  ceilingDb: observations.ceilingDb.map((ceilingDb, link) => ceilingDb - offsetDb[link]),
})

/** Whether many of some links are lone direct paths. Position errors spoil the look of the others. Null without beams. */
function looksDirect({ mismatch }: LinkObservations, counts: (link: number) => boolean): boolean | null {
  const known = mismatch?.filter((value, link) => !Number.isNaN(value) && counts(link))
  return known?.length ? quantile(known, 0.3) < DIRECT_MISMATCH : null
}

/** EM splits any cloud in two, so a second class must fit clearly better than one, and stand apart from the first. */
function showsTwoClasses(mixture: GatedMixture, single: PathLossLaw, observations: LinkObservations): boolean {
  let gain = mixtureLogLikelihood(mixture, observations)
  for (let link = 0; link < observations.count; link++) gain -= logLikelihood(single, observations, link)
  const extraParameters = 3 + (observations.beams ?? observations.geometry).width
  const worthIt = gain > Math.max((extraParameters / 2) * Math.log(observations.count), 0.004 * observations.count)
  // Direct paths that are a few dB weaker are another lane, another car or the edge of the array's view.
  const weakLookDirect = looksDirect(observations, (link) => posteriorLogOdds(mixture, observations, link) < 0)
  const leastGapDb = Math.max(weakLookDirect ? 10 : 4, 1.2 * Math.min(mixture.los.sigmaDb, mixture.nlos.sigmaDb))
  return worthIt && classGapDb(mixture, observations) > leastGapDb
}

function nameOnlyClass(law: PathLossLaw, observations: LinkObservations): 'los' | 'nlos' {
  const isWithin = (sigmaDb: number): boolean => law.alpha < MOST_LOS.alpha && law.sigmaDb < sigmaDb
  const isLos = isWithin(STEADY_SIGMA_DB) || (looksDirect(observations, () => true) ?? isWithin(MOST_LOS.sigmaDb))
  return isLos ? 'los' : 'nlos'
}

export interface ClassifyTask {
  links: Links
  observations: LinkObservations
  /** The links to learn from. */
  rows: Int32Array
  seed: number
  /** Whether given buildings already say which paths are clear. */
  isBuilt?: boolean
  /** Makes a fold keep to the number of classes that the whole survey shows. */
  surveyOnly?: Classes['only']
}

export function classify({ links, observations: raw, rows, seed, isBuilt, surveyOnly }: ClassifyTask): Classes {
  const offsetDb = roughOffsets(links, raw, rows)
  const observations = lessOffsets(raw, offsetDb)
  const picked = takeRows(rows, shuffledIndices(rows.length, createRng(seed)).subarray(0, MIXTURE_LINKS))
  const sample = takeObservations(observations, picked)
  const mixture = fitMixture(sample)
  const single = fitLaw(sample, () => 1)
  const logOdds = sharedArray(Float32Array, observations.count)

  const mayBeTwo = !isBuilt || observations.beams !== null || observations.count >= LINKS_TO_DOUBT_BUILDINGS
  const found = mayBeTwo && showsTwoClasses(mixture, single, sample) ? null : nameOnlyClass(single, sample)
  const only = surveyOnly === undefined ? found : surveyOnly
  if (only) {
    const sure = only === 'los' ? CERTAIN : -CERTAIN
    return { only, geometryGate: [sure, 0, 0], logOdds: logOdds.fill(sure), offsetDb }
  }
  for (let link = 0; link < observations.count; link++) {
    logOdds[link] =
      posteriorLogOdds(mixture, observations, link) - dot(observations.geometry, link, mixture.geometryGate)
  }
  return { only: null, geometryGate: mixture.geometryGate, logOdds, offsetDb }
}
