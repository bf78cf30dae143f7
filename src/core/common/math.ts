export const RAD_PER_DEG = Math.PI / 180
export const FOOT_M = 0.3048

export const clamp = (value: number, low: number, high: number): number =>
  value < low ? low : value > high ? high : value

export const dbToPower = (db: number): number => Math.exp(db * (Math.LN10 / 10))
export const powerToDb = (power: number): number => 10 * Math.log10(power)

export const sigmoid = (logOdds: number): number => 1 / (1 + Math.exp(-logOdds))
export const logit = (probability: number): number => Math.log(probability / (1 - probability))

/** ln Φ(z), good far into the lower tail. The Chebyshev fit to erfc is from Numerical Recipes §6.2 (error 1.2e-7). */
export function logNormalCdf(z: number): number {
  const x = Math.abs(z) / Math.SQRT2
  const t = 1 / (1 + x / 2)
  const high = 0.27886807 + t * (-1.13520398 + t * (1.48851587 + t * (-0.82215223 + t * 0.17087277)))
  const series = -1.26551223 + t * (1.00002368 + t * (0.37409196 + t * (0.09678418 + t * (-0.18628806 + t * high))))
  const logTail = Math.log(t / 2) - x * x + series
  return z <= 0 ? logTail : Math.log1p(-Math.exp(logTail))
}

export const normalCdf = (z: number): number => Math.exp(logNormalCdf(z))

export function mean(values: ArrayLike<number>): number {
  let sum = 0
  for (let i = 0; i < values.length; i++) sum += values[i]
  return sum / values.length
}

/** The value that a `share` (0 to 1) of ascending `sorted` lies below, interpolated. */
export function quantileOfSorted(sorted: ArrayLike<number>, share: number): number {
  const at = share * (sorted.length - 1)
  const below = Math.floor(at)
  return sorted[below] + (at - below) * (sorted[Math.ceil(at)] - sorted[below])
}

export const quantile = (values: ArrayLike<number>, share: number): number =>
  quantileOfSorted(Float64Array.from(values).sort(), share)

/** Fills `out` with the indices of the largest values, largest first. Of equal values, the first comes first. */
export function rankLargest(values: ArrayLike<number>, out: Int16Array): void {
  for (let i = 0; i < values.length; i++) {
    let slot = Math.min(i, out.length)
    for (; slot > 0 && values[i] > values[out[slot - 1]]; slot--) if (slot < out.length) out[slot] = out[slot - 1]
    if (slot < out.length) out[slot] = i
  }
}

/** How many standard errors the mean of some paired differences is above 0. */
export function tScore(differences: ArrayLike<number>): number {
  const centre = mean(differences)
  const variance = mean(Float64Array.from(differences, (value) => (value - centre) ** 2))
  return differences.length < 2 ? 0 : centre / Math.sqrt(variance / (differences.length - 1) + 1e-300)
}
