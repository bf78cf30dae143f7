import { drawIndex, type Rng } from '../common/random'
import { blockingLengthM, Box, entryHeightM, RAY_WEIGHT, RAY_WIDTH } from './box'
import { logDensity, type LogNormal, logScale, type ObstaclePrior } from './prior'
import type { Scene } from './scene'
import { T } from './tune'

/** A box in the scene, with the rays it blocks. */
export interface Placed {
  box: Box
  blocked: Int32Array
}

const BINS = 16
const TURNS = 2

/** Rounds down into 0 … BINS, without a branch. */
const binOf = (at: number): number => (0.5 * (BINS + 0.5 + Math.abs(at) - Math.abs(at - BINS - 0.5))) | 0

/** Gibbs and Metropolis steps on one box, which the caller has taken out of the scene. */
export class Moves {
  /** The other boxes. */
  placed: Placed[] = []
  private readonly logWeights = new Float64Array(BINS)
  /** What the score gains as the length passes each bin's middle; the last is for rays beyond the window. */
  private readonly steps = new Float64Array(BINS + 1)
  private readonly outer = new Box()
  private readonly inner = new Box()
  private readonly trial = new Box()
  /** ln ∫ prior × likelihood over the window of the last draw. */
  private logEvidence = NaN

  constructor(
    private readonly scene: Scene,
    private readonly rng: Rng,
    public prior: ObstaclePrior,
  ) {}

  /**
   * Redraws the angle, each wall and the roof, each by at most `stepM`, and leaves the scene gathered for the box.
   * A window placed at random about the current value keeps the step reversible.
   */
  reshape(box: Box, stepM: number): void {
    const { scene, rng, prior, outer, inner, trial } = this
    inner.copy(box, -1.5 * stepM, box.heightM - stepM)
    this.prepare(
      box,
      outer.copy(box, 1.5 * stepM, box.heightM + stepM),
      inner.halfUM > 0 && inner.halfVM > 0 ? inner : null,
    )

    // All the turns together move a corner by at most half a step.
    const turnRad = Math.min(0.4, stepM / (2 * TURNS * Math.sqrt(box.halfUM ** 2 + box.halfVM ** 2)))
    for (let turn = 0, score = scene.activeScore(box); turn < TURNS; turn++) {
      const trialScore = scene.activeScore(trial.copy(box).turn((2 * rng.uniform() - 1) * turnRad))
      if (Math.log(rng.uniform()) >= trialScore - score) continue
      box.copy(trial)
      score = trialScore
    }
    for (let wall = 0; wall < 4; wall++) {
      box.nextWall()
      const fromM = Math.max(prior.leastSideM, 2 * box.halfUM - rng.uniform() * stepM)
      this.priceWall(box, fromM, stepM)
      box.setLength(this.draw(prior.side, fromM, stepM))
    }
    const fromM = Math.max(prior.leastHeightM, box.heightM - rng.uniform() * stepM)
    this.priceRoof(box, fromM, stepM)
    box.heightM = this.draw(prior.height, fromM, stepM)
  }

  /** Draws a roof from all heights at once, and leaves the scene gathered. `logEvidence` is for the footprint. */
  drawRoof(box: Box): { heightM: number; logEvidence: number } {
    const { leastHeightM, mostHeightM, height } = this.prior
    this.prepare(box, this.outer.copy(box, 0, mostHeightM), null)
    this.priceRoof(box, leastHeightM, mostHeightM - leastHeightM)
    const heightM = this.draw(height, leastHeightM, mostHeightM - leastHeightM)
    return { heightM, logEvidence: this.logEvidence + logScale(height) }
  }

  private prepare(box: Box, outer: Box, inner: Box | null): void {
    this.scene.gather(outer)
    this.scene.focus(outer, inner)
    // Buildings seldom overlap. Points spread over the neighbours say so in the terms the steps already price.
    const radiusM = outer.halfUM + outer.halfVM
    for (const { box: other } of this.placed) {
      const farM = radiusM + other.halfUM + other.halfVM
      if (other === box || Math.abs(other.x - box.x) > farM || Math.abs(other.y - box.y) > farM) continue
      for (let point = 0; point < 9; point++) {
        const u = ((point % 3) - 1) * (0.8 * other.halfUM + T.pad)
        const v = (Math.floor(point / 3) - 1) * (0.8 * other.halfVM + T.pad)
        const x = other.x + u * other.cos - v * other.sin
        const y = other.y + u * other.sin + v * other.cos
        if (outer.covers(x, y)) this.scene.addPoint(x, y, T.repel)
      }
    }
  }

  /** Each active ray is blocked once a length passes its threshold, so one pass over the rays prices every value. */
  private priceWall(box: Box, fromM: number, widthM: number): void {
    const { active, activeEnd } = this.scene
    const steps = this.steps.fill(0)
    for (let at = 0, perBin = BINS / widthM; at < activeEnd; at += RAY_WIDTH) {
      const bin = (blockingLengthM(box, active, at) - fromM) * perBin + 0.5
      steps[binOf(bin)] -= active[at + RAY_WEIGHT]
    }
  }

  private priceRoof(box: Box, fromM: number, widthM: number): void {
    const { active, activeEnd } = this.scene
    const steps = this.steps.fill(0)
    for (let at = 0, perBin = BINS / widthM; at < activeEnd; at += RAY_WIDTH) {
      const bin = (entryHeightM(box, active, at) - fromM) * perBin + 0.5
      steps[binOf(bin)] -= active[at + RAY_WEIGHT]
    }
  }

  /** Samples a length from the running sum of the steps just priced, times its prior. */
  private draw(prior: LogNormal, fromM: number, widthM: number): number {
    const { logWeights, rng } = this
    const binM = widthM / BINS
    for (let bin = 0, running = 0; bin < BINS; bin++) {
      running += this.steps[bin]
      logWeights[bin] = running + logDensity(prior, fromM + (bin + 0.5) * binM)
    }
    const { index, logTotal } = drawIndex(logWeights, rng)
    this.logEvidence = logTotal + Math.log(binM)
    return fromM + (index + rng.uniform()) * binM
  }
}
