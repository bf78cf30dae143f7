import { CholeskyDecomposition, Matrix } from 'ml-matrix'
import { sigmoid } from '../math'

/** A flat table of regressors, `width` to a row. */
export interface Design {
  values: Float32Array
  width: number
}

export function dot({ values, width }: Design, row: number, coefficients: ArrayLike<number>): number {
  let sum = 0
  for (let k = 0; k < width; k++) sum += values[row * width + k] * coefficients[k]
  return sum
}

/** Sums XᵀWX and Xᵀr row by row, and solves them with a ridge. */
class NormalEquations {
  private readonly gram: Float64Array
  private readonly moments: Float64Array

  constructor(private readonly design: Design) {
    this.gram = new Float64Array(design.width ** 2)
    this.moments = new Float64Array(design.width)
  }

  add(row: number, weight: number, weightedTarget: number): void {
    const { values, width } = this.design
    for (let j = 0, at = row * width; j < width; j++) {
      const value = values[at + j]
      this.moments[j] += value * weightedTarget
      for (let k = 0; k <= j; k++) this.gram[j * width + k] += weight * value * values[at + k]
    }
  }

  /** The step from `from` that also pulls each coefficient towards 0 by its `ridge`. */
  solve(ridge: (k: number) => number, from: readonly number[] = []): number[] {
    const { width } = this.design
    const system = Matrix.zeros(width, width)
    for (let j = 0; j < width; j++) {
      for (let k = 0; k < j; k++) system.set(j, k, this.gram[j * width + k]).set(k, j, this.gram[j * width + k])
      system.set(j, j, this.gram[j * width + j] * (1 + 1e-9) + ridge(j) + 1e-9)
    }
    const moments = Array.from(this.moments, (moment, k) => moment - ridge(k) * (from[k] ?? 0))
    return new CholeskyDecomposition(system).solve(Matrix.columnVector(moments)).to1DArray()
  }
}

/** Weighted least squares. Rows of weight 0 are skipped, so their targets may be NaN. */
export function fitLinear(
  design: Design,
  targets: ArrayLike<number>,
  weights: ArrayLike<number>,
  ridge: (k: number) => number = () => 0,
): number[] {
  const equations = new NormalEquations(design)
  for (let row = 0; row < targets.length; row++) {
    if (weights[row] > 0) equations.add(row, weights[row], weights[row] * targets[row])
  }
  return equations.solve(ridge)
}

export interface LogisticOptions {
  /** Pulls the coefficients towards `centre`, or 0, which keeps them finite on separable data. */
  ridge: number
  centre?: readonly number[]
  start?: readonly number[]
  steps?: number
}

/** Logistic regression on soft targets in [0, 1], by damped Newton steps. Rows whose target is NaN are skipped. */
export function fitLogistic(design: Design, targets: ArrayLike<number>, options: LogisticOptions): number[] {
  const { ridge, centre, start, steps = 30 } = options
  let coefficients = start ? [...start] : new Array<number>(design.width).fill(0)
  for (let step = 0; step < steps; step++) {
    const equations = new NormalEquations(design)
    for (let row = 0; row < targets.length; row++) {
      if (Number.isNaN(targets[row])) continue
      const probability = sigmoid(dot(design, row, coefficients))
      // The floor on the curvature stops a step from overshooting where every row is nearly certain.
      equations.add(row, Math.max(1e-3, probability * (1 - probability)), targets[row] - probability)
    }
    const change = equations.solve(
      () => ridge,
      coefficients.map((value, k) => value - (centre?.[k] ?? 0)),
    )
    coefficients = coefficients.map((value, k) => value + change[k])
    if (change.every((each) => Math.abs(each) < 1e-4)) break
  }
  return coefficients
}
