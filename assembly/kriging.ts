// AssemblyScript: simple kriging from one neighbourhood, four rows at a time. `npm run build:wasm` compiles it.
// src/core/learn/auto/residual/kriging.ts fills the memory, and its test has the plain solve that this is checked against.

/** The neighbours, then the query, then copies of the query up to a multiple of four. */
const MOST_ROWS: usize = 48
const COLUMN_BYTES: usize = 4 * MOST_ROWS
const MATRIX_BYTES: usize = MOST_ROWS * COLUMN_BYTES

/** A column for each of the rows' fields: three vectors of x, y and z, then the LOS state, the device and the noise. */
const NEAR: usize = 0
const FAR: usize = 3 * COLUMN_BYTES
const TOWARD: usize = 6 * COLUMN_BYTES
const STATE: usize = 9 * COLUMN_BYTES
const DEVICE: usize = 10 * COLUMN_BYTES
const NOISE: usize = 11 * COLUMN_BYTES
const WEIGHTS: usize = 12 * COLUMN_BYTES
const PER_DIAGONAL: usize = 13 * COLUMN_BYTES
/** Lower triangles, column by column: three distances between the rows, and the Cholesky factor. */
const NEAR_GAPS: usize = 14 * COLUMN_BYTES
const FAR_GAPS: usize = NEAR_GAPS + MATRIX_BYTES
const TURNS: usize = FAR_GAPS + MATRIX_BYTES
const FACTOR: usize = TURNS + MATRIX_BYTES

function difference(field: usize, rows: usize, row: usize): v128 {
  return f32x4.sub(v128.load(field + rows), v128.load32_splat(field + row))
}

function distance(field: usize, rows: usize, row: usize): v128 {
  const x = difference(field, rows, row)
  const y = difference(field + COLUMN_BYTES, rows, row)
  const z = difference(field + 2 * COLUMN_BYTES, rows, row)
  return f32x4.sqrt(f32x4.add(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)), f32x4.mul(z, z)))
}

/** Measures the distances among `count` neighbours and the query. */
export function measure(count: usize): void {
  for (let column: usize = 0; column <= 4 * count; column += 4) {
    for (let rows = column & ~15; rows <= 4 * count; rows += 16) {
      const at = column * MOST_ROWS + rows
      v128.store(at, distance(NEAR, rows, column), NEAR_GAPS)
      v128.store(at, distance(FAR, rows, column), FAR_GAPS)
      v128.store(at, distance(TOWARD, rows, column), TURNS)
    }
  }
}

function plusScaled(sum: v128, values: v128, scale: f32): v128 {
  return f32x4.add(sum, f32x4.mul(values, f32x4.splat(scale)))
}

function faded(variance: f32, apart: v128): v128 {
  return f32x4.div(f32x4.splat(variance), f32x4.mul(apart, apart))
}

/** Writes the covariances among the rows. The parameters are those of `Covariance`, with each distance inverted. */
export function covary(
  count: usize,
  directional: f32,
  perDirectionalM: f32,
  perDirectionalRad: f32,
  place: f32,
  perPlaceM: f32,
  pair: f32,
  perNearM: f32,
  perFarM: f32,
  state: f32,
  device: f32,
  nugget: f32,
): void {
  for (let column: usize = 0; column <= 4 * count; column += 4) {
    for (let rows = column & ~15; rows <= 4 * count; rows += 16) {
      const at = column * MOST_ROWS + rows
      const nearM = v128.load(at, NEAR_GAPS)
      const apart = plusScaled(f32x4.splat(1), f32x4.abs(difference(STATE, rows, column)), state)
      const isOther = f32x4.ne(v128.load(DEVICE + rows), v128.load32_splat(DEVICE + column))
      const a = plusScaled(plusScaled(apart, nearM, perDirectionalM), v128.load(at, TURNS), perDirectionalRad)
      const b = plusScaled(apart, nearM, perPlaceM)
      const c = plusScaled(plusScaled(apart, nearM, perNearM), v128.load(at, FAR_GAPS), perFarM)
      const ofPair = faded(pair, f32x4.add(c, v128.and(isOther, f32x4.splat(device))))
      v128.store(at, f32x4.add(f32x4.add(faded(directional, a), faded(place, b)), ofPair), FACTOR)
    }
    const diagonal = FACTOR + column * MOST_ROWS + column
    store<f32>(diagonal, load<f32>(diagonal) + nugget * load<f32>(NOISE + column))
  }
}

function lessProduct(sum: v128, values: v128, scaleAt: usize): v128 {
  return f32x4.sub(sum, f32x4.mul(values, v128.load32_splat(scaleAt)))
}

/** Takes from four rows of four columns what all the columns before those explain. */
function updateBlock(rows: usize, columns: usize): void {
  const at = FACTOR + columns * MOST_ROWS + rows
  let first = v128.load(at)
  let second = v128.load(at, COLUMN_BYTES)
  let third = v128.load(at, 2 * COLUMN_BYTES)
  let fourth = v128.load(at, 3 * COLUMN_BYTES)
  for (let earlier = FACTOR; earlier < FACTOR + columns * MOST_ROWS; earlier += COLUMN_BYTES) {
    const values = v128.load(earlier + rows)
    first = lessProduct(first, values, earlier + columns)
    second = lessProduct(second, values, earlier + columns + 4)
    third = lessProduct(third, values, earlier + columns + 8)
    fourth = lessProduct(fourth, values, earlier + columns + 12)
  }
  v128.store(at, first)
  v128.store(at, second, COLUMN_BYTES)
  v128.store(at, third, 2 * COLUMN_BYTES)
  v128.store(at, fourth, 3 * COLUMN_BYTES)
}

/** One Cholesky factorisation, with the query as the last row, gives the weights, and the variance that it returns. */
export function solve(count: usize): f32 {
  const last: usize = 4 * count
  let variance: f32 = 0
  for (let column: usize = 0; column <= last; column += 4) {
    const block = column & ~15
    if (column === block) for (let rows = block; rows <= last; rows += 16) updateBlock(rows, block)
    const own = FACTOR + column * MOST_ROWS
    variance = max<f32>(1e-4, load<f32>(own + column))
    const perDiagonal: f32 = 1 / sqrt<f32>(variance)
    store<f32>(PER_DIAGONAL + column, perDiagonal)
    for (let rows = block; rows <= last; rows += 16) {
      const values = f32x4.mul(v128.load(own + rows), f32x4.splat(perDiagonal))
      v128.store(own + rows, values)
      for (let later = column + 4; later < block + 16 && later <= last; later += 4) {
        const at = FACTOR + later * MOST_ROWS + rows
        v128.store(at, lessProduct(v128.load(at), values, own + later))
      }
    }
  }

  // With −1 for the query and 0 for what is not yet known, each weight is one dot product.
  for (let rows: usize = 0; rows <= last; rows += 16) v128.store(WEIGHTS + rows, f32x4.splat(0))
  store<f32>(WEIGHTS + last, -1)
  for (let column = last; column > 0;) {
    column -= 4
    let sums = f32x4.splat(0)
    for (let rows = last & ~15; rows + 16 > column + 4 && rows <= last; rows -= 16)
      sums = f32x4.add(sums, f32x4.mul(v128.load(FACTOR + column * MOST_ROWS + rows), v128.load(WEIGHTS + rows)))
    const front = f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1)
    const back = f32x4.extract_lane(sums, 2) + f32x4.extract_lane(sums, 3)
    store<f32>(WEIGHTS + column, -(front + back) * load<f32>(PER_DIAGONAL + column))
  }
  return variance
}
