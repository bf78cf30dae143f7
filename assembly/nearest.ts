// AssemblyScript: the search of a k-d tree, four points at a time. `npm run build:wasm` compiles it.
// src/core/common/nearest.ts lays out the memory. Single precision only sifts, and the distances that count are exact.

declare function admits(id: i32): bool

/** A node's box: the least values along eight axes, then the greatest. */
const BOX_BYTES: usize = 64
const LEAF_SIZE = 16
/** Covers the rounding of a sifted distance. */
const SLACK: f64 = 1.00001

let coordinates: usize = 0
let axisBytes: usize = 0
let dimensions: usize = 0
let ids: usize = 0
let boxes: usize = 0
let splits: usize = 0

let query: usize = 0
let distances: usize = 0
let places: usize = 0
let wanted: i32 = 0
let isFiltered: bool = false
let found: i32 = 0
/** A point must be nearer than this, squared. */
let limit: f64 = 0
let looseLimit: f32 = 0

function setLimit(squared: f64): void {
  limit = squared
  looseLimit = f32(squared * SLACK + 1e-30)
}

function squaredTo(place: i32): f64 {
  let squared: f64 = 0
  for (let axis: usize = 0; axis < dimensions; axis++) {
    const difference = f64(load<f32>(coordinates + axis * axisBytes + 4 * place)) - f64(load<f32>(query + 4 * axis))
    squared += difference * difference
  }
  return squared
}

function offer(place: i32): void {
  const squared = squaredTo(place)
  if (squared >= limit || (isFiltered && !admits(load<i32>(ids + 4 * place)))) return
  let slot = found < wanted ? found++ : wanted - 1
  for (; slot > 0 && load<f64>(distances + 8 * slot - 8) > squared; slot--) {
    store<f64>(distances + 8 * slot, load<f64>(distances + 8 * slot - 8))
    store<i32>(places + 4 * slot, load<i32>(places + 4 * slot - 4))
  }
  store<f64>(distances + 8 * slot, squared)
  store<i32>(places + 4 * slot, place)
  if (found === wanted) setLimit(load<f64>(distances + 8 * wanted - 8))
}

function squaredOutside(box: usize, at: usize): v128 {
  const point = v128.load(query + at)
  const gaps = f32x4.sub(point, f32x4.pmin(f32x4.pmax(point, v128.load(box + at)), v128.load(box + at, 32)))
  return f32x4.mul(gaps, gaps)
}

function isTooFar(node: i32): bool {
  const box = boxes + BOX_BYTES * node
  const fours = f32x4.add(squaredOutside(box, 0), squaredOutside(box, 16))
  const twos = f32x4.add(fours, f32x4.shuffle(fours, fours, 2, 3, 0, 1))
  return f32x4.extract_lane(twos, 0) + f32x4.extract_lane(twos, 1) > looseLimit
}

function scanLeaf(start: i32, end: i32): void {
  let first = f32x4.splat(0)
  let second = first
  let third = first
  let fourth = first
  for (let axis: usize = 0, at = coordinates + 4 * start; axis < dimensions; axis++, at += axisBytes) {
    const value = v128.load32_splat(query + 4 * axis)
    first = plusSquare(first, f32x4.sub(v128.load(at), value))
    second = plusSquare(second, f32x4.sub(v128.load(at, 16), value))
    third = plusSquare(third, f32x4.sub(v128.load(at, 32), value))
    fourth = plusSquare(fourth, f32x4.sub(v128.load(at, 48), value))
  }
  const far = areFar(first) | (areFar(second) << 4) | (areFar(third) << 8) | (areFar(fourth) << 12)
  for (let near = ~far & ((1 << (end - start)) - 1); near !== 0; near &= near - 1) offer(start + ctz(near))
}

function plusSquare(sum: v128, values: v128): v128 {
  return f32x4.add(sum, f32x4.mul(values, values))
}

function areFar(squared: v128): i32 {
  return i32x4.bitmask(f32x4.gt(squared, f32x4.splat(looseLimit)))
}

/** Exported only because a function that calls itself can't be inlined. */
export function descend(node: i32, start: i32, end: i32): void {
  if (end - start <= LEAF_SIZE) return scanLeaf(start, end)
  const middle = (start + end) >> 1
  const isLeft = load<f32>(query + 4 * i32(load<f32>(splits + 8 * node))) < load<f32>(splits + 8 * node, 4)
  if (isLeft && !isTooFar(2 * node)) descend(2 * node, start, middle)
  if (!isTooFar(2 * node + 1)) descend(2 * node + 1, middle, end)
  if (!isLeft && !isTooFar(2 * node)) descend(2 * node, start, middle)
}

/** `coordinatesAt` holds one axis after another, and `splitsAt` each node's axis and value. */
export function setTree(
  coordinatesAt: usize,
  idsAt: usize,
  boxesAt: usize,
  splitsAt: usize,
  count: i32,
  axes: i32,
): void {
  coordinates = coordinatesAt
  ids = idsAt
  boxes = boxesAt
  splits = splitsAt
  axisBytes = 4 * count
  dimensions = axes
}

/**
 * Writes the squared distances and the places of the nearest points, and returns how many. If `placesAt` is full
 * from the last query, no neighbour is further off than the furthest of those.
 */
export function find(
  queryAt: usize,
  distancesAt: usize,
  placesAt: usize,
  most: i32,
  isFull: bool,
  filtered: bool,
): i32 {
  query = queryAt
  distances = distancesAt
  places = placesAt
  wanted = most
  isFiltered = filtered
  found = 0
  let furthest: f64 = isFull && !filtered ? 0 : Infinity
  for (let i = 0; i < most && furthest < Infinity; i++) furthest = max(furthest, squaredTo(load<i32>(places + 4 * i)))
  setLimit(furthest * SLACK + 1e-30)
  descend(1, 0, i32(axisBytes / 4))
  return found
}
