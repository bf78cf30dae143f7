import { mean, quantile } from '../common/math'
import { dot, fitLinear } from '../regress/linear'
import { TERMS } from '../residual/support'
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
/** The fitted spreads count as this many held-out links. */
const PRIOR_LINKS = 100

/** A weight's prior spread. The terms are much alike, and few held-out links would otherwise play them off wildly. */
const WEIGHT_SD = 0.5

type StageWeights = Pick<Calibration, 'lossWeight' | 'fieldWeights'>

/** Regresses what the map leaves on the later stages' terms, and keeps the stages that pay their way. */
function weighStages(trial: Trial, plain: Calibration): StageWeights {
  const count = trial.gainDb.length
  const width = 2 + TERMS
  const baseDb = combine(trial, plain).gainDb
  const withLossDb = combine(trial, { ...plain, lossWeight: 1 }).gainDb
  const errorDb = baseDb.map((db, link) => trial.gainDb[link] - db)
  const design = { values: new Float32Array(count * width), width }
  for (let link = 0; link < count; link++) {
    design.values[link * width] = withLossDb[link] - baseDb[link]
    design.values.set(trial.fieldDb.subarray(link * TERMS, (link + 1) * TERMS), link * width + 1)
    design.values[link * width + 1 + TERMS] = trial.plainDb[link] && trial.plainDb[link] - baseDb[link]
  }
  const toll = Math.max(LEAST_GAIN, CHANCE_CHI_SQUARED / count)
  const pull = mean(errorDb.map((db) => db * db)) / WEIGHT_SD ** 2
  const tryStages = (loss: boolean, field: boolean): StageWeights & { cost: number } => {
    const ridge = (k: number): number => ((k === 0 ? loss : field) ? pull : 1e15)
    const weights = fitLinear(design, errorDb, new Uint8Array(count).fill(1), ridge)
    const squares = errorDb.reduce((sum, db, link) => sum + (db - dot(design, link, weights)) ** 2, 0)
    return {
      lossWeight: loss ? weights[0] : 0,
      fieldWeights: field ? weights.slice(1) : null,
      cost: weights[0] < -1e-6 ? Infinity : squares * (1 + toll * (+loss + 2 * +field)),
    }
  }
  const options = [tryStages(false, false), tryStages(true, false), tryStages(false, true), tryStages(true, true)]
  const { lossWeight, fieldWeights } = options.reduce((best, each) => (each.cost < best.cost ? each : best))
  return { lossWeight, fieldWeights }
}

/** Sets the gate, the stages' weights and the spreads from held-out links. */
export function calibrate(trial: Trial, { only, mapGate, los, nlos }: Channel): Calibration {
  const gate = only ? mapGate : fitGate(gateDesign(trial), trial.logOdds)
  const plain = { gate, lossWeight: 0, fieldWeights: null, losSdDb: los.sigmaDb, nlosSdDb: nlos.sigmaDb, sdScale: 1 }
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
