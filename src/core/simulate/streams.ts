import { deriveSeed } from '../common/random'

/** The order is part of every simulated result: add to the end only. */
const STREAMS = [
  'city',
  'relays',
  'ues',
  'links',
  'testRelays',
  'testUes',
  'testLinks',
  'shadowingField',
  'walks',
  'walkFixes',
  'drift',
  'bodyLoss',
  'testBodyLoss',
  'phases',
  'beamOrder',
] as const

export type Stream = (typeof STREAMS)[number]

/**
 * The seed of one building, position or link. Each has its own, so that changing one setting leaves every other
 * draw as it was, and a smaller survey is a part of a larger one.
 */
export const streamSeed = (seed: number, stream: Stream, index: number): number =>
  deriveSeed(deriveSeed(seed, STREAMS.indexOf(stream)), index)
