// AssemblyScript: a query's covariances with a site's patches, four at a time. `npm run build:wasm` compiles it.
// src/core/learn/auto/site-maps/covariance.ts fills the memory, and its test has the plain formula.

import { faded, plusScaled } from './fading'

/** The covariance's numbers, with each distance inverted. */
const SHARED: usize = 0
const PER_SHARED_M: usize = 4
const DIRECTIONAL: usize = 8
const PER_DIRECTIONAL_M: usize = 12
const PER_DIRECTIONAL_RAD: usize = 16
const CELL: usize = 20
const HANDSET: usize = 24
const PER_OWN_M: usize = 28
const CELL_LEVEL: usize = 32
const HANDSET_LEVEL: usize = 36
/** One row of `PATCH`. */
const QUERY: usize = 64

/** Then come packs of four patches, with a vector for each field of `PATCH` and one of their weights. */
const PACKS: usize = 128
const OFFSET: usize = 0
const TOWARD: usize = 3
const OF_CELL: usize = 6
const OF_HANDSET: usize = 7
const WEIGHT: usize = 8
const PACK_BYTES: usize = 144

function difference(pack: usize, field: usize): v128 {
  return f32x4.sub(v128.load(pack + 16 * field), v128.load32_splat(QUERY + 4 * field))
}

function distance(pack: usize, field: usize): v128 {
  const x = difference(pack, field)
  const y = difference(pack, field + 1)
  const z = difference(pack, field + 2)
  return f32x4.sqrt(f32x4.add(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)), f32x4.mul(z, z)))
}

function plusIf(sum: v128, holds: v128, valueAt: usize): v128 {
  return f32x4.add(sum, v128.and(holds, v128.load32_splat(valueAt)))
}

function covaryPack(pack: usize): v128 {
  const one = f32x4.splat(1)
  const gapM = distance(pack, OFFSET)
  const shared = faded(v128.load32_splat(SHARED), plusScaled(one, gapM, PER_SHARED_M))
  const turned = plusScaled(one, distance(pack, TOWARD), PER_DIRECTIONAL_RAD)
  const directional = faded(v128.load32_splat(DIRECTIONAL), plusScaled(turned, gapM, PER_DIRECTIONAL_M))
  const isCell = f32x4.eq(difference(pack, OF_CELL), f32x4.splat(0))
  const isHandset = f32x4.eq(difference(pack, OF_HANDSET), f32x4.splat(0))
  const own = faded(plusIf(v128.load32_splat(CELL), isHandset, HANDSET), plusScaled(one, gapM, PER_OWN_M))
  const level = plusIf(v128.load32_splat(CELL_LEVEL), isHandset, HANDSET_LEVEL)
  return f32x4.add(f32x4.add(shared, directional), v128.and(isCell, f32x4.add(own, level)))
}

/** Writes the covariances with the first `count` patches. */
export function covary(count: usize, out: usize): void {
  for (let i: usize = 0; i << 2 < count; i++) v128.store(out + (i << 4), covaryPack(PACKS + i * PACK_BYTES))
}

/** Sums them, each times its patch's weight. */
export function weigh(count: usize): f32 {
  let sums = f32x4.splat(0)
  for (let i: usize = 0, pack = PACKS; i < count; i += 4, pack += PACK_BYTES)
    sums = f32x4.add(sums, f32x4.mul(covaryPack(pack), v128.load(pack + 16 * WEIGHT)))
  const front = f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1)
  return front + f32x4.extract_lane(sums, 2) + f32x4.extract_lane(sums, 3)
}
