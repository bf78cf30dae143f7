/**
 * Turns a kernel's weights into those of local linear regression (Cleveland 1979), with the same sum. A mean of
 * neighbours that lie mostly to one side leans their way, and these don't. `offsets` has x and y of each neighbour from
 * the query. `damping` is added to their variance along each axis, so a large one leaves the weights alone. A slope is
 * followed no further than `mostSpreads` from their middle.
 */
export function centreWeights(
  weights: Float64Array,
  offsets: Float64Array,
  count: number,
  damping: number,
  mostSpreads = Infinity,
): void {
  let total = 1e-30
  let x = 0
  let y = 0
  let xx = 0
  let xy = 0
  let yy = 0
  for (let i = 0; i < count; i++) {
    const weighedX = weights[i] * offsets[2 * i]
    const weighedY = weights[i] * offsets[2 * i + 1]
    total += weights[i]
    x += weighedX
    y += weighedY
    xx += weighedX * offsets[2 * i]
    xy += weighedX * offsets[2 * i + 1]
    yy += weighedY * offsets[2 * i + 1]
  }
  x /= total
  y /= total
  xx = xx / total - x * x + damping
  xy = xy / total - x * y
  yy = yy / total - y * y + damping
  const determinant = xx * yy - xy * xy
  const slopeX = (xy * y - yy * x) / determinant
  const slopeY = (xy * x - xx * y) / determinant
  const trusted = Math.min(1, mostSpreads / Math.sqrt(1e-12 - slopeX * x - slopeY * y))
  for (let i = 0; i < count; i++)
    weights[i] *= 1 + trusted * (slopeX * (offsets[2 * i] - x) + slopeY * (offsets[2 * i + 1] - y))
}
