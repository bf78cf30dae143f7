// AssemblyScript: what the two krigings' covariances share. Each part fades as (1 + d)⁻², where d sums scaled gaps.

export function plusScaled(sum: v128, gaps: v128, scaleAt: usize): v128 {
  return f32x4.add(sum, f32x4.mul(gaps, v128.load32_splat(scaleAt)))
}

/** `apart` is 1 + d. */
export function faded(variance: v128, apart: v128): v128 {
  return f32x4.div(variance, f32x4.mul(apart, apart))
}
