const LOWEST = -64
const HIGHEST = 16
const STEPS_PER_UNIT = 32
const TABLE = Float64Array.from({ length: (HIGHEST - LOWEST) * STEPS_PER_UNIT + 1 }, (_, step) =>
  Math.exp(LOWEST + step / STEPS_PER_UNIT),
)

/**
 * e to the x, within 1e-11 of its value, for hot loops: `Math.exp` is a call out of compiled code, and this is inlined.
 * It takes the nearest entry of a table, times the Taylor series of what is left.
 */
export function fastExp(x: number): number {
  if (!(x > LOWEST && x < HIGHEST)) return Math.exp(x)
  const step = ((x - LOWEST) * STEPS_PER_UNIT + 0.5) | 0
  const rest = x - (LOWEST + step * (1 / STEPS_PER_UNIT))
  const square = rest * rest
  return TABLE[step] * (1 + rest + square * (1 / 2 + rest * (1 / 6) + square * (1 / 24)))
}
