import { indicesWhere, toShared } from '../../common/arrays'
import { createRng, deriveSeed, shuffledIndices } from '../../common/random'
import { boundsOf } from '../../world/links'
import type { Links } from '../../world/types'
import { type EndGroups, groupEnd, staysPut } from './groups'

/** Link indices. A link that shares a held-out end with the test, but isn't in it, is in neither list. */
export interface Fold {
  train: Int32Array
  test: Int32Array
}

export interface Split {
  /** What is held out, in words. */
  description: string
  /** At least one. No link is tested twice. */
  folds: Fold[]
  tx: EndGroups
  rx: EndGroups
}

/** The end that the survey sampled at more places, usually the UE. */
export const denserEnd = ({ tx, rx }: Split): 'tx' | 'rx' => (tx.count > rx.count ? 'tx' : 'rx')

/** Each fold holds out one part in this many of each end that moves. */
export const PARTS = 5
export const ENOUGH_TEST_LINKS = 5000

export function dealParts(groups: EndGroups, seed: number): Uint8Array {
  const order = shuffledIndices(groups.count, createRng(seed))
  const parts = new Uint8Array(groups.ofLink.length)
  for (let link = 0; link < parts.length; link++) parts[link] = order[groups.ofLink[link]] % PARTS
  return parts
}

/** Folds whose test links are new at every one of the given ends. */
export function foldsOver(count: number, partsByEnd: Uint8Array[]): Fold[] {
  const [first, second = first] = partsByEnd
  // A fold costs a fit, so only small surveys get them all.
  const maxFolds = count < 5000 ? PARTS : 3
  const folds: Fold[] = []
  for (let part = 0, tested = 0; part < PARTS && folds.length < maxFolds && tested < ENOUGH_TEST_LINKS; part++) {
    const test = indicesWhere(count, (link) => first[link] === part && second[link] === part)
    const train = indicesWhere(count, (link) => first[link] !== part && second[link] !== part)
    if (test.length === 0 || train.length < count / 4) continue
    folds.push({ train: toShared(train), test: toShared(test) })
    tested += test.length
  }
  return folds
}

export const END_NAMES = { tx: 'transmitter', rx: 'receiver' }

export const describeGroups = (groups: EndGroups, end: string): string =>
  groups.kind === 'stretches'
    ? `stretches of the ${end}’s route`
    : groups.kind === 'blocks'
      ? `${groups.sizeM} m blocks of ${end} positions`
      : `whole ${end} positions`

/** Holds out whole positions or blocks, never random rows: rows that share an end leak. */
export function splitSurvey(links: Links, seed: number): Split {
  const bounds = boundsOf(links)
  const tx = groupEnd(links.tx, bounds)
  const rx = groupEnd(links.rx, bounds)
  const ends = [
    { name: END_NAMES.tx, groups: tx, ids: links.txIds, parts: dealParts(tx, deriveSeed(seed, 1)) },
    { name: END_NAMES.rx, groups: rx, ids: links.rxIds, parts: dealParts(rx, deriveSeed(seed, 2)) },
  ].sort((a, b) => b.groups.count - a.groups.count)
  const [dense, sparse] = ends
  if (staysPut(sparse.groups, sparse.ids)) sparse.groups.kind = 'fixed'

  const moving = ends.filter(({ groups }) => groups.kind !== 'fixed')
  // Where the ends move together, few links are new at both, and the denser end alone is held out.
  for (const heldOut of moving.length === 2 ? [moving, [dense]] : moving.map((end) => [end])) {
    const folds = foldsOver(
      links.count,
      heldOut.map(({ parts }) => parts),
    )
    const tested = folds.reduce((sum, fold) => sum + fold.test.length, 0)
    if (tested > (heldOut.length === 2 ? 30 : 0)) {
      return {
        description: heldOut.map(({ groups, name }) => describeGroups(groups, name)).join(' and '),
        folds,
        tx,
        rx,
      }
    }
  }
  const stretches = new Uint8Array(links.count).map((_, link) => Math.floor((link * PARTS) / links.count))
  const description = 'stretches of rows, as the survey has too few positions to hold any out'
  return { description, folds: foldsOver(links.count, [stretches]), tx, rx }
}
