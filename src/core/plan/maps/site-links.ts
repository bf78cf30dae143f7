import { sharedArray, sharedColumn } from '../../common/arrays'
import { linksBetween } from '../../world/links'
import type { DeviceIds, Links } from '../../world/types'
import type { Site } from './types'

function idsOf(sites: readonly Site[], count: number, siteOf: (link: number) => number): DeviceIds | null {
  if (sites.every((site) => site.name === undefined)) return null
  const index = sharedArray(Int32Array, count)
  for (let link = 0; link < count; link++) index[link] = sites[siteOf(link)].name === undefined ? -1 : siteOf(link)
  return { names: sites.map((site) => site.name ?? ''), index }
}

/** `linksBetween`, with the sites' names as device ids and one heading for all or one for each of `txs`. */
export function siteLinks(txs: readonly Site[], rxs: readonly Site[], yawDeg: number | number[] = 0): Links {
  const links = linksBetween(txs, rxs)
  const yawsDeg = [yawDeg].flat()
  return {
    ...links,
    yawDeg: yawsDeg.some(Boolean)
      ? sharedColumn(links.count, (link) => yawsDeg[Math.floor(link / rxs.length) % yawsDeg.length])
      : null,
    txIds: idsOf(txs, links.count, (link) => Math.floor(link / rxs.length)),
    rxIds: idsOf(rxs, links.count, (link) => link % rxs.length),
  }
}

/**
 * From each UAV position to each of `ends` in turn, with the UAV as the end that was high in the survey. A model learns
 * each end's surroundings and devices, so it must be asked the way round that it was taught.
 */
export function uavLinks(uavs: readonly Site[], ends: readonly Site[], uavEnd: 'tx' | 'rx'): Links {
  const links = siteLinks(uavs, ends)
  return uavEnd === 'tx' ? links : { ...links, tx: links.rx, rx: links.tx, txIds: links.rxIds, rxIds: links.txIds }
}
