import { indicesWhere, sharedArray, thinRows } from '../../../common/arrays'
import { defineKernel } from '../../../common/context'
import { buildKdTree } from '../../../common/kd-tree'
import { NeighbourSearch } from '../../../common/nearest'
import { mean, sigmoid } from '../../../common/math'
import type { PathLossLaw } from '../../../radio/types'
import { tracksOf } from '../../../survey/tracks'
import type { Survey } from '../../../survey/types'
import { rangeM } from '../../../world/links'
import type { BodyLoss } from '../../predictions'
import { fitLaw } from '../evidence/censored-law'
import { lessOffsets } from '../evidence/classes'
import { fitMixture, type GatedMixture, priorLogOdds, updateMixture } from '../evidence/mixture'
import { type LinkObservations, takeObservations } from '../evidence/observations'

/** A two-state Markov process in time, for each UE. */
interface Spells extends BodyLoss {
  /** How long a state is remembered. */
  memoryS: number
}

const START: Spells = { share: 0.1, depthDb: 18, memoryS: 4 }
const ROUNDS = 12
const MIXTURE_LINKS = 10_000
/** Shallower or commoner than this, it is shadowing. */
const LEAST_DEPTH_DB = 8
const SHARE = { least: 0.005, most: 0.4 }
/** Spells must make clear links this much likelier, in nats a link, than any one bell curve of shadowing does. */
const LEAST_GAIN = 0.01
/** A loss that returns at the same place this often is the place's. */
const MOST_RETURN = 0.35

const density = ({ alpha, betaDb, sigmaDb }: PathLossLaw, gainDb: number, logRangeDb: number): number =>
  Math.exp(-0.5 * ((gainDb - betaDb + alpha * logRangeDb) / sigmaDb) ** 2) / sigmaDb + 1e-9

/** Each link's chance of being in a spell, by the forward–backward algorithm, from its likelihood ratio. */
function smoothSpells(
  tracks: Int32Array[],
  timeMs: Float64Array,
  ratios: Float64Array,
  spells: Spells,
): { chances: Float32Array; logLikelihood: number } {
  const { share, memoryS } = spells
  const chances = new Float32Array(ratios.length)
  const odds = (chance: number): number => chance / (1 - chance + 1e-12)
  let logLikelihood = 0
  for (const track of tracks) {
    // The process looks the same backwards, so one filter serves both ways.
    const [ahead, behind] = [track, track.slice().reverse()].map((links, pass) => {
      let chance = share
      return Float64Array.from(links, (link, i) => {
        const gapS = i === 0 ? Infinity : Math.abs(timeMs[link] - timeMs[links[i - 1]]) / 1000
        const prior = share + 0.99 * Math.exp(-gapS / memoryS) * (chance - share)
        const evidence = prior * ratios[link] + 1 - prior
        if (pass === 0) logLikelihood += Math.log(evidence)
        chance = (prior * ratios[link]) / evidence
        return prior
      })
    })
    track.forEach((link, i) => {
      const total = (odds(ahead[i]) * odds(behind[track.length - 1 - i]) * ratios[link]) / odds(share)
      chances[link] = total / (1 + total)
    })
  }
  return { chances, logLikelihood }
}

/** How often the nearest clear link from another time, by UE position and direction, is in a spell too. */
function returnShare(
  survey: Survey,
  timeMs: Float64Array,
  clear: Int32Array,
  chances: Float32Array,
  spells: Spells,
): number {
  const { tx, rx } = survey
  const points = new Float32Array(4 * clear.length)
  clear.forEach((link, i) => {
    for (let axis = 0; axis < 2; axis++) {
      points[4 * i + axis] = rx[3 * link + axis] - rx[axis]
      points[4 * i + 2 + axis] = (15 * (tx[3 * link + axis] - rx[3 * link + axis])) / rangeM(survey, link)
    }
  })
  const search = new NeighbourSearch(buildKdTree(points, 4), 1)
  const inSpells = thinRows(
    indicesWhere(clear.length, (i) => chances[clear[i]] > 0.5),
    500,
  )
  return mean(
    Float64Array.from(inSpells, (i) => {
      const isLater = (other: number): boolean =>
        Math.abs(timeMs[clear[other]] - timeMs[clear[i]]) > 10_000 * spells.memoryS
      return search.find(points, 4 * i, isLater) > 0 ? chances[clear[search.ids[0]]] : 1
    }),
  )
}

export interface FoundBodyLoss {
  bodyLoss: BodyLoss
  /** What each link is expected to have lost. */
  lossDb: Float32Array
}

/**
 * Body loss looks like a direct path's beams at too little power, for some seconds, on one UE. It is fitted by EM
 * together with the two laws. Null where the survey shows none, or has no beams or tracks to tell it by.
 */
export function findBodyLoss({
  survey,
  observations,
}: {
  survey: Survey
  observations: LinkObservations
}): FoundBodyLoss | null {
  const { timeMs } = survey
  const tracks = tracksOf(survey, 'rx')
  if (!timeMs || tracks.length === 0 || !observations.beams) return null
  const { gainDb, logRangeDb, count } = observations
  const heard = indicesWhere(count, (link) => !Number.isNaN(gainDb[link]))
  const sample = thinRows(heard, MIXTURE_LINKS)
  const lossDb = sharedArray(Float32Array, count)
  const ratios = new Float64Array(count).fill(1)
  const clearIfLost = new Float32Array(count)
  const pLos = new Float32Array(count)
  let mixture: GatedMixture = fitMixture(takeObservations(observations, sample))
  let spells = START
  let chances: Float32Array = new Float32Array(count)
  for (let round = 0; round < ROUNDS; round++) {
    const { los, nlos } = mixture
    for (const link of heard) {
      const prior = sigmoid(priorLogOdds(mixture, observations, link))
      const [free, lost] = [gainDb[link], gainDb[link] + spells.depthDb].map((db) => {
        const clear = prior * density(los, db, logRangeDb[link])
        return { clear, total: clear + (1 - prior) * density(nlos, db, logRangeDb[link]) }
      })
      ratios[link] = lost.total / free.total
      clearIfLost[link] = lost.clear / lost.total
      pLos[link] = free.clear / free.total
    }
    const best = [1, 1.5, 1 / 1.5]
      .map((factor) => ({ ...spells, memoryS: spells.memoryS * factor }))
      .map((trial) => ({ trial, ...smoothSpells(tracks, timeMs, ratios, trial) }))
      .reduce((a, b) => (b.logLikelihood > a.logLikelihood ? b : a))
    chances = best.chances
    const sums = { weight: 1e-9, depthDb: 0 }
    for (const link of heard) {
      const weight = chances[link] * clearIfLost[link]
      pLos[link] = weight + (1 - chances[link]) * pLos[link]
      sums.weight += weight
      sums.depthDb += weight * (los.betaDb - los.alpha * logRangeDb[link] - gainDb[link])
    }
    spells = {
      ...best.trial,
      share: mean(Float32Array.from(heard, (link) => chances[link])),
      depthDb: sums.depthDb / sums.weight,
    }
    if (!(spells.share > SHARE.least && spells.share < SHARE.most && spells.depthDb > LEAST_DEPTH_DB)) return null
    for (const link of heard) lossDb[link] = chances[link] * spells.depthDb
    const restored = takeObservations(
      lessOffsets(
        observations,
        lossDb.map((db) => -db),
      ),
      sample,
    )
    mixture = updateMixture(
      restored,
      Float32Array.from(sample, (link) => pLos[link]),
      mixture,
    )
  }

  const clear = heard.filter((link) => pLos[link] > 0.9)
  const plain = fitLaw(observations, (link) => +(pLos[link] > 0.9))
  const gain = mean(
    Float64Array.from(clear, (link) => {
      const [free, lost] = [0, spells.depthDb].map((db) => density(mixture.los, gainDb[link] + db, logRangeDb[link]))
      return Math.log((free + spells.share * (lost - free)) / density(plain, gainDb[link], logRangeDb[link]))
    }),
  )
  const returns = (returnShare(survey, timeMs, clear, chances, spells) - spells.share) / (1 - spells.share)
  if (!(gain > Math.max(LEAST_GAIN, 10 / clear.length) && returns < MOST_RETURN)) return null
  return { bodyLoss: { share: spells.share, depthDb: spells.depthDb }, lossDb }
}

export const bodyLossKernel = defineKernel('body-loss', findBodyLoss)
