import { mean, quantile } from '../../common/math'
import { dot, fitLinear } from '../../common/regress/linear'
import type { ChannelPredictions } from '../predictions'
import { Z_90 } from '../validate/score'
import { blend, shiftDb, weighedTerms } from './blend'
import type { Calibration, Channel, StageWeights } from './channel'
import { fitGate, gateDesign, labelLinks } from './obstacles/gate'
import type { Estimate, Term, WeightedStage } from './stage'
import { WEIGHTED_STAGES } from './stages'
import { drawUnheard } from './unheard'

/** What the stages said of held-out links, and what was measured. */
export interface HeldOutEstimate extends Estimate {
  logOdds: Float32Array
  /** Measured, or expected where nothing was heard. */
  gainDb: Float32Array
  /** Where nothing was heard, the gain is under this. NaN elsewhere. */
  ceilingDb: Float32Array
}

/** A stage stays on only if it cuts the held-out squared error by this share, and by more than chance would. */
const LEAST_GAIN = 0.005
const CHANCE_CHI_SQUARED = { least: 6, perTerm: 2.25 }
/** The fitted spreads count as this many held-out links. */
const PRIOR_LINKS = 100
const DRAWING_ROUNDS = 4

/** A weight's prior spread. The terms are much alike, and few held-out links would otherwise play them off wildly. */
const WEIGHT_SD = 0.5
/** Which term does best at a surveyed site changes from block to block, so there a block counts as only this many links. */
const LINKS_PER_BLOCK = 3

interface Weighing {
  /** The stages that may be on. */
  allowed: WeightedStage[]
  /** How many unrelated links the held-out ones are worth. */
  independent: number
  /** How many blocks of equal size they are worth. */
  blocks: number
  /** Whether they are links at surveyed sites. */
  isAtSites: boolean
}

const storeWeights = (weightsOf: (stage: WeightedStage) => number[] | null): StageWeights =>
  Object.assign({}, ...WEIGHTED_STAGES.map((stage) => stage.weighting.write(weightsOf(stage))))

/**
 * The weights before any link is seen, with some stages on. At a surveyed site each stage's first term is believed,
 * in even shares with any terms that offer a whole gain of their own. Elsewhere only physical terms are.
 */
function priorWeights(terms: Term[], on: WeightedStage[], isAtSites: boolean): number[] {
  const stageOf = (term: Term): WeightedStage | undefined => on.find(({ name }) => name === term.stage)
  if (!isAtSites) return terms.map((term) => +(stageOf(term)?.weighting.isPhysical ?? false))
  const share = 1 / (1 + terms.filter((term) => term.isGain && term.nlosDb && stageOf(term)).length)
  const leads = (term: Term, k: number): boolean =>
    term.isGain ? term.nlosDb !== null : terms[k - 1]?.stage !== term.stage
  return terms.map((term, k) => (stageOf(term) && leads(term, k) ? share : 0))
}

/** Regresses what the laws leave on the later stages' terms, and keeps the stages that pay their way. */
function weighStages(
  heldOut: HeldOutEstimate,
  unweighted: Calibration,
  { allowed, independent, blocks, isAtSites }: Weighing,
): StageWeights {
  const { terms } = heldOut
  const count = heldOut.gainDb.length
  const { pLos, gainDb: lawDb } = blend(heldOut, unweighted)
  const errorDb = lawDb.map((db, link) => heldOut.gainDb[link] - db)
  const design = { values: new Float32Array(count * terms.length), width: terms.length }
  terms.forEach((term, k) => {
    const { losDb, nlosDb } = term
    for (let link = 0; link < count; link++)
      design.values[link * terms.length + k] =
        (losDb ? pLos[link] * shiftDb(term, losDb[link], lawDb[link]) : 0) +
        (nlosDb ? (1 - pLos[link]) * shiftDb(term, nlosDb[link], lawDb[link]) : 0)
  })
  const leastGainOf = ({ name, weighting }: WeightedStage): number => {
    const { least, perTerm } = CHANCE_CHI_SQUARED
    const byChance = weighting.isPhysical ? 0 : least + perTerm * terms.filter(({ stage }) => stage === name).length
    return Math.max(LEAST_GAIN * weighting.cost, byChance / independent)
  }
  const worth = isAtSites ? Math.min(independent, LINKS_PER_BLOCK * blocks) : independent
  const pull = (mean(errorDb.map((db) => db * db)) * (count / worth)) / WEIGHT_SD ** 2
  const tryStages = (on: WeightedStage[]): { weights: StageWeights; cost: number } => {
    const ridge = (k: number): number => (on.some(({ name }) => name === terms[k].stage) ? pull : 1e15)
    const priors = priorWeights(terms, on, isAtSites)
    const beyondDb = errorDb.map((db, link) => db - dot(design, link, priors))
    const weights = fitLinear(design, beyondDb, new Uint8Array(count).fill(1), ridge).map(
      (change, k) => priors[k] + change,
    )
    const weightsOf = ({ name }: WeightedStage): number[] => weights.filter((_, k) => terms[k].stage === name)
    const squares = errorDb.reduce((sum, db, link) => sum + (db - dot(design, link, weights)) ** 2, 0)
    const perverse = on.some((stage) => stage.weighting.positive && weightsOf(stage).some((weight) => weight < -1e-6))
    return {
      weights: storeWeights((stage) => (on.includes(stage) ? weightsOf(stage) : null)),
      cost: perverse ? Infinity : squares * on.reduce((sum, stage) => sum + leastGainOf(stage), 1),
    }
  }
  const subsets = allowed.reduce<WeightedStage[][]>(
    (sets, stage) => [...sets, ...sets.map((on) => [...on, stage])],
    [[]],
  )
  return subsets
    .filter((on) => on.every(({ weighting: { needs } }) => !needs || on.some(({ name }) => name === needs)))
    .map(tryStages)
    .reduce((best, each) => (each.cost < best.cost ? each : best)).weights
}

/** How many of its own standard deviations each prediction is off. */
const scoresOf = (heldOut: HeldOutEstimate, { gainDb, gainSdDb }: ChannelPredictions): Float32Array =>
  gainDb.map((db, link) => Math.abs(db - heldOut.gainDb[link]) / gainSdDb[link])

/** How the scores' logarithm goes with some values. It is shrunk by its own standard error, so that chance alone leaves none. */
function trendOf(scores: Float32Array, values: Float32Array, independent: number): { slope: number; pivot: number } {
  const pivot = mean(values)
  const above = values.map((value) => value - pivot)
  const variance = mean(above.map((value) => value * value)) + 1e-6
  const slope = mean(scores.map((score, link) => score * above[link])) / (variance * mean(scores) + 1e-9)
  const kept = 1 - 2 / (independent * variance * slope * slope + 1e-9)
  return { pivot, slope: kept > 0 ? slope * kept : 0 }
}

/**
 * Real errors are not alike everywhere. They are wide where neighbours disagree or are far off, and near a mast, and
 * they change with the level. Each trend is fitted to what those before it leave.
 */
function withTrends(heldOut: HeldOutEstimate, even: Calibration, independent: number): Calibration {
  const sloped = { ...even }
  for (const doubt of weighedTerms(heldOut, even).flatMap(({ doubts }) => doubts ?? [])) {
    const { slope, pivot } = trendOf(scoresOf(heldOut, blend(heldOut, sloped)), doubt, independent)
    sloped.sdByDoubt = [...sloped.sdByDoubt, { slope: Math.max(0, slope), pivot }]
  }
  const predicted = blend(heldOut, sloped)
  const { slope, pivot } = trendOf(scoresOf(heldOut, predicted), predicted.gainDb, independent)
  return { ...sloped, sdPerDb: slope, sdPivotDb: pivot }
}

/** The floors that are tried, as shares of the median spread. */
const FLOOR_SHARES = [0.25, 0.5, 0.75, 1, 1.5, 2]

/**
 * Trends multiply, so where all are low they promise less than the scatter of a reading. A floor is kept if it makes
 * the errors likelier (Laplace, for their long tails) by more than Akaike's allowance. The mean score stays as it was.
 */
function withFloor(heldOut: HeldOutEstimate, sloped: Calibration, independent: number): Calibration {
  const predicted = blend(heldOut, sloped)
  const tryFloor = (sdFloorDb: number): { sdFloorDb: number; meanScore: number; cost: number } => {
    const gainSdDb = predicted.gainSdDb.map((db) => Math.sqrt(db * db + sdFloorDb * sdFloorDb))
    const meanScore = mean(scoresOf(heldOut, { ...predicted, gainSdDb }))
    const cost = mean(gainSdDb.map(Math.log)) + Math.log(meanScore) + (sdFloorDb > 0 ? 1 / independent : 0)
    return { sdFloorDb, meanScore, cost }
  }
  const none = tryFloor(0)
  const medianDb = quantile(predicted.gainSdDb, 0.5)
  const best = FLOOR_SHARES.map((share) => tryFloor(share * medianDb)).reduce((a, b) => (b.cost < a.cost ? b : a), none)
  return best === none ? sloped : { ...sloped, sdFloorDb: best.sdFloorDb, sdScale: best.meanScore / none.meanScore }
}

function withSpreads(
  heldOut: HeldOutEstimate,
  weighed: Calibration,
  only: Channel['only'],
  weighing: Weighing,
): Calibration {
  const outcomes = blend(heldOut, weighed)
  const pLos = only ? outcomes.pLos : labelLinks(gateDesign(heldOut), weighed.gate, heldOut.logOdds)
  const spreadOf = (kind: 'los' | 'nlos'): number => {
    let squares = PRIOR_LINKS
    let links = PRIOR_LINKS
    heldOut.gainDb.forEach((gainDb, link) => {
      const weight = kind === 'los' ? pLos[link] : 1 - pLos[link]
      squares += weight * ((gainDb - outcomes[`${kind}GainDb`][link]) / outcomes[`${kind}SdDb`][link]) ** 2
      links += weight
    })
    return weighed[`${kind}SdDb`] * Math.sqrt(squares / links)
  }
  const spread = { ...weighed, losSdDb: spreadOf('los'), nlosSdDb: spreadOf('nlos') }

  const sloped = withFloor(heldOut, withTrends(heldOut, spread, weighing.independent), weighing.independent)
  const scores = scoresOf(heldOut, blend(heldOut, sloped))
  // Blocks err as wholes, so the next one is likelier to fall outside a few than they are: as in conformal prediction.
  const share = 0.9 + Math.min(0.03, 0.5 / weighing.blocks)
  const believed = scores.length / (scores.length + PRIOR_LINKS)
  return { ...sloped, sdScale: sloped.sdScale * (1 + believed * (quantile(scores, share) / Z_90 - 1)) }
}

/**
 * Sets the gate, the stages' weights and the spreads from held-out links. What was heard is the top of the spread only,
 * so the rest is drawn from each calibration to make the next (stochastic EM).
 */
export function calibrate(
  heldOut: HeldOutEstimate,
  { only, mapGate, los, nlos, beamMap }: Channel,
  weighing: Weighing,
): Calibration {
  const gate = only ? mapGate : fitGate(gateDesign(heldOut), heldOut.logOdds)
  const unweighted = {
    gate,
    ...storeWeights(() => null),
    losSdDb: los.sigmaDb,
    nlosSdDb: nlos.sigmaDb,
    sdScale: 1,
    sdPerDb: 0,
    sdPivotDb: 0,
    sdByDoubt: [],
    sdFloorDb: 0,
  }
  const weigh = (links: HeldOutEstimate): Calibration => ({
    ...unweighted,
    ...weighStages(links, unweighted, weighing),
  })
  let calibration = weigh(heldOut)
  const unheardShare = mean(heldOut.ceilingDb.map((db) => +!Number.isNaN(db)))
  if (!(unheardShare > 0)) return withSpreads(heldOut, calibration, only, weighing)
  // With beams a ceiling is only roughly known, and many draws under it give too narrow a spread. The laws' σ is better.
  if (beamMap && unheardShare >= 0.05) return calibration
  for (let round = 0; round < DRAWING_ROUNDS; round++) {
    const drawn = { ...heldOut, gainDb: drawUnheard(blend(heldOut, calibration), heldOut) }
    calibration = withSpreads(drawn, weigh(drawn), only, weighing)
  }
  return calibration
}
