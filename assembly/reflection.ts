// AssemblyScript: the image method for one bounce off learned boxes, four at a time. `npm run build:wasm` compiles it.
// src/core/learn/auto/loss/reflection.ts fills the memory, and says what the results mean.

import { alongU, alongV, BOX_X, BOX_Y, COS, depthsM, HALF_U, HALF_V, PACK_BYTES, ROOF, scaled, SIN } from './packs'

/** The memory starts with the four results, then room for four walls' bounces, then each sample's packs. */
const FOUND: usize = 0
const NEARNESS: usize = 4
const WALLS: usize = 8
const LOWER_LEG: usize = 12
const BOUNCES: usize = 16
const PACKS: usize = 128

/** A bounce point further than this from its wall, or a lower leg further under a roof, is no near miss. */
const MOST_MISS_M: f32 = 12

let x: f32 = 0
let y: f32 = 0
let z: f32 = 0
let dx: f32 = 0
let dy: f32 = 0
let dz: f32 = 0

/** The present sample's packs, and the best that its walls offer. */
let first: usize = 0
let end: usize = 0
let found: f32 = 0
let nearness: f32 = 0
let lowerLeg: f32 = 0

/** The most that a roof stands above a leg, or anything over `enoughM` once that is passed. */
function depthM(x0: f32, y0: f32, z0: f32, x1: f32, y1: f32, z1: f32, enoughM: f32): f32 {
  let most = f32x4.splat(0)
  for (let pack = first; pack < end; pack += PACK_BYTES) {
    const isAbove = f32x4.gt(v128.load(pack, ROOF), f32x4.splat(z0))
    most = f32x4.pmax(most, v128.and(isAbove, depthsM(pack, x0, y0, z0, x1 - x0, y1 - y0, z1 - z0)))
    if (v128.any_true(f32x4.gt(most, f32x4.splat(enoughM)))) break
  }
  most = f32x4.pmax(most, f32x4.shuffle(most, most, 2, 3, 0, 1))
  return max(f32x4.extract_lane(most, 0), f32x4.extract_lane(most, 1))
}

/** Follows both legs of a bounce. The mirror's roof is lowered meanwhile, so that it can't block them. */
function follow(roof: usize, atX: f32, atY: f32, atZ: f32, missM: f32): void {
  const roofM = load<f32>(roof)
  store<f32>(roof, -Infinity)
  // Legs that are further under roofs than this, both together, come no nearer than an earlier wall's did.
  const rivalM = max<f32>(0, 2 * (1 / sqrt<f32>(nearness) - 1 - missM / 4))
  const mostLowM = min<f32>(MOST_MISS_M, rivalM)
  const lowM = depthM(x, y, z, atX, atY, atZ, mostLowM)
  if (lowM <= mostLowM) {
    const highM = depthM(atX, atY, atZ, x + dx, y + dy, z + dz, lowM === 0 ? Infinity : rivalM - lowM)
    const off: f32 = 1 + (lowM + highM) / 2 + missM / 4
    nearness = max<f32>(nearness, 1 / (off * off))
    if (lowM === 0) lowerLeg = max<f32>(lowerLeg, 1 / (1 + highM / 6 + missM / 4))
    if (lowM + highM === 0) store<f32>(WALLS, load<f32>(WALLS) + 1 / (1 + missM / 4))
    if (lowM + highM === 0 && missM < 1) found = 1
  }
  store<f32>(roof, roofM)
}

/** Of each box's two walls across u, or across v, tries the one that faces the lower end. */
function tryWalls(pack: usize, acrossV: bool): void {
  const fromX = f32x4.sub(f32x4.splat(x), v128.load(pack, BOX_X))
  const fromY = f32x4.sub(f32x4.splat(y), v128.load(pack, BOX_Y))
  const outward = acrossV ? alongV(pack, fromX, fromY) : alongU(pack, fromX, fromY)
  const sign = v128.and(outward, f32x4.splat(-0.0))
  const normalX = v128.xor(sign, acrossV ? f32x4.neg(v128.load(pack, SIN)) : v128.load(pack, COS))
  const normalY = v128.xor(sign, acrossV ? v128.load(pack, COS) : v128.load(pack, SIN))
  const outM = acrossV ? v128.load(pack, HALF_V) : v128.load(pack, HALF_U)
  const halfWidthM = acrossV ? v128.load(pack, HALF_U) : v128.load(pack, HALF_V)
  const lowFrontM = f32x4.sub(f32x4.abs(outward), outM)
  const highFrontM = f32x4.add(lowFrontM, f32x4.add(scaled(normalX, dx), scaled(normalY, dy)))
  const t = f32x4.div(lowFrontM, f32x4.add(lowFrontM, highFrontM))
  const sideM = f32x4.sub(
    f32x4.mul(f32x4.add(fromY, scaled(t, dy)), normalX),
    f32x4.mul(f32x4.add(fromX, scaled(t, dx)), normalY),
  )
  const heightM = f32x4.add(f32x4.splat(z), scaled(t, dz))
  const onWallM = f32x4.pmax(f32x4.neg(halfWidthM), f32x4.pmin(halfWidthM, sideM))
  const atZ = f32x4.pmin(heightM, v128.load(pack, ROOF))
  const missM = f32x4.add(f32x4.abs(f32x4.sub(sideM, onWallM)), scaled(f32x4.sub(heightM, atZ), 2))
  const faces = f32x4.gt(f32x4.pmin(lowFrontM, highFrontM), f32x4.splat(0))
  let near = i32x4.bitmask(v128.and(faces, f32x4.le(missM, f32x4.splat(MOST_MISS_M))))
  if (near === 0) return
  v128.store(
    BOUNCES,
    f32x4.add(v128.load(pack, BOX_X), f32x4.sub(f32x4.mul(outM, normalX), f32x4.mul(onWallM, normalY))),
  )
  v128.store(
    BOUNCES + 16,
    f32x4.add(v128.load(pack, BOX_Y), f32x4.add(f32x4.mul(outM, normalY), f32x4.mul(onWallM, normalX))),
  )
  v128.store(BOUNCES + 32, atZ)
  v128.store(BOUNCES + 48, missM)
  for (; near !== 0; near &= near - 1) {
    const lane: usize = ctz(near) << 2
    const at = BOUNCES + lane
    follow(pack + ROOF + lane, load<f32>(at), load<f32>(at, 16), load<f32>(at, 32), load<f32>(at, 48))
  }
}

/** Writes the results for a ray from its lower end, as means over the samples. */
export function trace(
  samples: i32,
  packsEach: i32,
  fromX: f32,
  fromY: f32,
  fromZ: f32,
  byX: f32,
  byY: f32,
  byZ: f32,
): void {
  x = fromX
  y = fromY
  z = fromZ
  dx = byX
  dy = byY
  dz = byZ
  v128.store(FOUND, f32x4.splat(0))
  for (let sample = 0; sample < samples; sample++) {
    first = PACKS + PACK_BYTES * packsEach * sample
    end = first + PACK_BYTES * packsEach
    found = nearness = lowerLeg = 0
    for (let pack = first; pack < end; pack += PACK_BYTES) {
      tryWalls(pack, false)
      tryWalls(pack, true)
    }
    store<f32>(FOUND, load<f32>(FOUND) + found * (1 / f32(samples)))
    store<f32>(NEARNESS, load<f32>(NEARNESS) + nearness * (1 / f32(samples)))
    store<f32>(LOWER_LEG, load<f32>(LOWER_LEG) + lowerLeg * (1 / f32(samples)))
  }
  store<f32>(WALLS, load<f32>(WALLS) * (1 / f32(samples)))
}
