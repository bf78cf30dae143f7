export type NumericArray =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array

interface ArrayType<T> {
  readonly BYTES_PER_ELEMENT: number
  new (buffer: ArrayBufferLike): T
}

/** A zeroed array that threads pass by reference. Pages without shared memory get a plain one. */
export function sharedArray<T extends NumericArray>(Type: ArrayType<T>, length: number): T {
  const bytes = length * Type.BYTES_PER_ELEMENT
  return new Type(typeof SharedArrayBuffer === 'undefined' ? new ArrayBuffer(bytes) : new SharedArrayBuffer(bytes))
}

const typeOf = <T extends NumericArray>(array: T): ArrayType<T> => array.constructor as unknown as ArrayType<T>

/** The array itself if it is already in shared memory, or else a copy that is. */
export function toShared<T extends NumericArray>(array: T): T {
  if (!(array.buffer instanceof ArrayBuffer)) return array
  const copy = sharedArray(typeOf(array), array.length)
  copy.set(array)
  return copy
}

/** A copy in half the memory, which threads share. */
export function singlePrecision(values: Float64Array): Float32Array {
  const copy = sharedArray(Float32Array, values.length)
  copy.set(values)
  return copy
}

/** The given rows of a flat table `width` values wide, in shared memory. */
export function takeRows<T extends NumericArray>(table: T, rows: ArrayLike<number>, width = 1): T {
  const taken = sharedArray(typeOf(table), rows.length * width)
  for (let i = 0; i < rows.length; i++) {
    const from = rows[i] * width
    for (let k = 0; k < width; k++) taken[i * width + k] = table[from + k]
  }
  return taken
}

/** 0 … count − 1, in shared memory. */
export function allRows(count: number): Int32Array {
  const rows = sharedArray(Int32Array, count)
  for (let row = 0; row < count; row++) rows[row] = row
  return rows
}

/** A column of `count` values, in shared memory. */
export function sharedColumn(count: number, valueOf: (row: number) => number): Float32Array {
  const values = sharedArray(Float32Array, count)
  for (let row = 0; row < count; row++) values[row] = valueOf(row)
  return values
}

/** The indices in 0 … count − 1 that pass a test. */
export function indicesWhere(count: number, test: (index: number) => boolean): Int32Array {
  const found = new Int32Array(count)
  let length = 0
  for (let i = 0; i < count; i++) if (test(i)) found[length++] = i
  return found.slice(0, length)
}

/** Consecutive [start, end) ranges of at most `size` that cover 0 … count. */
export function chunkRanges(count: number, size: number): { start: number; end: number }[] {
  return Array.from({ length: Math.ceil(count / size) }, (_, i) => ({
    start: i * size,
    end: Math.min(count, (i + 1) * size),
  }))
}

/** One or more arrays of one type, end to end, in shared memory. */
export function concatenate<T extends NumericArray>(parts: readonly T[]): T {
  const length = parts.reduce((sum, part) => sum + part.length, 0)
  const joined = sharedArray(typeOf(parts[0]), length)
  let offset = 0
  for (const part of parts) {
    joined.set(part, offset)
    offset += part.length
  }
  return joined
}

/** One or more tables with the same named columns, end to end. */
export function joinColumns<Table extends Record<keyof Table, NumericArray>>(parts: readonly Table[]): Table {
  const names = Object.keys(parts[0]) as (keyof Table)[]
  const joined = { ...parts[0] }
  for (const name of names) joined[name] = concatenate(parts.map((part) => part[name]))
  return joined
}

const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2

/** At most `most` of some rows, evenly spread, and off any period that the rows have. */
export function thinRows(rows: Int32Array, most: number): Int32Array {
  if (rows.length <= most) return rows
  const stride = rows.length / most
  return new Int32Array(most).map((_, i) => rows[Math.floor((i + ((i * GOLDEN_SHARE) % 1)) * stride)])
}
