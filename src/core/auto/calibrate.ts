import { clamp, quantile } from '../common/math'
import { fitLinear } from '../regress/linear'
import { Z_90 } from '../validate/score'
import type { Calibration, Channel } from './channel'
import { gateDesign } from './features'
import { combine, type Parts } from './parts'
import { fitGate, labelLinks } from './refit-laws'

/** Held-out links: each stage's prediction, and what was measured. */
export interface Trial extends Parts {
  logOdds: Float32Array
  /** Measured, or expected where nothing was heard. */
  gainDb: Float32Array
  /** 1 where something was heard. */
  heard: Float32Array
}

/** A stage stays on only if it cuts the held-out squared error by this share, and by more than chance would. */
const LEAST_GAIN = 0.005
const CHANCE_CHI_SQUARED = 8
/** Above 1, because the trees have already taken part of each residual that the field is built from. */
const MOST_WEIGHT = 2
/** The fitted spreads count as this many held-out links. */
const PRIOR_LINKS = 100

function weighStages(trial: Trial, plain: Calibration): Pick<Calibration, 'lossWeight' | 'fieldWeight'> {
  const count = trial.gainDb.length
  const baseDb = combine(trial, plain).gainDb
  const withLossDb = combine(trial, { ...plain, lossWeight: 1 }).gainDb
  const errorDb = baseDb.map((db, link) => trial.gainDb[link] - db)
  const lossDb = baseDb.map((db, link) => withLossDb[link] - db)
  const tryStages = (loss: number, field: number): { lossWeight: number; fieldWeight: number; cost: number } => {
    const values = new Float32Array(2 * count).map((_, i) =>
      i % 2 ? field * trial.fieldDb[i >> 1] : loss * lossDb[i >> 1],
    )
    const weights = fitLinear({ values, width: 2 }, errorDb, new Uint8Array(count).fill(1))
    const [lossWeight, fieldWeight] = weights.map((weight) => clamp(weight, 0, MOST_WEIGHT))
    const squares = errorDb.reduce(
      (sum, db, i) => sum + (db - lossWeight * lossDb[i] - fieldWeight * trial.fieldDb[i]) ** 2,
      0,
    )
    const toll = Math.max(LEAST_GAIN, CHANCE_CHI_SQUARED / count)
    return { lossWeight, fieldWeight, cost: squares * (1 + toll * (loss + field)) }
  }
  const options = [tryStages(0, 0), tryStages(1, 0), tryStages(0, 1), tryStages(1, 1)]
  const { lossWeight, fieldWeight } = options.reduce((best, each) => (each.cost < best.cost ? each : best))
  return { lossWeight, fieldWeight }
}

/** Sets the gate, the stages' weights and the spreads from held-out links. */
export function calibrate(trial: Trial, { only, mapGate, los, nlos }: Channel): Calibration {
  const gate = only ? mapGate : fitGate(gateDesign(trial), trial.logOdds)
  const plain = { gate, lossWeight: 0, fieldWeight: 0, losSdDb: los.sigmaDb, nlosSdDb: nlos.sigmaDb, sdScale: 1 }
  const weighed = { ...plain, ...weighStages(trial, plain) }
  // What was heard is the top of the spread only, so where much was not, the censored fit's σ is the better one.
  const heardCount = trial.heard.reduce((sum, heard) => sum + heard, 0)
  if (heardCount <= 0.95 * trial.heard.length) return weighed

  const outcomes = combine(trial, weighed)
  const pLos = labelLinks(gateDesign(trial), gate, trial.logOdds)
  const spreadOf = (kind: 'los' | 'nlos'): number => {
    let squares = PRIOR_LINKS
    let links = PRIOR_LINKS
    trial.gainDb.forEach((gainDb, link) => {
      const weight = kind === 'los' ? pLos[link] : 1 - pLos[link]
      squares += weight * ((gainDb - outcomes[`${kind}GainDb`][link]) / outcomes[`${kind}SdDb`][link]) ** 2
      links += weight
    })
    return weighed[`${kind}SdDb`] * Math.sqrt(squares / links)
  }
  const spread = { ...weighed, losSdDb: spreadOf('los'), nlosSdDb: spreadOf('nlos') }

  const { gainDb, gainSdDb } = combine(trial, spread)
  const scores = gainDb.map((db, link) => Math.abs(db - trial.gainDb[link]) / gainSdDb[link])
  const believed = scores.length / (scores.length + PRIOR_LINKS)
  return { ...spread, sdScale: 1 + believed * (quantile(scores, 0.9) / Z_90 - 1) }
}
