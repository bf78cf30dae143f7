// AssemblyScript: what the loops over learned boxes share. `writePacked` in src/core/learn/auto/obstacles/box.ts fills a pack.

/** Four boxes side by side, as a vector for each of these. */
export const BOX_X: usize = 0
export const BOX_Y: usize = 16
export const COS: usize = 32
export const SIN: usize = 48
export const HALF_U: usize = 64
export const HALF_V: usize = 80
export const ROOF: usize = 96
export const NUMBER: usize = 112
export const PACK_BYTES: usize = 128

/** After `depthsM`: where the ray enters and leaves each footprint, from 0 to 1. */
export let enter: v128 = f32x4.splat(0)
export let exit: v128 = f32x4.splat(0)
/** And how far it is from the nearer side of each, times its length over the ground. */
export let inside: v128 = f32x4.splat(0)

export function scaled(values: v128, by: f32): v128 {
  return f32x4.mul(values, f32x4.splat(by))
}

/** The part of a vector along each box's own axes. */
export function alongU(pack: usize, x: v128, y: v128): v128 {
  return f32x4.add(f32x4.mul(x, v128.load(pack, COS)), f32x4.mul(y, v128.load(pack, SIN)))
}

export function alongV(pack: usize, x: v128, y: v128): v128 {
  return f32x4.sub(f32x4.mul(y, v128.load(pack, COS)), f32x4.mul(x, v128.load(pack, SIN)))
}

/** How far each roof stands above a climbing ray, or 0 where the ray is never over the footprint: see `entryHeightM`. */
export function depthsM(pack: usize, x: f32, y: f32, z: f32, dx: f32, dy: f32, dz: f32): v128 {
  const toX = f32x4.sub(v128.load(pack, BOX_X), f32x4.splat(x))
  const toY = f32x4.sub(v128.load(pack, BOX_Y), f32x4.splat(y))
  const halfU = v128.load(pack, HALF_U)
  const halfV = v128.load(pack, HALF_V)
  const du = f32x4.add(alongU(pack, f32x4.splat(dx), f32x4.splat(dy)), f32x4.splat(1e-9))
  const dv = f32x4.add(alongV(pack, f32x4.splat(dx), f32x4.splat(dy)), f32x4.splat(1e-9))
  const reach = f32x4.add(f32x4.mul(halfU, f32x4.abs(dv)), f32x4.mul(halfV, f32x4.abs(du)))
  inside = f32x4.sub(reach, f32x4.abs(f32x4.sub(scaled(toY, dx), scaled(toX, dy))))
  const perU = f32x4.div(f32x4.splat(1), du)
  const perV = f32x4.div(f32x4.splat(1), dv)
  const u = alongU(pack, toX, toY)
  const v = alongV(pack, toX, toY)
  const backU = f32x4.mul(f32x4.sub(u, halfU), perU)
  const frontU = f32x4.mul(f32x4.add(u, halfU), perU)
  const backV = f32x4.mul(f32x4.sub(v, halfV), perV)
  const frontV = f32x4.mul(f32x4.add(v, halfV), perV)
  enter = f32x4.pmax(f32x4.splat(0), f32x4.pmax(f32x4.pmin(backU, frontU), f32x4.pmin(backV, frontV)))
  exit = f32x4.pmin(f32x4.splat(1), f32x4.pmin(f32x4.pmax(backU, frontU), f32x4.pmax(backV, frontV)))
  const depthM = f32x4.sub(v128.load(pack, ROOF), f32x4.add(f32x4.splat(z), scaled(enter, dz)))
  return v128.and(depthM, f32x4.lt(enter, exit))
}
