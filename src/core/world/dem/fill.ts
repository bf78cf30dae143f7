const SWEEPS = 12

/**
 * Replaces each NaN by a smooth surface through the heights around it: Laplace's equation, relaxed from the solution
 * on a grid of half the size, so that a wide gap costs no more per cell than a narrow one. Some height must be known.
 */
export function fillHoles(heightM: Float32Array, columns: number, rows: number): void {
  let count = 0
  for (let cell = 0; cell < heightM.length; cell++) if (Number.isNaN(heightM[cell])) count++
  if (count === 0 || count === heightM.length) return

  const [halfColumns, halfRows] = [Math.ceil(columns / 2), Math.ceil(rows / 2)]
  const parentOf = (cell: number): number => (Math.floor(cell / columns) >> 1) * halfColumns + ((cell % columns) >> 1)
  const coarse = new Float32Array(halfColumns * halfRows)
  const known = new Uint8Array(coarse.length)
  const holes = new Int32Array(count)
  for (let cell = 0, hole = 0; cell < heightM.length; cell++) {
    if (Number.isNaN(heightM[cell])) holes[hole++] = cell
    else {
      const parent = parentOf(cell)
      coarse[parent] += heightM[cell]
      known[parent]++
    }
  }
  for (let cell = 0; cell < coarse.length; cell++) coarse[cell] /= known[cell]
  fillHoles(coarse, halfColumns, halfRows)

  for (let hole = 0; hole < count; hole++) heightM[holes[hole]] = coarse[parentOf(holes[hole])]
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let hole = 0; hole < count; hole++) {
      const cell = holes[hole]
      const column = cell % columns
      const west = heightM[column > 0 ? cell - 1 : cell]
      const east = heightM[column < columns - 1 ? cell + 1 : cell]
      const south = heightM[cell >= columns ? cell - columns : cell]
      const north = heightM[cell + columns < heightM.length ? cell + columns : cell]
      heightM[cell] = (west + east + south + north) / 4
    }
  }
}
