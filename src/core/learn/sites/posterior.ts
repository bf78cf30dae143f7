import { RAD_PER_DEG } from '../../common/math'
import type { Uncertainty } from '../../radio/sites'

/** A position's mean and covariance. */
export interface Belief {
  x: number
  y: number
  xx: number
  xy: number
  yy: number
}

interface Square {
  x: number
  y: number
  sideM: number
  logMass: number
}

const FIRST_ACROSS = 21
/** Each splits the square with the most mass into nine. */
const SPLITS = 70
const SMALLEST_SIDE_M = 2

/** Integrates a density over a square of ground, looking closest where it is highest. Also gives ln of its integral. */
export function integrate(
  logDensity: (x: number, y: number) => number,
  centre: { x: number; y: number },
  reachM: number,
): Belief & { logMass: number } {
  const squares: Square[] = []
  const fill = ({ x, y }: typeof centre, wholeM: number, across: number): void => {
    const sideM = wholeM / across
    for (let i = 0; i < across * across; i++) {
      const [atX, atY] = [i % across, Math.floor(i / across)].map((step) => (step - (across - 1) / 2) * sideM)
      squares.push({ x: x + atX, y: y + atY, sideM, logMass: logDensity(x + atX, y + atY) + 2 * Math.log(sideM) })
    }
  }
  fill(centre, 2 * reachM, FIRST_ACROSS)
  // A coarse square beside the peak may hide it, so size counts for more than it does in the mass.
  const urgency = ({ logMass, sideM }: Square): number =>
    sideM < SMALLEST_SIDE_M ? -Infinity : logMass + 3 * Math.log(sideM)
  for (let split = 0; split < SPLITS; split++) {
    const next = squares.reduce((most, each) => (urgency(each) > urgency(most) ? each : most))
    squares.splice(squares.indexOf(next), 1)
    fill(next, next.sideM, 3)
  }
  const peak = Math.max(...squares.map(({ logMass }) => logMass))
  const weights = squares.map(({ logMass }) => Math.exp(logMass - peak))
  const total = weights.reduce((sum, weight) => sum + weight)
  const meanOf = (valueOf: (square: Square) => number): number =>
    squares.reduce((sum, square, i) => sum + weights[i] * valueOf(square), 0) / total
  const [x, y] = [meanOf((each) => each.x), meanOf((each) => each.y)]
  return {
    x,
    y,
    xx: meanOf((each) => (each.x - x) ** 2 + each.sideM ** 2 / 12),
    xy: meanOf((each) => (each.x - x) * (each.y - y)),
    yy: meanOf((each) => (each.y - y) ** 2 + each.sideM ** 2 / 12),
    logMass: peak + Math.log(total),
  }
}

/** χ² with two degrees of freedom, at 90 %. */
const CHI_SQUARED_90 = -2 * Math.log(0.1)

export function ellipseOf({ xx, xy, yy }: Belief, widening = 1): Uncertainty {
  const [middle, half] = [(xx + yy) / 2, Math.hypot((xx - yy) / 2, xy)]
  return {
    majorM: widening * Math.sqrt(CHI_SQUARED_90 * (middle + half)),
    minorM: widening * Math.sqrt(CHI_SQUARED_90 * Math.max(0, middle - half)),
    bearingDeg: (Math.atan2(2 * xy, yy - xx) / 2 / RAD_PER_DEG + 180) % 180,
  }
}

/** Whether a point that far east and north of an estimate is inside its ellipse. */
export function isInside({ majorM, minorM, bearingDeg }: Uncertainty, eastM: number, northM: number): boolean {
  const [sin, cos] = [Math.sin(bearingDeg * RAD_PER_DEG), Math.cos(bearingDeg * RAD_PER_DEG)]
  return Math.hypot((eastM * sin + northM * cos) / majorM, (eastM * cos - northM * sin) / minorM) <= 1
}

/** The squared Mahalanobis distance between two estimates. */
export function disagreement(a: Belief, b: Belief): number {
  const [dx, dy, xx, xy, yy] = [a.x - b.x, a.y - b.y, a.xx + b.xx, a.xy + b.xy, a.yy + b.yy]
  return (dx * dx * yy - 2 * dx * dy * xy + dy * dy * xx) / (xx * yy - xy * xy)
}
