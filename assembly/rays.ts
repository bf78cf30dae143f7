// AssemblyScript: the obstacle sampler's inner loops, four rays at a time. `npm run build:wasm` compiles it.
// src/core/learn/auto/obstacles/scene.ts lays out the memory, and box.ts there has the scalar test that this one is checked against.

/** A ray is two vectors: x, y, z, dx and dy, dz, weight, 1/dz. */
const RAY_BYTES: usize = 32
/** Four rays side by side: their x, y, z, dx, dy, dz, weight and 1/dz vectors. */
const PACK_BYTES: usize = 128

let rays: usize = 0
/** A ray of weight 0, to pad a list to a multiple of four. */
let padding: i32 = 0

let boxX: v128 = f32x4.splat(0)
let boxY: v128 = f32x4.splat(0)
let cos: v128 = f32x4.splat(0)
let sin: v128 = f32x4.splat(0)
let halfU: v128 = f32x4.splat(0)
let halfV: v128 = f32x4.splat(0)
let roof: v128 = f32x4.splat(0)

export function setRays(address: usize, paddingRay: i32): void {
  rays = address
  padding = paddingRay
}

/** Sets the box that the functions below test against. */
export function setBox(x: f32, y: f32, c: f32, s: f32, u: f32, v: f32, height: f32): void {
  boxX = f32x4.splat(x)
  boxY = f32x4.splat(y)
  cos = f32x4.splat(c)
  sin = f32x4.splat(s)
  halfU = f32x4.splat(u)
  halfV = f32x4.splat(v)
  roof = f32x4.splat(height)
}

function alongU(x: v128, y: v128): v128 {
  return f32x4.add(f32x4.mul(x, cos), f32x4.mul(y, sin))
}

function alongV(x: v128, y: v128): v128 {
  return f32x4.sub(f32x4.mul(y, cos), f32x4.mul(x, sin))
}

/** How far along each ray of a pack it climbs above the roof, up to 1. */
function underRoof(pack: usize): v128 {
  return f32x4.pmin(f32x4.splat(1), f32x4.mul(f32x4.sub(roof, v128.load(pack, 32)), v128.load(pack, 112)))
}

/** A mask of the rays that the box blocks: a separating-axis test on the part of each that is under the roof. */
function blocked(pack: usize): v128 {
  const half = f32x4.mul(underRoof(pack), f32x4.splat(0.5))
  const halfX = f32x4.mul(half, v128.load(pack, 48))
  const halfY = f32x4.mul(half, v128.load(pack, 64))
  const x = f32x4.add(f32x4.sub(v128.load(pack), boxX), halfX)
  const y = f32x4.add(f32x4.sub(v128.load(pack, 16), boxY), halfY)
  const reachU = f32x4.abs(alongU(halfX, halfY))
  const reachV = f32x4.abs(alongV(halfX, halfY))
  const meetsU = f32x4.lt(f32x4.abs(alongU(x, y)), f32x4.add(halfU, reachU))
  const meetsV = f32x4.lt(f32x4.abs(alongV(x, y)), f32x4.add(halfV, reachV))
  const offAxis = f32x4.abs(f32x4.sub(f32x4.mul(x, halfY), f32x4.mul(y, halfX)))
  const straddles = f32x4.le(offAxis, f32x4.add(f32x4.mul(halfU, reachV), f32x4.mul(halfV, reachU)))
  return v128.and(v128.and(meetsU, meetsV), v128.and(straddles, f32x4.gt(half, f32x4.splat(0))))
}

function transpose(a: usize, b: usize, c: usize, d: usize, to: usize): void {
  const lowAb = v128.shuffle<f32>(v128.load(a), v128.load(b), 0, 4, 1, 5)
  const lowCd = v128.shuffle<f32>(v128.load(c), v128.load(d), 0, 4, 1, 5)
  const highAb = v128.shuffle<f32>(v128.load(a), v128.load(b), 2, 6, 3, 7)
  const highCd = v128.shuffle<f32>(v128.load(c), v128.load(d), 2, 6, 3, 7)
  v128.store(to, v128.shuffle<i64>(lowAb, lowCd, 0, 2))
  v128.store(to, v128.shuffle<i64>(lowAb, lowCd, 1, 3), 16)
  v128.store(to, v128.shuffle<i64>(highAb, highCd, 0, 2), 32)
  v128.store(to, v128.shuffle<i64>(highAb, highCd, 1, 3), 48)
}

/** Copies the rays of four ids into a pack. */
function packFour(ids: usize, pack: usize): void {
  const a = rays + load<u32>(ids) * RAY_BYTES
  const b = rays + load<u32>(ids, 4) * RAY_BYTES
  const c = rays + load<u32>(ids, 8) * RAY_BYTES
  const d = rays + load<u32>(ids, 12) * RAY_BYTES
  transpose(a, b, c, d, pack)
  transpose(a + 16, b + 16, c + 16, d + 16, pack + 64)
}

/** Copies listed rays into packs, and returns where those end. The list must have room for four more ids. */
export function packRays(ids: usize, count: i32, packs: usize): usize {
  v128.store(ids + 4 * count, i32x4.splat(padding))
  for (let i = 0; i < count; i += 4, packs += PACK_BYTES) packFour(ids + 4 * i, packs)
  return packs
}

/** Keeps, in place, the listed rays of non-zero weight that the box blocks (`flip` 0) or doesn't (`flip` 15). */
export function sift(ids: usize, count: i32, flip: i32, pack: usize): i32 {
  v128.store(ids + 4 * count, i32x4.splat(padding))
  let out = ids
  for (let at = ids, end = ids + 4 * count; at < end; at += 16) {
    packFour(at, pack)
    const keep = (i32x4.bitmask(blocked(pack)) ^ flip) & i32x4.bitmask(f32x4.ne(v128.load(pack, 96), f32x4.splat(0)))
    const four = v128.load(at)
    store<i32>(out, i32x4.extract_lane(four, 0))
    out += (keep & 1) << 2
    store<i32>(out, i32x4.extract_lane(four, 1))
    out += (keep & 2) << 1
    store<i32>(out, i32x4.extract_lane(four, 2))
    out += keep & 4
    store<i32>(out, i32x4.extract_lane(four, 3))
    out += (keep & 8) >> 1
  }
  return i32(out - ids) >> 2
}

/** Appends to `ids` a cell's rays that pass under `height`, skipping those already stamped, and returns the new count. */
export function gatherCell(
  entries: usize,
  floors: usize,
  length: i32,
  rayCount: i32,
  height: i32,
  stamps: usize,
  stamp: i32,
  ids: usize,
  count: i32,
): i32 {
  const limit = i8x16.splat(i8(min(height, 255)))
  for (let first = 0; first < length && load<i32>(entries + 4 * first) < rayCount; first += 16) {
    let low = i8x16.bitmask(i8x16.le_u(v128.load(floors + first), limit)) & ((1 << min(16, length - first)) - 1)
    for (; low !== 0; low &= low - 1) {
      const id = load<i32>(entries + 4 * (first + ctz(low)))
      store<i32>(ids + 4 * count, id)
      count += i32(load<i32>(stamps + 4 * id) !== stamp) & i32(id < rayCount)
      store<i32>(stamps + 4 * id, stamp)
    }
  }
  return count
}

/** Copies to `out` the listed rays that nothing blocks, and returns how many. */
export function listFree(ids: usize, count: i32, blockers: usize, out: usize): i32 {
  let found = 0
  for (let i = 0; i < count; i++) {
    const id = load<i32>(ids + 4 * i)
    store<i32>(out + 4 * found, id)
    found += i32(load<u16>(blockers + 2 * id) === 0)
  }
  return found
}

/** The sum of the weights of the packed rays that the box blocks. */
export function blockedWeight(packs: usize, end: usize): f32 {
  let sum = f32x4.splat(0)
  for (let pack = packs; pack < end; pack += PACK_BYTES)
    sum = f32x4.add(sum, v128.and(v128.load(pack, 96), blocked(pack)))
  return (
    f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1) + f32x4.extract_lane(sum, 2) + f32x4.extract_lane(sum, 3)
  )
}

/** 1 / the rays' speed along an axis. The offset keeps one that runs along a wall, or has no length, finite. */
function perSpeed(speed: v128): v128 {
  return f32x4.div(f32x4.splat(1), f32x4.add(speed, f32x4.splat(1e-9)))
}

/** Takes each ray's weight off the step at `position`, rounded down into 0 … bins; one that is `never` blocked goes last. */
function scatter(pack: usize, position: v128, never: v128, bins: v128, steps: usize): void {
  const clamped = v128.bitselect(bins, f32x4.pmin(bins, f32x4.pmax(f32x4.splat(0), position)), never)
  // Adding 2²³ leaves a small whole number in the low bits. Each lane has its own sums, so no store waits on another.
  const whole = v128.and(f32x4.add(f32x4.floor(clamped), f32x4.splat(8388608)), i32x4.splat(255))
  const at = i32x4.add(i32x4.shl(whole, 4), i32x4.add(i32x4.splat(i32(steps)), i32x4(0, 4, 8, 12)))
  const a = i32x4.extract_lane(at, 0)
  const b = i32x4.extract_lane(at, 1)
  const c = i32x4.extract_lane(at, 2)
  const d = i32x4.extract_lane(at, 3)
  store<f32>(a, load<f32>(a) - load<f32>(pack, 96))
  store<f32>(b, load<f32>(b) - load<f32>(pack, 100))
  store<f32>(c, load<f32>(c) - load<f32>(pack, 104))
  store<f32>(d, load<f32>(d) - load<f32>(pack, 108))
}

/**
 * Bins the packed rays by the length at which the box would start to block them, as its roof rises (`ofRoof`) or as
 * its +u wall moves out from its −u wall. `steps` gets four partial sums for each of `bins` + 1 bins.
 */
export function price(packs: usize, end: usize, ofRoof: bool, from: f32, perBin: f32, bins: i32, steps: usize): void {
  const zero = f32x4.splat(0)
  for (let bin = 0; bin <= bins; bin++) v128.store(steps + 16 * bin, zero)
  for (let pack = packs; pack < end; pack += PACK_BYTES) {
    const x = f32x4.sub(boxX, v128.load(pack))
    const y = f32x4.sub(boxY, v128.load(pack, 16))
    const du = alongU(v128.load(pack, 48), v128.load(pack, 64))
    const perV = perSpeed(alongV(v128.load(pack, 48), v128.load(pack, 64)))
    const middleV = f32x4.mul(alongV(x, y), perV)
    const reachV = f32x4.mul(halfV, f32x4.abs(perV))
    let enter = f32x4.pmax(zero, f32x4.sub(middleV, reachV))
    let leave = f32x4.pmin(f32x4.splat(1), f32x4.add(middleV, reachV))
    let length: v128
    let never = zero
    if (ofRoof) {
      const perU = perSpeed(du)
      const middleU = f32x4.mul(alongU(x, y), perU)
      const reachU = f32x4.mul(halfU, f32x4.abs(perU))
      enter = f32x4.pmax(enter, f32x4.sub(middleU, reachU))
      leave = f32x4.pmin(leave, f32x4.add(middleU, reachU))
      length = f32x4.add(v128.load(pack, 32), f32x4.mul(enter, v128.load(pack, 80)))
    } else {
      leave = f32x4.pmin(leave, underRoof(pack))
      const start = f32x4.sub(halfU, alongU(x, y))
      const atEnter = f32x4.add(start, f32x4.mul(enter, du))
      const atLeave = f32x4.add(start, f32x4.mul(leave, du))
      length = f32x4.pmin(atEnter, atLeave)
      never = f32x4.lt(f32x4.pmax(atEnter, atLeave), zero)
    }
    const position = f32x4.add(f32x4.mul(f32x4.sub(length, f32x4.splat(from)), f32x4.splat(perBin)), f32x4.splat(0.5))
    scatter(pack, position, v128.or(never, f32x4.ge(enter, leave)), f32x4.splat(f32(bins)), steps)
  }
}
