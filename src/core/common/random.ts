export interface Rng {
  /** Uniform on [0, 1). */
  uniform(): number
  /** Standard normal. */
  normal(): number
  /** Uniform on 0 … count − 1. */
  index(count: number): number
}

/** An independent seed for one part of the work (a link, a chain), so that threads can't change the result. */
export function deriveSeed(seed: number, part: number): number {
  let hash = (Math.imul(seed | 0, 0x9e3779b1) + Math.imul((part | 0) + 1, 0x85ebca77)) | 0
  hash = Math.imul(hash ^ (hash >>> 16), 0x21f0aaad)
  hash = Math.imul(hash ^ (hash >>> 15), 0x735a2d97)
  return (hash ^ (hash >>> 15)) >>> 0
}

/** Doty-Humphrey's sfc32: 128 bits of state and only 32-bit integer operations, so it is cheap in hot loops. */
class Sfc32 implements Rng {
  private readonly state: Int32Array

  constructor(seed: number) {
    this.state = Int32Array.of(deriveSeed(seed, 0), deriveSeed(seed, 1), deriveSeed(seed, 2), 1)
    for (let warmUp = 0; warmUp < 8; warmUp++) this.uniform()
  }

  uniform(): number {
    const state = this.state
    const result = (state[0] + state[1] + state[3]++) | 0
    state[0] = state[1] ^ (state[1] >>> 9)
    state[1] = state[2] + (state[2] << 3)
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result
    return (result >>> 0) / 2 ** 32
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform())
  }

  index(count: number): number {
    return Math.floor(this.uniform() * count)
  }
}

export const createRng = (seed: number): Rng => new Sfc32(seed)

/** 0 … count − 1 in random order (Fisher–Yates). */
export function shuffledIndices(count: number, rng: Rng): Int32Array {
  const order = new Int32Array(count)
  for (let i = 0; i < count; i++) {
    const j = rng.index(i + 1)
    order[i] = order[j]
    order[j] = i
  }
  return order
}

/** Draws an index in proportion to exp(`logWeights`), which it overwrites, and gives the logarithm of their sum. */
export function drawIndex(logWeights: Float64Array, rng: Rng): { index: number; logTotal: number } {
  let peak = -Infinity
  for (let i = 0; i < logWeights.length; i++) if (logWeights[i] > peak) peak = logWeights[i]
  let total = 0
  for (let i = 0; i < logWeights.length; i++) {
    if (logWeights[i] > peak - 20) total += Math.exp(logWeights[i] - peak)
    logWeights[i] = total
  }
  const pick = rng.uniform() * total
  let index = 0
  while (logWeights[index] <= pick) index++
  return { index, logTotal: peak + Math.log(total) }
}
