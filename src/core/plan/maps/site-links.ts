import { sharedArray, sharedColumn } from '../../common/arrays'
import { allocateLinks, linksBetween, setPoint } from '../../world/links'
import type { DeviceIds, Links, Point3 } from '../../world/types'
import type { Site } from './types'

function idsOf(sites: readonly Site[], count: number, siteOf: (link: number) => number): DeviceIds | null {
  if (sites.every((site) => site.name === undefined)) return null
  const index = sharedArray(Int32Array, count)
  for (let link = 0; link < count; link++) index[link] = sites[siteOf(link)].name === undefined ? -1 : siteOf(link)
  return { names: sites.map((site) => site.name ?? ''), index }
}

/** `linksBetween`, with the sites' names as device ids and one heading for all. */
export function siteLinks(txs: readonly Site[], rxs: readonly Site[], yawDeg = 0): Links {
  const links = linksBetween(txs, rxs)
  return {
    ...links,
    yawDeg: yawDeg ? sharedColumn(links.count, () => yawDeg) : null,
    txIds: idsOf(txs, links.count, (link) => Math.floor(link / rxs.length)),
    rxIds: idsOf(rxs, links.count, (link) => link % rxs.length),
  }
}

/** The links of some pairs, numbered as for a `PairPredictor`, with the sites at one end and a heading for each. */
export function pairLinks(
  sites: readonly Site[],
  points: readonly Point3[],
  pairs: Int32Array,
  siteEnd: 'tx' | 'rx',
  yawsDeg: number[],
): Links {
  const links = allocateLinks(pairs.length)
  const siteOf = (link: number): number => Math.floor(pairs[link] / points.length)
  const [ofSites, ofPoints] = siteEnd === 'tx' ? [links.tx, links.rx] : [links.rx, links.tx]
  for (let link = 0; link < links.count; link++) {
    setPoint(ofSites, link, sites[siteOf(link)])
    setPoint(ofPoints, link, points[pairs[link] % points.length])
  }
  const yawDeg = yawsDeg.some(Boolean) ? sharedColumn(links.count, (link) => yawsDeg[siteOf(link)]) : null
  return { ...links, yawDeg, [`${siteEnd}Ids`]: idsOf(sites, links.count, siteOf) }
}

/**
 * From each UAV position to each of `ends` in turn, with the UAV as the end that was high in the survey. A model learns
 * each end's surroundings and devices, so it must be asked the way round that it was taught.
 */
export function uavLinks(uavs: readonly Site[], ends: readonly Site[], uavEnd: 'tx' | 'rx'): Links {
  const links = siteLinks(uavs, ends)
  return uavEnd === 'tx' ? links : { ...links, tx: links.rx, rx: links.tx, txIds: links.rxIds, rxIds: links.txIds }
}
