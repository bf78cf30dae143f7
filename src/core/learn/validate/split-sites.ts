import { allRows, indicesWhere, thinRows, toShared, concatenate } from '../../common/arrays'
import { createRng, deriveSeed, shuffledIndices } from '../../common/random'
import type { Links } from '../../world/types'
import { matchGaps } from './gaps'
import type { EndGroups } from './groups'
import { createSiteFinder, findSites, nameBySite, siteReachM, type SurveyedSites } from './sites'
import {
  dealParts,
  denserEnd,
  describeGroups,
  ENOUGH_TEST_LINKS,
  END_NAMES,
  type Fold,
  foldsOver,
  PARTS,
  type Split,
  splitSurvey,
} from './split'

/** A split that answers both of a planner's questions: how good is the map of a surveyed site, and of a new position? */
export interface SiteSplit extends Split {
  /** Null where both ends moved, and every test is of a new position. */
  sites: SurveyedSites | null
  /** The groups of the denser end that are held out together. */
  blocks: EndGroups
  /** What each figure holds out, in words. Null where the survey can't give that figure. */
  atSites: string | null
  newSite: string | null
  /** Whether the sites are masts, which will be asked about again, rather than places where a UAV paused. */
  sitesComeFirst: boolean
}

/** A place with this many links is a site, whatever lies near it, and with this many a mast, named or not. */
const LINKS = { ofSite: 200, ofMast: 2000 }
/** With fewer sites than this, a third are held out at a time, and each in its turn. */
const MANY_SITES = 15
const FEW_SITES_PARTS = 3
const LEAST_TEST_LINKS = 30

/** Each fold leaves out some sites and some of the other end's groups, and tests those groups from every site. */
export function splitBySites(links: Links, seed: number): SiteSplit {
  const plainSplit = splitSurvey(links, seed)
  const dense = denserEnd(plainSplit)
  const split = { ...plainSplit, blocks: plainSplit[dense] }
  const end = dense === 'tx' ? 'rx' : 'tx'
  const groups = split[end]
  const found = findSites(links, end, siteReachM(links))
  const linksEach = found ? (3 * links.count) / found.positions.length : 0
  const isSites = groups.kind !== 'blocks' || links.count / groups.places >= LINKS.ofSite
  const isMoving = groups.kind !== 'fixed'
  if (!found || !isSites || split[dense].kind === 'fixed') {
    const newSite = isMoving ? split.description : null
    return { ...split, sites: null, atSites: isMoving ? null : split.description, newSite, sitesComeFirst: !isMoving }
  }

  // Heights over one spot stay together.
  const level = { ...links, [end]: links[end].map((value, i) => (i % 3 === 2 ? 0 : value)) }
  const spots = findSites(level, end, found.reachM) ?? found
  const count = spots.positions.length / 3
  const seedOf = (which: 'tx' | 'rx'): number => deriveSeed(seed, which === 'tx' ? 1 : 2)
  const areMasts = !isMoving || linksEach >= LINKS.ofMast
  const areFew = areMasts && count < MANY_SITES
  // Many unnamed places are a UAV's pauses, however long each was.
  const arePauses = isMoving && !areFew
  const siteParts = areFew ? Math.min(count, FEW_SITES_PARTS) : PARTS
  const order = shuffledIndices(count, createRng(seedOf(end)))
  const spotOfLink = createSiteFinder(spots)(level)
  const partOfSite = !arePauses ? spotOfLink.map((spot) => order[spot] % siteParts) : dealParts(groups, seedOf(end))
  const counts = Array<number>(count).fill(0)
  for (const spot of spotOfLink) counts[spot]++
  const busiest = counts.indexOf(Math.max(...counts))
  const ofBusiest = indicesWhere(links.count, (link) => spotOfLink[link] === busiest)
  // A scatter of UEs that many UAV positions share is a sample of the map already.
  const isScatter = arePauses && split.blocks.places < links.count / 4
  const blocks = !isScatter ? matchGaps(links[dense], ofBusiest, split.blocks, seed) : split.blocks
  const parts = dealParts(blocks, seedOf(dense))

  const folds: Fold[] = []
  let tested = 0
  // A route's links are worth far fewer than their count, so all of its blocks are needed to weigh the stages.
  const wantsAll = links.count < ENOUGH_TEST_LINKS || (areFew && split.blocks.kind === 'blocks')
  const wantsMore = (): boolean =>
    folds.length < (wantsAll ? PARTS : FEW_SITES_PARTS) && (areFew || tested < ENOUGH_TEST_LINKS)
  for (let part = 0; count > 1 && part < PARTS && wantsMore(); part++) {
    const isNew = (link: number): boolean => partOfSite[link] === part % siteParts
    const train = indicesWhere(links.count, (link) => parts[link] !== part && !isNew(link))
    const test = allRows(links.count).filter((link) => parts[link] === part)
    if (test.length === 0 || train.length < links.count / 8) continue
    const fromNew = test.filter(isNew)
    const fromSites = thinRows(
      test.filter((link) => !isNew(link)),
      ENOUGH_TEST_LINKS,
    )
    folds.push({ train: toShared(train), test: concatenate([fromNew, fromSites]) })
    tested += fromNew.length
  }
  const atSites = describeGroups(blocks, END_NAMES[dense])
  const both = { ...split, blocks, sites: found, atSites, sitesComeFirst: areMasts }
  if (tested > LEAST_TEST_LINKS) return { ...both, folds, newSite: `${atSites} and whole ${END_NAMES[end]} positions` }
  const plain = foldsOver(links.count, [parts])
  return plain.length > 0
    ? { ...both, folds: plain, newSite: null, sitesComeFirst: true }
    : { ...split, sites: null, atSites: split.description, newSite: null, sitesComeFirst: true }
}

/** A few masts are devices of their own, whether or not the survey names them. */
export function nameMasts<Named extends Links>(links: Named, { sites, sitesComeFirst }: SiteSplit): Named {
  if (!sites || !sitesComeFirst || links[`${sites.end}Ids`]) return links
  const names = sites.names.map((_, site) => `Site ${site + 1}`)
  return names.length > 1 && names.length < MANY_SITES
    ? nameBySite(links, { ...sites, names }, createSiteFinder(sites)(links))
    : links
}
