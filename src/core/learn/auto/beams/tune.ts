import { allRows, thinRows } from '../../../common/arrays'
import { mean, rankLargest, tScore } from '../../../common/math'
import { minimise } from '../../../common/regress/search'
import { type BeamPattern, LearnedPattern } from '../../../radio/beams'
import { readBeamsDbm } from '../../../survey/partial-reports'
import { DirectBeams } from '../../rsrp'
import { learnPatterns } from '../patterns/learn-patterns'
import { type RecordLayout, respond, type Weighing } from './beam-map'
import { allocateNeighbourhood, BeamNeighbours, type Neighbourhood, weightOf } from './neighbours'
import { type OutcomeLinks, recordLinks } from './records'

/** Bounds the work: cases × beams. */
const CASE_BEAMS = 64_000
const MOST_CASES = 2400
const LEAST_LINKS = 30
/** Neighbours must save this much beam loss, and by more than chance would. */
const LEAST_SAVING_DB = 0.03
/** Scatter about a blocked direct path loses less than this. Neighbours would save a tenth of it, and slow every map. */
const LEAST_DIRECT_LOSS_DB = { clear: 2 * LEAST_SAVING_DB, blocked: 2 }
const LEAST_T_SCORE = 2.5
const PROMISING_T_SCORE = 0.5
/** Cases take turns to lose their neighbours within these many spacings, as a map's pixels lie near and far. */
const GAPS = [0, 0, 1.5, 0, 4]
/**
 * Beam loss moves in jumps, and a search on it alone follows their noise. The runner-up's loss steadies it, and so does
 * the squared error of all of a clear link's levels. A blocked link's weak beams are other paths, which no neighbour knows.
 */
const STEADYING = { runnerUp: 0.25, clearLevels: 3 }
const STRETCHES = 10
/**
 * A mast's learned patterns only smooth the same clear links over direction, so they count where no neighbour is near,
 * with this weight. A search would give them more for their steady weak beams, and choose the strongest worse.
 */
const FALLBACK_WEIGHT = 0.01

interface Case {
  /** Under the strongest. */
  measuredDb: Float64Array
  directDb: Float64Array
  near: Neighbourhood
  suggestedDb: Float32Array
}

export interface WeighingTask {
  layout: RecordLayout
  areClear: boolean
  responseDb: number[]
  spacingM: number
  /** Each link's validation block, whose links share their errors and are no neighbours to it. */
  blocks: Int32Array
  /** Each link's validation group at the transmitter, where new transmitter positions are what is asked about. */
  txGroups: Int32Array | null
}

/** Learned patterns remember their own clear links, so they are learned again from half of them, and tried on the rest. */
function fairPattern({ survey, rows }: OutcomeLinks): { pattern: BeamPattern; untaught: Int32Array } {
  const teaches = (i: number): boolean => Math.floor((STRETCHES * i) / rows.length) % 2 === 0
  const { learned } = learnPatterns({ survey, rows: rows.filter((_, i) => teaches(i)) })
  return { pattern: new LearnedPattern(learned), untaught: allRows(rows.length).filter((i) => !teaches(i)) }
}

/** The weighing under which left-out links lose least, or null where the direct path's beam does as well. */
export function tuneWeighing(links: OutcomeLinks, task: WeighingTask): Weighing | null {
  const { survey, rows } = links
  const { layout, areClear, spacingM, blocks, txGroups } = task
  const { beamCount, rx } = survey
  if (rows.length < LEAST_LINKS) return null
  const remembers = areClear && Boolean(survey.radio.learned)
  const isFallback = remembers && layout.txIsFixed
  const { pattern, untaught } =
    remembers && !isFallback ? fairPattern(links) : { pattern: links.pattern, untaught: allRows(rows.length) }
  const direct = new DirectBeams(pattern)
  const picked = thinRows(untaught, Math.min(MOST_CASES, Math.floor(CASE_BEAMS / beamCount)))
  const directLossesDb: number[] = []
  const bare = Array.from(picked, (i) => {
    const beamsDbm = new Float64Array(beamCount)
    const strongestDbm = readBeamsDbm(survey, rows[i], beamsDbm)
    direct.read(survey, rows[i], 1, true)
    respond(task.responseDb, direct.levelsDb)
    directLossesDb.push(strongestDbm - beamsDbm[direct.bestBeam])
    return { measuredDb: beamsDbm.map((dbm) => dbm - strongestDbm), directDb: direct.levelsDb.slice() }
  })
  if (mean(directLossesDb) < LEAST_DIRECT_LOSS_DB[areClear ? 'clear' : 'blocked']) return null

  const finder = new BeamNeighbours(layout, pattern, recordLinks(links, layout, areClear))
  const levelsDb = new Float64Array(beamCount)
  const cases = bare.map((each, n): Case => {
    const link = rows[picked[n]]
    const gapM = GAPS[n % GAPS.length] * spacingM
    const near = allocateNeighbourhood()
    finder.find(survey, link, near, (id) => {
      const other = rows[id]
      if (blocks[other] === blocks[link]) return false
      if (txGroups && n % 2 === 0 && txGroups[other] === txGroups[link]) return false
      return (rx[3 * other] - rx[3 * link]) ** 2 + (rx[3 * other + 1] - rx[3 * link + 1]) ** 2 >= gapM * gapM
    })
    const suggestedDb = new Float32Array(near.count * beamCount)
    for (let i = 0; i < near.count; i++) {
      finder.suggest(survey, link, near, i, levelsDb)
      suggestedDb.set(levelsDb, i * beamCount)
    }
    return { ...each, near, suggestedDb }
  })

  function mix({ directDb, near, suggestedDb }: Case, weighing: Weighing): Float64Array {
    let total = weighing.direct
    for (let beam = 0; beam < beamCount; beam++) levelsDb[beam] = weighing.direct * directDb[beam]
    for (let i = 0, at = 0; i < near.count; i++, at += beamCount) {
      const weight = weightOf(near, i, weighing)
      if (weight < 1e-3 * weighing.direct) continue
      total += weight
      for (let beam = 0; beam < beamCount; beam++) levelsDb[beam] += weight * suggestedDb[at + beam]
    }
    for (let beam = 0; beam < beamCount; beam++) levelsDb[beam] /= total
    return levelsDb
  }
  const ranked = new Int16Array(2)
  const { runnerUp, clearLevels } = STEADYING
  const costOf = (weighing: Weighing): number => {
    const sums = GAPS.map(() => ({ lossDb: 1e-3, squares: 1e-3 }))
    cases.forEach((each, n) => {
      const [mixedDb, sum] = [mix(each, weighing), sums[n % GAPS.length]]
      rankLargest(mixedDb, ranked)
      sum.lossDb -= (1 - runnerUp) * each.measuredDb[ranked[0]] + runnerUp * each.measuredDb[ranked[1]]
      if (areClear)
        for (let beam = 0; beam < beamCount; beam++) sum.squares += (mixedDb[beam] - each.measuredDb[beam]) ** 2
    })
    return mean(sums.map(({ lossDb, squares }) => Math.log(lossDb) + clearLevels * Math.log(squares)))
  }
  const start = (isFallback ? [FALLBACK_WEIGHT] : [1e-3, 0.03, 1])
    .flatMap((weight) =>
      [3 * spacingM, spacingM].map((reachM) => ({ reachM, along: 1, atTx: 0.4, reaimed: 0.3, direct: weight })),
    )
    .map((weighing) => ({ weighing, cost: costOf(weighing) }))
    .reduce((a, b) => (b.cost < a.cost ? b : a))
  const search = (): Weighing => minimise(start.weighing, [3, 3, 1.7, 1.7, 1.3], costOf, isFallback ? ['direct'] : [])
  // Neighbours have no more to prove than patterns that were learned from the same links.
  if (survey.radio.learned && layout.txIsFixed) return search()
  const savingsOf = (weighing: Weighing): number[] =>
    cases.map((each, n) => {
      rankLargest(mix(each, weighing), ranked)
      return directLossesDb[n] + each.measuredDb[ranked[0]]
    })
  const nearOf = (savingsDb: number[]): number[] => savingsDb.filter((_, n) => GAPS[n % GAPS.length] === 0)
  // The search is dear, and finds nothing where even the nearest neighbours show no promise.
  if (tScore(nearOf(savingsOf(start.weighing))) < PROMISING_T_SCORE) return null
  const weighing = search()
  const savingsDb = savingsOf(weighing)
  const pays = (some: number[]): boolean => mean(some) > LEAST_SAVING_DB && tScore(some) > LEAST_T_SCORE
  return pays(savingsDb) || (pays(nearOf(savingsDb)) && mean(savingsDb) > 0) ? weighing : null
}
