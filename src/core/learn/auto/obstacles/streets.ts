import type { Box } from './box'

/** The street grid that a city's buildings follow, if they follow one. */
export interface Streets {
  angleRad: number
  /** The share of buildings that are square to it. */
  alignment: number
}

/** How far an aligned wall may stray. */
const SPREAD_RAD = 0.03
/** Boxes are many links' worth of evidence, so the prior must speak this much louder than its density to be heard. */
const STRENGTH = 3

/** Averages the boxes' angles modulo a quarter turn, by area, less the agreement that chance would give. */
export function findStreets(boxes: readonly Box[]): Streets {
  const sums = { cos: 0, sin: 0, weights: 1e-9, squares: 0 }
  for (const box of boxes) {
    const angle = 4 * Math.atan2(box.sin, box.cos)
    const weight = box.halfUM * box.halfVM
    sums.cos += weight * Math.cos(angle)
    sums.sin += weight * Math.sin(angle)
    sums.weights += weight
    sums.squares += weight * weight
  }
  const agreement = Math.sqrt(Math.max(0, sums.cos ** 2 + sums.sin ** 2 - 2 * sums.squares)) / sums.weights
  return { angleRad: Math.atan2(sums.sin, sums.cos) / 4, alignment: Math.min(0.9, 1.5 * agreement) }
}

/** The log prior of a box's angle: a Cauchy peak on the streets, over a flat floor. */
export function logAnglePrior({ angleRad, alignment }: Streets, box: Box): number {
  if (alignment === 0) return 0
  const quarters = (Math.atan2(box.sin, box.cos) - angleRad) / (Math.PI / 2)
  const offRad = (quarters - Math.round(quarters)) * (Math.PI / 2)
  return STRENGTH * Math.log(1 - alignment + (alignment * 0.5 * SPREAD_RAD) / (SPREAD_RAD ** 2 + offRad ** 2))
}
