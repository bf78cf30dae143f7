import { InputError } from '../../common/errors'
import { dbToPower, quantile } from '../../common/math'
import { countText, plural } from '../../common/text'
import { type Network, type RadioSite, SAME_SPOT_M, USUAL_SITE_HEIGHT_M } from '../../radio/sites'
import type { Site } from '../companions/site-list'
import { LIMITS, overLimit } from '../limits'
import { quotedList } from '../question'
import { createSettingsReader } from '../sites/list-settings'
import { standingSites } from '../sites/network'
import type { Survey } from '../types'
import { PITCH, type Records, RX, TX, TX_ID, YAW } from './records'
import type { Setup } from './setup'

/** What an import learns of its cells, by their names. */
export class Cells {
  /** Those with rows that give no position. Until they are placed, such a row's transmitter stands over its UE. */
  readonly unplaced = new Set<string>()
  readonly carriers = new Map<string, string>()
  readonly nodes = new Map<string, string>()
  readonly listed = new Map<string, Site>()
  /** Whether the rows' own ids name the cells, as a site list's would. */
  areNamed = false
  /** Whether rows with no position still give these. */
  readonly given = { height: false, yaw: false }

  /** `known` are the sites of a model, for rows that name one. */
  constructor(readonly known: readonly RadioSite[] = []) {}
}

function recordsByCell(records: Records): [name: string, group: number[]][] {
  const groups = [...records.idNames.tx.keys()].map((name): [string, number[]] => [name, []])
  for (const record of records.kept()) groups[records.get(record, TX_ID)]?.[1].push(record)
  return groups.filter(([, group]) => group.length > 0)
}

const standsOverUe = (records: Records, record: number): boolean =>
  [0, 1].every((axis) => records.get(record, TX + axis) === records.get(record, RX + axis))

function moveTo(records: Records, group: number[], position: number[]): void {
  for (const record of group) position.forEach((value, axis) => records.set(record, TX + axis, value))
}

/** The middle of the strongest readings. */
function amongStrongest(records: Records, group: number[]): number[] {
  const { powerDbm, powerWidth } = records
  const weights = group.map((record) =>
    powerDbm
      .subarray(record * powerWidth, (record + 1) * powerWidth)
      .reduce((sum, dbm) => sum + (dbToPower(dbm) || 0), 1e-30),
  )
  const total = weights.reduce((sum, weight) => sum + weight)
  return [0, 1].map((axis) =>
    group.reduce((sum, record, i) => sum + (weights[i] / total) * records.get(record, RX + axis), 0),
  )
}

/** Puts rows at the model's site that they name. A model that estimated a position holds only for that position. */
function placeAtKnown(records: Records, { cells, ledger }: Setup): void {
  const overruled: string[] = []
  for (const [name, group] of recordsByCell(records)) {
    const site = cells.known.find((each) => each.name === name)
    const bare = cells.unplaced.has(name) ? group.filter((record) => standsOverUe(records, record)) : []
    if (!site) {
      for (const record of bare) records.drop(record, 'cell is not among the model’s sites')
      continue
    }
    const isElsewhere = (record: number): boolean =>
      !standsOverUe(records, record) &&
      Math.hypot(records.get(record, TX) - site.x, records.get(record, TX + 1) - site.y) > SAME_SPOT_M
    if (site.position === 'estimated' && group.some(isElsewhere)) {
      overruled.push(name)
      moveTo(records, group, [site.x, site.y, site.z])
    }
    moveTo(records, bare, cells.given.height ? [site.x, site.y] : [site.x, site.y, site.z])
    for (const record of cells.given.yaw ? [] : bare) {
      records.set(record, YAW, records.get(record, YAW) + (site.azimuthDeg ?? 0))
      records.set(record, PITCH, 0 - (site.tiltDeg ?? 0))
    }
  }
  if (overruled.length > 0) {
    ledger.warn(
      `The positions given for ${quotedList(overruled, 4)} are not used: the model was learned about its own estimates. Fit again with those positions to use them.`,
    )
  }
}

/** Gives a position to the rows that have none. The records must be in the frame by now. */
export function placeCells(records: Records, setup: Setup): void {
  const { cells } = setup
  if (setup.frame) return cells.known.length > 0 ? placeAtKnown(records, setup) : undefined
  for (const [name, group] of cells.unplaced.size > 0 ? recordsByCell(records) : []) {
    if (!cells.unplaced.has(name)) continue
    const placed = group.find((record) => !standsOverUe(records, record))
    const position =
      placed === undefined
        ? [
            ...amongStrongest(records, group),
            quantile(
              group.map((record) => records.get(record, TX + 2)),
              0.5,
            ),
          ]
        : [0, 1, 2].map((axis) => records.get(placed, TX + axis))
    if (placed !== undefined) cells.unplaced.delete(name)
    moveTo(
      records,
      group.filter((record) => standsOverUe(records, record)),
      position,
    )
  }
}

/** The survey with what the files said of its sites beyond their poses, if they said anything. */
export function withCells(survey: Survey, { cells, sites: list, ledger, frame }: Setup): Survey {
  if (frame || cells.unplaced.size + cells.carriers.size + cells.listed.size === 0) return survey
  if (cells.unplaced.size + cells.listed.size > 0 && (survey.txIds?.names.length ?? 0) > LIMITS.sites) {
    const remedy = 'Filter it with --where, or name the column of cell ids with --column tx_id=HEADER.'
    throw overLimit('The survey', `${countText(LIMITS.sites)} sites`, remedy)
  }
  const settingsOf = list && createSettingsReader(list.columns, survey.radio.antenna !== null)
  const sites = standingSites(survey, 'tx').map((site): RadioSite => {
    const row = cells.listed.get(site.name)
    const isUnplaced = cells.unplaced.has(site.name)
    const carrier = cells.carriers.get(site.name) || null
    return {
      ...site,
      position: isUnplaced ? 'unknown' : 'given',
      carrier,
      // Before LTE, a log's node is a controller of many masts.
      node: (!/^([23]G|UMTS|WCDMA|HS|GSM|EDGE)/i.test(carrier ?? '') && cells.nodes.get(site.name)) || null,
      // The links hold 0 both for north and for no azimuth.
      azimuthDeg:
        site.azimuthDeg ||
        (row?.pose?.yawDeg === 0 ? 0 : row || (isUnplaced && !cells.given.yaw) ? null : site.azimuthDeg),
      ...(row && settingsOf?.(row.cells, row.line)),
    }
  })
  if (sites.length === 0) {
    if (cells.unplaced.size === 0) return survey
    throw new InputError(
      'Some transmitters move and others have no position, so those can’t be located. Import them as two surveys.',
    )
  }
  const unknown = sites.filter(({ position }) => position === 'unknown').length
  if (unknown > 0 && !cells.given.height) {
    ledger.warn(
      `No height is given for ${plural(unknown, 'cell')}, so ${USUAL_SITE_HEIGHT_M} m is used. Set --tx-height to change that.`,
    )
  }
  const network: Network = { end: 'tx', sites, patterns: [] }
  return { ...survey, network }
}
