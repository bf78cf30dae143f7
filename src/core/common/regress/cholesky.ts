/**
 * Factors a symmetric matrix in place, from and into its lower triangle. Rows go in fours, so that each earlier row is
 * read once for all of them.
 */
export function cholesky(matrix: Float64Array, size: number): Float64Array {
  for (let first = 0; first < size; first += 4) {
    const shared = first + 4 <= size ? first : 0
    const [a, b, c, d] = [first * size, (first + 1) * size, (first + 2) * size, (first + 3) * size]
    for (let j = 0; j < shared; j++) {
      let sumA = matrix[a + j]
      let sumB = matrix[b + j]
      let sumC = matrix[c + j]
      let sumD = matrix[d + j]
      for (let k = 0, at = j * size; k < j; k++) {
        const earlier = matrix[at + k]
        sumA -= matrix[a + k] * earlier
        sumB -= matrix[b + k] * earlier
        sumC -= matrix[c + k] * earlier
        sumD -= matrix[d + k] * earlier
      }
      const diagonal = matrix[j * size + j]
      matrix[a + j] = sumA / diagonal
      matrix[b + j] = sumB / diagonal
      matrix[c + j] = sumC / diagonal
      matrix[d + j] = sumD / diagonal
    }
    for (let i = first; i < Math.min(size, first + 4); i++) {
      for (let j = shared; j <= i; j++) {
        let sum = matrix[i * size + j]
        for (let k = 0; k < j; k++) sum -= matrix[i * size + k] * matrix[j * size + k]
        matrix[i * size + j] = i === j ? Math.sqrt(Math.max(sum, 1e-12)) : sum / matrix[j * size + j]
      }
    }
  }
  return matrix
}

/** Solves L·x = values in place, for a factor L from `cholesky`. */
export function solveLower(factor: Float64Array, values: Float64Array): Float64Array {
  const size = values.length
  for (let i = 0; i < size; i++) {
    let sum = values[i]
    for (let k = 0; k < i; k++) sum -= factor[i * size + k] * values[k]
    values[i] = sum / factor[i * size + i]
  }
  return values
}

/** Solves Lᵀ·x = values in place. */
export function solveUpper(factor: Float64Array, values: Float64Array): Float64Array {
  const size = values.length
  for (let i = size - 1; i >= 0; i--) {
    const value = (values[i] /= factor[i * size + i])
    for (let k = 0; k < i; k++) values[k] -= factor[i * size + k] * value
  }
  return values
}
