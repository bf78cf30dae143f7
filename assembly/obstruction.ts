// AssemblyScript: one ray against an ensemble's boxes, four at a time. `npm run build:wasm` compiles it.
// src/core/learn/auto/obstacles/obstruction.ts lays out the memory, and `entryHeightM` beside it is the scalar test.

import { depthsM, enter, exit, inside, NUMBER, PACK_BYTES, ROOF } from './packs'

/** A sample's two vectors: its greatest depth, over, round and beside; then its obstacles, length, first and last. */
const SAMPLE_BYTES: usize = 32

let packs: usize = 0
let firstPacks: usize = 0
let sampleOfBox: usize = 0
let tracedAt: usize = 0
let sums: usize = 0
let samples: i32 = 0
let stamp: i32 = 0

let x: f32 = 0
let y: f32 = 0
let z: f32 = 0
let dx: f32 = 0
let dy: f32 = 0
let dz: f32 = 0
let groundM: f32 = 0
let blocked: i32 = 0

/** A cell's packs run from its entry in `firstPacksAt` to the next cell's. `tracedAtAt` starts as zeros. */
export function setEnsemble(
  packsAt: usize,
  firstPacksAt: usize,
  sampleOfBoxAt: usize,
  tracedAtAt: usize,
  sumsAt: usize,
  sampleCount: i32,
): void {
  packs = packsAt
  firstPacks = firstPacksAt
  sampleOfBox = sampleOfBoxAt
  tracedAt = tracedAtAt
  sums = sumsAt
  samples = sampleCount
  stamp = 0
}

/** Starts on a ray, from its lower end. */
export function setRay(fromX: f32, fromY: f32, fromZ: f32, byX: f32, byY: f32, byZ: f32, overGroundM: f32): void {
  x = fromX
  y = fromY
  z = fromZ
  dx = byX
  dy = byY
  dz = byZ
  groundM = overGroundM
  blocked = 0
  stamp++
  for (let at = sums; at < sums + SAMPLE_BYTES * samples; at += 16) v128.store(at, f32x4.splat(0))
}

/** Bends a small-angle estimate over, so that it never passes a quarter turn. */
function saturate(rad: f32): f32 {
  return rad / (1 + rad / 1.5)
}

function add(sample: i32, from: f32, to: f32, depthM: f32, sideM: f32): void {
  const at = sums + SAMPLE_BYTES * sample
  const obstacles = load<f32>(at, 16)
  blocked += i32(obstacles === 0)
  const leave = min<f32>(to, from + depthM / (dz + 1e-6))
  const nearM = from * groundM
  const farM: f32 = (1 - leave) * groundM
  // Small-angle bends at an edge that far from each end. They only need to rank paths, not to be true angles.
  const perM: f32 = 1 / (nearM + 2) + 1 / (farM + 2)
  const overRad = saturate(depthM * perM)
  const besideRad = saturate(sideM * perM)
  v128.store(at, f32x4.pmax(v128.load(at), f32x4(depthM, overRad, min<f32>(overRad, besideRad), besideRad)))
  store<f32>(at, obstacles + 1, 16)
  store<f32>(at, load<f32>(at, 20) + (leave - from) * groundM, 20)
  store<f32>(at, obstacles === 0 ? nearM : min<f32>(nearM, load<f32>(at, 24)), 24)
  store<f32>(at, obstacles === 0 ? farM : min<f32>(farM, load<f32>(at, 28)), 28)
}

/** Adds an obstacle that the ray is over between `from` and `to`. `sideM` is how far the ray is from its nearer side. */
export function record(sample: i32, from: f32, to: f32, depthM: f32, sideM: f32): void {
  add(sample, from, to, depthM, sideM)
}

/** Records the boxes of a pack that block the ray and are new to it. `lanes` is room for four vectors. */
function tracePack(pack: usize, lanes: usize): void {
  const depthM = depthsM(pack, x, y, z, dx, dy, dz)
  let hits = i32x4.bitmask(f32x4.gt(depthM, f32x4.splat(0)))
  v128.store(lanes, enter)
  v128.store(lanes, exit, 16)
  v128.store(lanes, depthM, 32)
  v128.store(lanes, inside, 48)
  for (; hits !== 0; hits &= hits - 1) {
    const lane: usize = ctz(hits) << 2
    const box: usize = i32(load<f32>(pack + lane, NUMBER)) << 2
    if (load<i32>(tracedAt + box) === stamp) continue
    store<i32>(tracedAt + box, stamp)
    const at = lanes + lane
    add(load<i32>(sampleOfBox + box), load<f32>(at), load<f32>(at, 16), load<f32>(at, 32), load<f32>(at, 48) / groundM)
  }
}

/**
 * Records the boxes in the cells that the ray crosses, which it enters at `enters`, and returns how many samples are
 * blocked. Unless `graded`, it stops once all are.
 */
export function traceBoxes(cells: usize, enters: usize, crossed: i32, graded: bool): i32 {
  const lanes = sums + SAMPLE_BYTES * samples
  for (let i = 0; i < crossed && (graded || blocked < samples); i++) {
    const lowestM = z + f32(load<f64>(enters + 8 * i)) * dz
    const cell = firstPacks + 4 * load<i32>(cells + 4 * i)
    const end = packs + PACK_BYTES * load<i32>(cell, 4)
    // A cell's boxes come tallest first.
    for (
      let pack = packs + PACK_BYTES * load<i32>(cell);
      pack < end && load<f32>(pack, ROOF) > lowestM;
      pack += PACK_BYTES
    )
      tracePack(pack, lanes)
  }
  return blocked
}

/** Writes over the first sample's vectors the means of those that are blocked. */
export function average(): void {
  for (let half = sums; half < sums + SAMPLE_BYTES; half += 16) {
    let total = f32x4.splat(0)
    for (let at = half; at < sums + SAMPLE_BYTES * samples; at += SAMPLE_BYTES) total = f32x4.add(total, v128.load(at))
    v128.store(half, f32x4.div(total, f32x4.splat(f32(max(1, blocked)))))
  }
}
