import { CholeskyDecomposition, Matrix } from 'ml-matrix'

/** One UE's fixes. Its position error is a Gauss–Markov process, east and north. */
export interface DriftTrack {
  /** Its fixes are numbered on from this one. */
  firstFix: number
  timesS: number[]
}

export interface DriftPrior {
  sdM: number
  timeS: number
}

/**
 * Least squares for some shared unknowns and a position error at every fix. The errors' equations are block
 * tridiagonal, so they are eliminated track by track (Thomas's algorithm), which leaves a small dense system.
 */
export class DriftSolver {
  /** The shared unknowns, and then the target. */
  private readonly width: number
  private readonly shared: Float64Array
  /** For each fix: ee, en and nn; and its east and its north row against every column. */
  private readonly blocks: Float64Array
  private readonly crossed: Float64Array

  constructor(unknowns: number, fixes: number) {
    this.width = unknowns + 1
    this.shared = new Float64Array(this.width ** 2)
    this.blocks = new Float64Array(3 * fixes)
    this.crossed = new Float64Array(2 * fixes * this.width)
  }

  /** One equation: `slopes` times the unknowns of `columns`, plus the fix's error times `east` and `north`, is `target`. */
  add(
    weight: number,
    columns: number[],
    slopes: number[],
    fix: number,
    east: number,
    north: number,
    target: number,
  ): void {
    const { width, shared, blocks, crossed } = this
    for (let j = 0; j <= columns.length; j++) {
      const column = columns[j] ?? width - 1
      const value = weight * (slopes[j] ?? target)
      for (let k = 0; k <= columns.length; k++)
        shared[column * width + (columns[k] ?? width - 1)] += value * (slopes[k] ?? target)
      if (fix < 0) continue
      crossed[2 * fix * width + column] += value * east
      crossed[(2 * fix + 1) * width + column] += value * north
    }
    if (fix < 0) return
    blocks[3 * fix] += weight * east * east
    blocks[3 * fix + 1] += weight * east * north
    blocks[3 * fix + 2] += weight * north * north
  }

  /** `priorSds` has one for each shared unknown. Errors come as east and north for each fix. It uses the sums up. */
  solve(priorSds: number[], tracks: DriftTrack[], prior: DriftPrior): { unknowns: number[]; errorsM: Float64Array } {
    const { width, shared, blocks, crossed } = this
    const couplings = new Float64Array(blocks.length / 3)
    for (const track of tracks) this.eliminate(track, prior, couplings)

    const count = width - 1
    const system = Matrix.zeros(count, count)
    for (let j = 0; j < count; j++) {
      for (let k = 0; k < j; k++) system.set(j, k, shared[j * width + k]).set(k, j, shared[j * width + k])
      system.set(j, j, shared[j * width + j] * (1 + 1e-9) + priorSds[j] ** -2)
    }
    const targets = Matrix.columnVector(priorSds.map((_, j) => shared[j * width + count]))
    const unknowns = new CholeskyDecomposition(system).solve(targets).to1DArray()

    const errorsM = new Float64Array(2 * couplings.length)
    for (let fix = tracks.length > 0 ? couplings.length - 1 : -1; fix >= 0; fix--) {
      const [east, north] = [0, 1].map((axis) => {
        const row = (2 * fix + axis) * width
        const rest = unknowns.reduce((sum, value, k) => sum - value * crossed[row + k], crossed[row + count])
        return rest + couplings[fix] * (errorsM[2 * fix + 2 + axis] ?? 0)
      })
      errorsM[2 * fix] = blocks[3 * fix] * east + blocks[3 * fix + 1] * north
      errorsM[2 * fix + 1] = blocks[3 * fix + 1] * east + blocks[3 * fix + 2] * north
    }
    return { unknowns, errorsM }
  }

  /** The forward sweep. It leaves each fix's block inverted, and notes how each fix pulls on the next. */
  private eliminate({ firstFix, timesS }: DriftTrack, { sdM, timeS }: DriftPrior, couplings: Float64Array): void {
    const { width, shared, blocks, crossed } = this
    let fromBefore = sdM ** -2
    for (let i = 0; i < timesS.length; i++) {
      const fix = firstFix + i
      const isLast = i === timesS.length - 1
      const kept = isLast ? 0 : Math.min(1 - 1e-6, Math.exp((timesS[i] - timesS[i + 1]) / timeS))
      const precision = 1 / (sdM * sdM * (1 - kept * kept))
      const coupling = (couplings[fix] = kept * precision)
      const ee = blocks[3 * fix] + fromBefore + kept * coupling
      const en = blocks[3 * fix + 1]
      const nn = blocks[3 * fix + 2] + fromBefore + kept * coupling
      const determinant = ee * nn - en * en
      const a = (blocks[3 * fix] = nn / determinant)
      const b = (blocks[3 * fix + 1] = -en / determinant)
      const c = (blocks[3 * fix + 2] = ee / determinant)
      fromBefore = precision
      const east = 2 * fix * width
      const north = east + width
      for (let j = 0; j < width; j++) {
        const towardEast = a * crossed[east + j] + b * crossed[north + j]
        const towardNorth = b * crossed[east + j] + c * crossed[north + j]
        if (towardEast === 0 && towardNorth === 0) continue
        for (let k = 0; k < width; k++)
          shared[j * width + k] -= towardEast * crossed[east + k] + towardNorth * crossed[north + k]
        if (isLast) continue
        crossed[north + width + j] += coupling * towardEast
        crossed[north + 2 * width + j] += coupling * towardNorth
      }
      for (let k = 0; !isLast && k < 3; k++) blocks[3 * fix + 3 + k] -= coupling * coupling * blocks[3 * fix + k]
    }
  }
}
