// AssemblyScript: simple kriging from one neighbourhood, four rows at a time. `npm run build:wasm` compiles it.
// src/core/learn/auto/residual/kriging.ts fills the memory, and its test has the plain solve that this is checked against.

import { faded, plusScaled } from './fading'

/** The neighbours up to a multiple of four, then four rows for their values. The query's fields are in the last row. */
const MOST_ROWS: usize = 48
const COLUMN_BYTES: usize = 4 * MOST_ROWS
const MATRIX_BYTES: usize = MOST_ROWS * COLUMN_BYTES
const QUERY: usize = COLUMN_BYTES - 4

/** A column for each of the rows' fields: three vectors of x, y and z, the LOS state, the device, four values and the links. */
const NEAR: usize = 0
const FAR: usize = 3 * COLUMN_BYTES
const TOWARD: usize = 6 * COLUMN_BYTES
const STATE: usize = 9 * COLUMN_BYTES
const DEVICE: usize = 10 * COLUMN_BYTES
const VALUES: usize = 11 * COLUMN_BYTES
const LINKS: usize = 15 * COLUMN_BYTES
/** The four values at the query. */
const ESTIMATES: usize = 16 * COLUMN_BYTES
/** Three distances between the rows, as lower triangles, column by column. */
const NEAR_GAPS: usize = 17 * COLUMN_BYTES
const FAR_GAPS: usize = NEAR_GAPS + MATRIX_BYTES
const TURNS: usize = FAR_GAPS + MATRIX_BYTES

/** Each of two systems has the numbers of a `Covariance`, with each distance inverted, and its Cholesky factor. */
const SYSTEMS: usize = TURNS + MATRIX_BYTES
const DIRECTIONAL: usize = 0
const PER_DIRECTIONAL_M: usize = 4
const PER_DIRECTIONAL_RAD: usize = 8
const PLACE: usize = 12
const PER_PLACE_M: usize = 16
const PAIR: usize = 20
const PER_NEAR_M: usize = 24
const PER_FAR_M: usize = 28
const BY_STATE: usize = 32
const BY_DEVICE: usize = 36
const NUGGET: usize = 40
const PER_DIAGONAL: usize = COLUMN_BYTES
const FACTOR: usize = 2 * COLUMN_BYTES
const SYSTEM_BYTES: usize = FACTOR + MATRIX_BYTES

/** Then come the neighbours' ids, and all the points, as rows of those fields. */
const IDS: usize = SYSTEMS + 2 * SYSTEM_BYTES
const POINTS: usize = IDS + COLUMN_BYTES
const POINT_BYTES: usize = 64

/** In bytes down a column: the end of the neighbours, and the rows of their values. */
let end: usize = 0
let values: usize = 0

/** Where a system's numbers go. */
export function systemAt(index: usize): usize {
  return SYSTEMS + index * SYSTEM_BYTES
}

export function idsAt(): usize {
  return IDS
}

function difference(field: usize, rows: usize, row: usize): v128 {
  return f32x4.sub(v128.load(field + rows), v128.load32_splat(field + row))
}

function distance(field: usize, rows: usize, row: usize): v128 {
  const x = difference(field, rows, row)
  const y = difference(field + COLUMN_BYTES, rows, row)
  const z = difference(field + 2 * COLUMN_BYTES, rows, row)
  return f32x4.sqrt(f32x4.add(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)), f32x4.mul(z, z)))
}

function measureColumn(column: usize, from: usize): void {
  for (let rows = from; rows < end; rows += 16) {
    const at = column * MOST_ROWS + rows
    v128.store(at, distance(NEAR, rows, column), NEAR_GAPS)
    v128.store(at, distance(FAR, rows, column), FAR_GAPS)
    v128.store(at, distance(TOWARD, rows, column), TURNS)
  }
}

/** Turns four fields of four points into a part of four columns. */
function transpose(rows: usize, field: usize): void {
  const a = v128.load(POINTS + POINT_BYTES * load<u32>(IDS + rows) + field)
  const b = v128.load(POINTS + POINT_BYTES * load<u32>(IDS + rows, 4) + field)
  const c = v128.load(POINTS + POINT_BYTES * load<u32>(IDS + rows, 8) + field)
  const d = v128.load(POINTS + POINT_BYTES * load<u32>(IDS + rows, 12) + field)
  const frontAb = f32x4.shuffle(a, b, 0, 4, 1, 5)
  const frontCd = f32x4.shuffle(c, d, 0, 4, 1, 5)
  const backAb = f32x4.shuffle(a, b, 2, 6, 3, 7)
  const backCd = f32x4.shuffle(c, d, 2, 6, 3, 7)
  const at = field * MOST_ROWS + rows
  v128.store(at, f32x4.shuffle(frontAb, frontCd, 0, 1, 4, 5))
  v128.store(at, f32x4.shuffle(frontAb, frontCd, 2, 3, 6, 7), COLUMN_BYTES)
  v128.store(at, f32x4.shuffle(backAb, backCd, 0, 1, 4, 5), 2 * COLUMN_BYTES)
  v128.store(at, f32x4.shuffle(backAb, backCd, 2, 3, 6, 7), 3 * COLUMN_BYTES)
}

/** Takes the first `count` ids as the neighbours, and measures the distances among them. */
export function measure(count: usize): void {
  end = 4 * count
  values = (end + 15) & ~15
  for (let rows: usize = 0; rows < end; rows += 16)
    for (let field: usize = 0; field < POINT_BYTES; field += 16) transpose(rows, field)
  for (let column: usize = 0; column < end; column += 4) measureColumn(column, column & ~15)
}

/** Measures the distances from the neighbours to the query. */
export function measureQuery(): void {
  measureColumn(QUERY, 0)
}

function covaryColumn(system: usize, column: usize, from: usize): void {
  for (let rows = from; rows < end; rows += 16) {
    const at = column * MOST_ROWS + rows
    const nearM = v128.load(at, NEAR_GAPS)
    const apart = plusScaled(f32x4.splat(1), f32x4.abs(difference(STATE, rows, column)), system + BY_STATE)
    const isOther = f32x4.ne(v128.load(DEVICE + rows), v128.load32_splat(DEVICE + column))
    const turned = plusScaled(apart, v128.load(at, TURNS), system + PER_DIRECTIONAL_RAD)
    const moved = plusScaled(apart, v128.load(at, FAR_GAPS), system + PER_FAR_M)
    const other = f32x4.add(moved, v128.and(isOther, v128.load32_splat(system + BY_DEVICE)))
    const directional = faded(
      v128.load32_splat(system + DIRECTIONAL),
      plusScaled(turned, nearM, system + PER_DIRECTIONAL_M),
    )
    const place = faded(v128.load32_splat(system + PLACE), plusScaled(apart, nearM, system + PER_PLACE_M))
    const pair = faded(v128.load32_splat(system + PAIR), plusScaled(other, nearM, system + PER_NEAR_M))
    v128.store(system + at, f32x4.add(f32x4.add(directional, place), pair), FACTOR)
  }
}

function lessProduct(sum: v128, column: v128, scaleAt: usize): v128 {
  return f32x4.sub(sum, f32x4.mul(column, v128.load32_splat(scaleAt)))
}

/** Takes from four rows of four columns what all the columns before those explain. */
function updateBlock(matrix: usize, rows: usize, columns: usize): void {
  const at = matrix + columns * MOST_ROWS + rows
  let first = v128.load(at)
  let second = v128.load(at, COLUMN_BYTES)
  let third = v128.load(at, 2 * COLUMN_BYTES)
  let fourth = v128.load(at, 3 * COLUMN_BYTES)
  for (let earlier = matrix; earlier < matrix + columns * MOST_ROWS; earlier += COLUMN_BYTES) {
    const column = v128.load(earlier + rows)
    first = lessProduct(first, column, earlier + columns)
    second = lessProduct(second, column, earlier + columns + 4)
    third = lessProduct(third, column, earlier + columns + 8)
    fourth = lessProduct(fourth, column, earlier + columns + 12)
  }
  v128.store(at, first)
  v128.store(at, second, COLUMN_BYTES)
  v128.store(at, third, 2 * COLUMN_BYTES)
  v128.store(at, fourth, 3 * COLUMN_BYTES)
}

/** Factorises the neighbours' covariances. Their values ride along as four more rows, and come out whitened. */
export function factorise(system: usize): void {
  const matrix = system + FACTOR
  for (let column: usize = 0; column < end; column += 4) {
    covaryColumn(system, column, column & ~15)
    const own = matrix + column * MOST_ROWS
    const nugget = load<f32>(system + NUGGET) / sqrt<f32>(load<f32>(LINKS + column))
    store<f32>(own + column, load<f32>(own + column) + nugget)
    for (let k: usize = 0; k < 4; k++) store<f32>(own + values + 4 * k, load<f32>(VALUES + k * COLUMN_BYTES + column))
  }
  for (let column: usize = 0; column < end; column += 4) {
    const block = column & ~15
    if (column === block) for (let rows = block; rows <= values; rows += 16) updateBlock(matrix, rows, block)
    const own = matrix + column * MOST_ROWS
    const perDiagonal: f32 = 1 / sqrt<f32>(max<f32>(1e-4, load<f32>(own + column)))
    store<f32>(system + PER_DIAGONAL + column, perDiagonal)
    for (let rows = block; rows <= values; rows += 16) {
      const scaled = f32x4.mul(v128.load(own + rows), f32x4.splat(perDiagonal))
      v128.store(own + rows, scaled)
      for (let later = column + 4; later < block + 16 && later < end; later += 4) {
        const at = matrix + later * MOST_ROWS + rows
        v128.store(at, lessProduct(v128.load(at), scaled, own + later))
      }
    }
  }
}

/** Whitens the query's covariances, which gives its `ESTIMATES`, and returns the variance of a measurement there. */
export function solve(system: usize): f32 {
  covaryColumn(system, QUERY, 0)
  const query = system + FACTOR + QUERY * MOST_ROWS
  let variance = load<f32>(system + DIRECTIONAL) + load<f32>(system + PLACE)
  variance += load<f32>(system + PAIR) + load<f32>(system + NUGGET)
  v128.store(query + values, f32x4.splat(0))
  for (let column: usize = 0; column < end; column += 4) {
    const own = system + FACTOR + column * MOST_ROWS
    const whitened = load<f32>(query + column) * load<f32>(system + PER_DIAGONAL + column)
    variance -= whitened * whitened
    for (let rows = column & ~15; rows <= values; rows += 16)
      v128.store(
        query + rows,
        f32x4.sub(v128.load(query + rows), f32x4.mul(v128.load(own + rows), f32x4.splat(whitened))),
      )
  }
  v128.store(ESTIMATES, f32x4.neg(v128.load(query + values)))
  return max<f32>(1e-4, variance)
}
