import { drawIndex, type Rng } from '../../../common/random'
import { Box } from './box'
import { groundUnder, logDensity, logScale, type ObstaclePrior } from './prior'
import { PRICE_BINS, type Scene } from './scene'
import { findStreets, logAnglePrior } from './streets'

/** A box in the scene, with the rays it blocks. */
export interface Placed {
  box: Box
  blocked: Int32Array
}

/** What it costs, in log-odds, to cover a ninth of another box. */
const OVERLAP_WEIGHT = 1
const TURNS = 2

/** Gibbs and Metropolis steps on one box, which the caller has taken out of the scene. */
export class Moves {
  /** The other boxes. */
  placed: Placed[] = []
  streets = findStreets([])
  private readonly logWeights = new Float64Array(PRICE_BINS)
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
    for (let turn = 0, score = scene.activeScore(box) + logAnglePrior(this.streets, box); turn < TURNS; turn++) {
      const trialScore =
        scene.activeScore(trial.copy(box).turn((2 * rng.uniform() - 1) * turnRad)) + logAnglePrior(this.streets, trial)
      if (Math.log(rng.uniform()) >= trialScore - score) continue
      box.copy(trial)
      score = trialScore
    }
    for (let wall = 0; wall < 4; wall++) {
      box.nextWall()
      const fromM = Math.max(prior.leastSideM, 2 * box.halfUM - rng.uniform() * stepM)
      box.setLength(this.draw(box, 'wall', fromM, stepM))
    }
    const fromM = Math.max(groundUnder(prior, box) + prior.leastHeightM, box.heightM - rng.uniform() * stepM)
    box.heightM = this.draw(box, 'roof', fromM, stepM)
  }

  /** Draws a roof from all heights at once, and leaves the scene gathered. `logEvidence` is for the footprint. */
  drawRoof(box: Box): { heightM: number; logEvidence: number } {
    const { leastHeightM, mostHeightM, height } = this.prior
    const groundM = groundUnder(this.prior, box)
    this.prepare(box, this.outer.copy(box, 0, groundM + mostHeightM), null)
    const heightM = this.draw(box, 'roof', groundM + leastHeightM, mostHeightM - leastHeightM)
    return { heightM, logEvidence: this.logEvidence + logScale(height) }
  }

  private prepare(box: Box, outer: Box, inner: Box | null): void {
    this.scene.gather(outer)
    // Buildings seldom overlap. Points spread over the neighbours say so in the terms the steps already price.
    const radiusM = outer.halfUM + outer.halfVM
    for (const { box: other } of this.placed) {
      const farM = radiusM + other.halfUM + other.halfVM
      if (other === box || Math.abs(other.x - box.x) > farM || Math.abs(other.y - box.y) > farM) continue
      for (let point = 0; point < 9; point++) {
        const u = ((point % 3) - 1) * 0.8 * other.halfUM
        const v = (Math.floor(point / 3) - 1) * 0.8 * other.halfVM
        const x = other.x + u * other.cos - v * other.sin
        const y = other.y + u * other.sin + v * other.cos
        if (outer.covers(x, y)) this.scene.addPoint(x, y, OVERLAP_WEIGHT)
      }
    }
    this.scene.focus(inner)
  }

  /** A Gibbs step on the roof or on the length along u, within a window. */
  private draw(box: Box, of: 'roof' | 'wall', fromM: number, widthM: number): number {
    const { logWeights, rng } = this
    const prior = of === 'roof' ? this.prior.height : this.prior.side
    const leastM = fromM - (of === 'roof' ? groundUnder(this.prior, box) : 0)
    const binM = widthM / PRICE_BINS
    this.scene.price(box, of, fromM, binM, logWeights)
    for (let bin = 0; bin < PRICE_BINS; bin++) logWeights[bin] += logDensity(prior, leastM + (bin + 0.5) * binM)
    const { index, logTotal } = drawIndex(logWeights, rng)
    this.logEvidence = logTotal + Math.log(binM)
    return fromM + (index + rng.uniform()) * binM
  }
}
