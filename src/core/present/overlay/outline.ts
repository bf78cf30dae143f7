import { contours } from 'd3-contour'
import { clamp } from '../../common/math'
import type { GroundGrid } from '../../world/types'

/** Binomial weights: about a Gaussian of one cell. */
const WEIGHTS = [1, 4, 6, 4, 1].map((weight) => weight / 16)
const REACH = 2

/** Smoothed along its rows and transposed, with `REACH` more cells at both ends that carry the end ones on. */
function smoothed(values: ArrayLike<number>, columns: number, rows: number): Float32Array {
  const out = new Float32Array((columns + 2 * REACH) * rows)
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns + 2 * REACH; column++) {
      let sum = 0
      for (let k = 0; k < WEIGHTS.length; k++)
        sum += WEIGHTS[k] * values[row * columns + clamp(column + k - 2 * REACH, 0, columns - 1)]
      out[column * rows + row] = sum
    }
  }
  return out
}

/**
 * Smooth rings around the cells that are 1, as x0, y0, x1, y1 … in metres, to be filled by the even-odd rule. Specks and
 * slivers of one cell are lost. Where the cells reach the grid's border, the rings close beyond it.
 */
export function smoothOutline({ minX, minY, cellM, columns, rows }: GroundGrid, mask: ArrayLike<number>): number[][] {
  const [wide, high] = [columns + 2 * REACH, rows + 2 * REACH]
  const shares = smoothed(smoothed(mask, columns, rows), rows, wide)
  // d3 takes any array, though its types don't say so.
  const { coordinates } = contours()
    .size([wide, high])
    .contour(shares as unknown as number[], 0.5)
  return coordinates
    .flat()
    .map((ring) => ring.flatMap(([x, y]) => [minX + (x - REACH) * cellM, minY + (y - REACH) * cellM]))
}
