import { createRng, type Rng } from '../../../common/random'
import { Box, RAY_WIDTH } from './box'
import { type KnownBuildings, KnownRoofs } from './known'
import { Moves, type Placed } from './moves'
import { drawFrom, groundUnder, type ObstaclePrior } from './prior'
import type { RayIndex } from './rays'
import { Scene } from './scene'
import { findStreets } from './streets'

/** What a chain explains. */
export interface ChainData {
  rays: Float32Array
  /** The log-odds that each ray is clear; 0 leaves it out. */
  weights: Float32Array
  index: RayIndex
  /** The first rays are points on the ground; the links follow, in random order. */
  pointCount: number
  prior: ObstaclePrior
  known: KnownBuildings
}

/** A move that costs more log-likelihood than this is not worth pricing in full. */
const HOPELESS = 12
const LEAST_BOX_PENALTY = 6
const SPARSE_LINKS_PER_M2 = 0.045
/** Tries in a sweep, for each box. */
const REBUILDS = 0.3
const BIRTHS = 3
/** The steps by which a rebuilt box settles, as shares of its first half side. */
const SETTLING_STEPS = [1, 1, 1, 0.5, 0.5, 0.5, 0.25, 0.25, 0.12, 0.06]

/** One Markov chain over sets of boxes. `search` finds a good set, and `sample` then draws from the posterior. */
export class Chain {
  readonly roofs: KnownRoofs
  private readonly scene: Scene
  private readonly moves: Moves
  private readonly rng: Rng
  /** What a box must add to the score to be kept in the search. */
  private boxPenalty = NaN

  constructor(
    private readonly data: ChainData,
    start: Box[],
    seed: number,
  ) {
    this.scene = new Scene(data.rays, data.index)
    this.rng = createRng(seed)
    this.roofs = new KnownRoofs(this.scene, data.known, this.rng)
    this.moves = new Moves(this.scene, this.rng, data.prior)
    this.moves.placed = start.map((box) => ({ box, blocked: new Int32Array(0) }))
  }

  get boxes(): Box[] {
    return this.moves.placed.map(({ box }) => box)
  }

  /** From now on, explains the first `links` links, with their evidence scaled by `trust`. */
  use(links: number, trust: number): void {
    const { scene, data } = this
    scene.reset(data.weights, data.pointCount + links, trust)
    // Patches on a misplaced box gain more as the links get denser, so the penalty rises with them.
    const { columns, rows, cellM } = data.index.grid
    const linksPerM2 = (trust * links) / (columns * rows * cellM ** 2)
    this.boxPenalty = LEAST_BOX_PENALTY * Math.sqrt(Math.max(1, linksPerM2 / SPARSE_LINKS_PER_M2))
    this.roofs.raise()
    for (const placed of this.moves.placed) {
      scene.gather(placed.box)
      placed.blocked = scene.place(placed.box)
    }
  }

  /** A greedy sweep, in which a box must earn its place. */
  search(): void {
    const { moves, rng } = this
    moves.streets = findStreets(this.boxes)
    this.revisit((_, support) => support < this.boxPenalty * rng.uniform())
    const count = Math.max(moves.placed.length, this.data.prior.count / 2)
    for (let i = 0; i < count; i++) this.explainLink()
    for (let i = 0; i < REBUILDS * moves.placed.length; i++) this.rebuild()
  }

  /** A reversible-jump sweep: footprints are born from the prior, and both jumps sum over the roof's height. */
  sample(): void {
    const { moves, rng } = this
    const { columns, rows, cellM } = this.data.index.grid
    const births = Math.ceil(BIRTHS * moves.prior.count)
    const logOddsOfBox = (logEvidence: number): number => logEvidence + Math.log(moves.prior.count / births)
    this.revisit(
      (box, support) => support < HOPELESS && Math.log(rng.uniform()) < -logOddsOfBox(moves.drawRoof(box).logEvidence),
    )
    for (let i = 0; i < births; i++) {
      const box = this.footprintAt(rng.uniform() * columns * cellM, rng.uniform() * rows * cellM, 1)
      this.offer(box, (logEvidence) => Math.log(rng.uniform()) < logOddsOfBox(logEvidence))
    }
  }

  private revisit(dies: (box: Box, support: number) => boolean): void {
    const { scene, moves, rng } = this
    for (let i = moves.placed.length - 1; i >= 0; i--) {
      const placed = moves.placed[i]
      if (dies(placed.box, scene.unblock(placed.blocked))) {
        moves.placed.splice(i, 1)
        continue
      }
      // Steps of every size, since some walls are known to a decimetre and others hardly at all.
      moves.reshape(placed.box, 0.8 * Math.exp(moves.prior.side.mean - 3.5 * rng.uniform()))
      placed.blocked = scene.place(placed.box)
    }
  }

  private drawAngle(): number {
    const { alignment, angleRad } = this.moves.streets
    return this.rng.uniform() < alignment ? angleRad : this.rng.uniform() * Math.PI
  }

  private footprintAt(x: number, y: number, scale: number): Box {
    const { side, leastSideM, leastHeightM } = this.moves.prior
    const half = (): number => Math.max(leastSideM, scale * drawFrom(side, this.rng)) / 2
    return Box.at(x, y, this.drawAngle(), half(), half(), groundUnder(this.moves.prior, { x, y }) + leastHeightM)
  }

  private offer(box: Box, accepts: (logEvidence: number) => boolean): void {
    const { scene, moves } = this
    // Most footprints fall on ground where someone stood, which the points alone show at little cost.
    scene.gather(box, this.data.pointCount)
    scene.focus(null)
    if (scene.activeScore(box) < -HOPELESS) return
    const { heightM, logEvidence } = moves.drawRoof(box)
    if (!accepts(logEvidence)) return
    box.heightM = heightM
    moves.placed.push({ box, blocked: scene.place(box) })
  }

  /** Offers a small box across a link that measured as blocked and that nothing blocks yet. */
  private explainLink(): void {
    const { scene, rng, data } = this
    for (let tries = 0; tries < 200; tries++) {
      const ray = data.pointCount + rng.index(scene.usedRays - data.pointCount)
      if (scene.blockers[ray] > 0 || scene.weights[ray] >= -rng.uniform()) continue
      const [x, y, , dx, dy, dz] = data.rays.subarray(ray * RAY_WIDTH)
      const { prior } = this.moves
      // Downhill, the end that is nearer the ground may be the higher one.
      const riseM = dz - groundUnder(prior, { x: x + dx, y: y + dy }) + groundUnder(prior, { x, y })
      const share = rng.uniform() * Math.min(1, (1.3 * drawFrom(prior.height, rng)) / (Math.abs(riseM) + 1e-6))
      const along = riseM < 0 ? 1 - share : share
      const box = this.footprintAt(x + along * dx, y + along * dy, 0.2 + 0.6 * rng.uniform())
      return this.offer(box, (logEvidence) => logEvidence > this.boxPenalty * rng.uniform())
    }
  }

  /** Tries one box at a new angle in place of a few that touch: a wrong angle otherwise survives under patches. */
  private rebuild(): void {
    const { scene, moves, rng } = this
    const before = { placed: moves.placed, score: scene.score }
    const first = before.placed[rng.index(before.placed.length)].box
    const touches = (box: Box): boolean => first.covers(box.x, box.y, 3 + Math.min(box.halfUM, box.halfVM))
    const old = before.placed.filter(({ box }) => box === first || (touches(box) && rng.uniform() < 0.7))
    moves.placed = before.placed.filter((placed) => !old.includes(placed))
    for (const { blocked } of old) scene.unblock(blocked)

    const sum = (of: (box: Box) => number): number =>
      old.reduce((total, { box }) => total + box.halfUM * box.halfVM * of(box), 0)
    const size = sum(() => 1)
    const halfM = Math.max(moves.prior.leastSideM / 2, 0.7 * Math.sqrt(size))
    const [x, y, heightM] = [sum((box) => box.x), sum((box) => box.y), sum((box) => box.heightM)]
    const box = Box.at(x / size, y / size, this.drawAngle(), halfM, halfM, heightM / size)
    for (const share of SETTLING_STEPS) moves.reshape(box, share * halfM)
    const fresh: Placed = { box, blocked: scene.place(box) }

    if (scene.score - before.score + this.boxPenalty * (old.length - 1) > 0) {
      moves.placed.push(fresh)
      return
    }
    scene.unblock(fresh.blocked)
    for (const { blocked } of old) scene.block(blocked)
    moves.placed = before.placed
  }
}
