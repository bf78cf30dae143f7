import { createRng, shuffledIndices } from '../../common/random'

/** At most `most` of 0 … count − 1, ascending. They are drawn at random, since a stride would alias with a survey's order. */
export const thinnedIndices = (count: number, most: number): Int32Array =>
  shuffledIndices(count, createRng(1)).slice(0, most).sort()
