import { plural } from '../../core/common/text'
import { peakAzimuthDeg } from '../../core/learn/sites/sector'
import type { Model } from '../../core/model/model'
import { rounded } from '../../core/present/export/csv'
import type { RadioSite } from '../../core/radio/sites'
import type { Frame } from '../../core/world/types'
import { formatCount, formatFixed, formatTable } from './format'
import { positionCells, positionHeader, positionJson } from './positions'

type Counted = RadioSite & { links: number }

function siteJson(site: Counted, frame: Frame): object {
  const { name, position, uncertainty, links, powerDbm, frequencyGhz, carrier, azimuthDeg, tiltDeg, antenna } = site
  return {
    id: name,
    ...(position === 'unknown' ? { x: null, y: null, z: site.z } : positionJson(site, frame)),
    ...{ position, uncertaintyM: uncertainty && rounded(uncertainty.majorM, 1), uncertainty, links },
    ...{ powerDbm, frequencyGhz, carrier, azimuthDeg, tiltDeg, antenna },
  }
}

export const sitesJson = (sites: Counted[], frame: Frame): object[] => sites.map((site) => siteJson(site, frame))

/** What a fit adds to `--json` of its sites and receivers. */
export function networkJson({ network, frame }: Model): object {
  const { sites = [], stuck = [], floors = [] } = network ?? {}
  return {
    sites: sites.map((site) => ({
      ...siteJson(site, frame),
      learnedAzimuthDeg: site.sector && peakAzimuthDeg(site.sector),
    })),
    stuckDevices: stuck.map(({ name, end, reason }) => ({ id: name, end, reason })),
    noiseFloors: floors.map(({ name, floorDbm, share }) => ({ id: name, floorDbm, censoredShare: share })),
  }
}

/** The most measured first. Columns that no site fills are left out. */
export function sitesText(all: Counted[], frame: Frame, most = Infinity): string {
  const sites = [...all].sort((a, b) => b.links - a.links).slice(0, most)
  const placed = (site: Counted): string[] =>
    positionCells(site, frame).map((cell, axis) => (site.position === 'unknown' && axis < 2 ? '?' : cell))
  const rows = sites.map((site) => [
    site.name,
    formatCount(site.links),
    ...placed(site),
    site.uncertainty ? `±${formatFixed(site.uncertainty.majorM, 0)}` : '-',
    formatFixed(site.powerDbm, 1),
    formatFixed(site.frequencyGhz, 4),
    site.carrier ?? '-',
    formatFixed(site.azimuthDeg, 0),
    formatFixed(site.tiltDeg, 1),
    site.antenna ?? '-',
  ])
  const header = [
    'Site',
    'links',
    ...positionHeader(frame),
    'estimated, 90 % [m]',
    'power [dBm]',
    'GHz',
    'channel',
    'azimuth',
    'tilt',
    'antenna',
  ]
  const table = [header, ...rows].map((row) => row.filter((_, column) => rows.some((each) => each[column] !== '-')))
  return formatTable(table) + (all.length > most ? `\n… and ${plural(all.length - most, 'more site')}` : '')
}
