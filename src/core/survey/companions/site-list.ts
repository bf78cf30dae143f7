import { InputError } from '../../common/errors'
import { Columns, nameOfColumn, settingOf } from '../columns/detect'
import { comparable } from '../columns/filter'
import { sameHeader } from '../columns/header'
import { endFieldOf } from '../columns/place-names'
import { networkKindOf, standingOf } from '../columns/radio-names'
import type { Coordinates } from '../columns/spot'
import type { ImportOptions } from '../options'
import { ImportQuestion, quotedList, shellWord } from '../question'
import type { Ledger } from '../rows/ledger'
import type { Row } from '../table/row'
import { forEachListRow, shapeFault, type Table } from '../table/table'
import { createPoseReader, emptyPose, type Pose, type PoseReader } from './pose'

export interface Site {
  line: number
  cells: string[]
  /** Null for a row with no usable position. */
  pose: Pose | null
}

export interface SiteList {
  columns: Columns
  reader: PoseReader
  sites: Site[]
}

export async function readSiteList(
  table: Table,
  options: ImportOptions,
  coordinates: Coordinates,
  ledger: Ledger,
): Promise<SiteList> {
  const columns = new Columns(table, options, settingOf('sites'), ledger.warn)
  const reader = createPoseReader(columns, 'tx', options, coordinates)
  const needed = Math.max(...reader.columns) + 1
  const sites: Site[] = []
  await forEachListRow(table, (row) => {
    const pose = emptyPose()
    const fault = shapeFault(table, row, needed) ?? reader.read(row, pose)
    sites.push({ line: row.line, cells: row.texts(table.headers.length), pose: fault ? null : pose })
  })
  reader.finish()
  return { columns, reader, sites }
}

/** The columns that could name a site or cell. */
export function idColumns(columns: Columns): number[] {
  if (columns.rankOf('tx_id') < 0) return columns.candidates('tx_id')
  return [...columns.headers.keys()].filter((column) => {
    const header = columns.headers[column]
    const isId = header.words !== '' && header.end !== 'rx' && endFieldOf(header)?.field === 'id'
    return (isId || networkKindOf(header) === 'cell') && standingOf(header) === '' && columns.hasValues(column)
  })
}

/** Pairs of a survey column and a list column that together match a row to a site, such as node and cell id. */
function keyColumns(survey: Columns, list: SiteList): [number, number][] {
  // A bare "ID" or "Name" in a survey is the row's own.
  const ours = idColumns(survey).filter(
    (column) => survey.rankOf('tx_id') < 0 || survey.headers[column].end || networkKindOf(survey.headers[column]),
  )
  const theirs = idColumns(list.columns)
  if (ours.length === 0) throw survey.lacks('the cell id that the site list is matched by', 'tx_id')
  if (theirs.length === 0) throw list.columns.lacks('the cell id', 'tx_id')
  const pairs = ours.flatMap((a) => theirs.map((b): [number, number] => [a, b]))
  const named = pairs.filter(([a, b]) => sameHeader(survey.table.headers[a], list.columns.table.headers[b]))
  if (named.length > 0 || pairs.length === 1) return named.length > 0 ? named : pairs
  const sharing = pairs.filter(([a, b]) => {
    const ids = new Set(list.sites.map(({ cells }) => comparable(cells[b])))
    return survey.table.sample.some(({ cells }) => cells[a] && ids.has(comparable(cells[a])))
  })
  if (sharing.length === 1) return sharing
  const answers = (sharing.length > 0 ? sharing : pairs).slice(0, 6).map(([a, b]) => {
    const [mine, other] = [nameOfColumn(survey.table, a), nameOfColumn(list.columns.table, b)]
    return {
      label: `"${mine}" with "${other}"`,
      flag: `--column ${shellWord(`tx_id=${mine}`)} --site-column ${shellWord(`tx_id=${other}`)}`,
      patch: { columns: { tx_id: mine }, siteColumns: { tx_id: other } },
    }
  })
  throw new ImportQuestion(`Several columns could match ${survey.table.name} to ${list.columns.table.name}.`, answers)
}

const UNLISTED = 'cell is not in the site list'

export interface SiteMatcher {
  columns: number[]
  /** The row's site and the name it goes by, or the reason it has none. */
  match(row: Row): (Site & { pose: Pose; name: string }) | string
}

export function createSiteMatcher(survey: Columns, list: SiteList): SiteMatcher {
  const keys = keyColumns(survey, list)
  const listName = list.columns.table.name
  const byKey = new Map<string, Site & { name: string; clash?: number }>()
  for (const site of list.sites) {
    const ids = keys.map(([, column]) => site.cells[column])
    const key = ids.map(comparable).join('\n')
    const earlier = byKey.get(key)
    if (!earlier) byKey.set(key, { ...site, name: ids.join('-') })
    else if (JSON.stringify(earlier.pose) !== JSON.stringify(site.pose)) earlier.clash = site.line
  }
  return {
    columns: keys.map(([column]) => column),
    match(row) {
      const site = byKey.get(keys.map(([column]) => comparable(row.text(column))).join('\n'))
      if (!site || site.name === '') return UNLISTED
      // A national list reuses ids such as the PCI, which matters only for the cells that were heard.
      if (site.clash) {
        throw new InputError(
          `${listName} puts cell ${quotedList([site.name])} in two places, on lines ${site.line} and ${site.clash}. Keep the one that was measured.`,
        )
      }
      return site.pose ? (site as Site & { pose: Pose; name: string }) : 'cell has no usable position in the site list'
    },
  }
}
