import { sharedArray } from '../../common/arrays'
import { mean } from '../../common/math'
import { linksOfSites, type Network, plainSite, type RadioSite, SAME_SPOT_M, siteOfLinks } from '../../radio/sites'
import { pointAt } from '../../world/links'
import type { Links } from '../../world/types'
import { LIMITS } from '../limits'
import type { Survey } from '../types'

/** More unnamed positions than this, or fewer links at one, and they are a flight. */
const MOST_UNNAMED = 64
const LEAST_UNNAMED_LINKS = 20

/** The one value that some links share, or null. */
function shared(values: Float32Array | null | undefined, rows: readonly number[]): number | null {
  return values && rows.every((link) => values[link] === values[rows[0]]) ? Number(values[rows[0]].toFixed(3)) : null
}

/** An end's devices, if none of them moves. Unnamed ones are told apart by position, and numbered. */
export function standingSites(links: Links, end: 'tx' | 'rx'): RadioSite[] {
  const [ids, ends] = [links[`${end}Ids`], links[end]]
  const rowsOf = new Map<number | string, number[]>()
  let unnamed = 0
  let key: number | string = ''
  for (let link = 0; link < links.count; link++) {
    const id = ids?.index[link] ?? -1
    const at = 3 * link
    const hasMoved = ends[at] !== ends[at - 3] || ends[at + 1] !== ends[at - 2] || ends[at + 2] !== ends[at - 1]
    if (id >= 0) key = id
    else if (hasMoved || typeof key === 'number') key = `${ends[at]},${ends[at + 1]},${ends[at + 2]}`
    const rows = rowsOf.get(key)
    if (!rows) {
      if ((id < 0 && ++unnamed > MOST_UNNAMED) || rowsOf.size === LIMITS.sites) return []
      rowsOf.set(key, [link])
      continue
    }
    for (let axis = 0; axis < 3; axis++)
      if (Math.abs(ends[3 * link + axis] - ends[3 * rows[0] + axis]) > SAME_SPOT_M) return []
    rows.push(link)
  }
  if (!ids && unnamed > 1 && links.count < LEAST_UNNAMED_LINKS * unnamed) return []
  const taken = new Set(ids?.names)
  let number = 0
  const freeName = (): string => (taken.has(`Site ${++number}`) ? freeName() : `Site ${number}`)
  return [...rowsOf].map(([key, rows]) => {
    const site = plainSite(ids && typeof key === 'number' ? ids.names[key] : freeName(), pointAt(ends, rows[0]))
    const pitchDeg = shared(links.pitchDeg, rows)
    if (end === 'rx') return site
    return { ...site, azimuthDeg: shared(links.yawDeg, rows), tiltDeg: pitchDeg === null ? null : 0 - pitchDeg }
  })
}

/** A transmitter that stands lower than this is a UE, and one above it a mast, whatever flies round it. */
const LOWEST_MAST_M = 5

function findNetwork(links: Links): Network {
  const [txM, rxM] = [links.tx, links.rx].map((ends) =>
    mean(new Float64Array(links.count).map((_, link) => ends[3 * link + 2])),
  )
  const txSites = txM >= Math.min(rxM, LOWEST_MAST_M) ? standingSites(links, 'tx') : []
  const rxSites = txSites.length === 0 && rxM > txM ? standingSites(links, 'rx') : []
  return { end: rxSites.length > 0 ? 'rx' : 'tx', sites: [...txSites, ...rxSites], patterns: [] }
}

const found = new WeakMap<Links, Network>()

/** A survey's sites: those that it holds, or else those that its links show. A flight has none. */
export function networkOf(survey: Links & Pick<Survey, 'network'>): Network {
  const network = survey.network ?? found.get(survey) ?? findNetwork(survey)
  found.set(survey, network)
  return network
}

/** The survey with other sites. Each is known by its name, and its links follow its position and facing. */
export function withNetwork(survey: Survey, network: Network): Survey {
  const before = networkOf(survey)
  const { end } = before
  const next = before.sites.map(({ name }) => network.sites.find((site) => site.name === name))
  const siteOf = siteOfLinks(before, survey)
  const ends = sharedArray(Float64Array, survey[end].length)
  ends.set(survey[end])
  siteOf.forEach((place, link) => {
    const [old, site] = [before.sites[place], next[place]]
    if (site && (old.position === 'unknown' || site.x !== old.x || site.y !== old.y || site.z !== old.z))
      ends.set([site.x, site.y, site.z], 3 * link)
  })
  const turned = (field: 'azimuthDeg' | 'tiltDeg', sign: number, now?: Float32Array | null): Float32Array | null => {
    const changed = next.map((site, place) => site !== undefined && site[field] !== before.sites[place][field])
    if (end === 'rx' || !changed.includes(true)) return now ?? null
    const anglesDeg = sharedArray(Float32Array, survey.count)
    siteOf.forEach(
      (place, link) => (anglesDeg[link] = changed[place] ? sign * (next[place]?.[field] ?? 0) : (now?.[link] ?? 0)),
    )
    return anglesDeg
  }
  const pitchDeg = turned('tiltDeg', -1, survey.pitchDeg)
  return {
    ...survey,
    [end]: ends,
    yawDeg: turned('azimuthDeg', 1, survey.yawDeg),
    ...(pitchDeg && { pitchDeg }),
    network,
  }
}

/** The strongest beam's power. NaN where nothing was heard. */
export function strongestDbm({ powerDbm, beamCount }: Survey, link: number): number {
  let strongest = -Infinity
  for (let i = link * beamCount; i < (link + 1) * beamCount; i++) if (powerDbm[i] > strongest) strongest = powerDbm[i]
  return strongest === -Infinity ? NaN : strongest
}

/** A site with what was measured of it, for lists. */
export interface ListedSite extends RadioSite {
  links: number
  /** Null where nothing was heard. */
  strongestDbm: number | null
}

export function listSites(survey: Survey): ListedSite[] {
  const network = networkOf(survey)
  return linksOfSites(network, survey).map((rows, place) => {
    let mostDbm = -Infinity
    for (const link of rows) if (strongestDbm(survey, link) > mostDbm) mostDbm = strongestDbm(survey, link)
    return { ...network.sites[place], links: rows.length, strongestDbm: mostDbm > -Infinity ? mostDbm : null }
  })
}
