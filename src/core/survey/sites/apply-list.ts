import { InputError } from '../../common/errors'
import { plural } from '../../common/text'
import { createFrameTransform } from '../../world/frame'
import { gapM } from '../../world/grid'
import { boundsOf } from '../../world/links'
import type { Frame } from '../../world/types'
import { isMastFromSea } from '../clean/datum-doubts'
import { isFromSea } from '../columns/height'
import { comparable } from '../columns/filter'
import { idColumns, type SiteList } from '../companions/site-list'
import { defaultImportOptions } from '../options'
import { quotedList } from '../question'
import { prepare, requireSameSpace, type Setup } from '../rows/setup'
import type { Source } from '../table/table'
import type { Survey } from '../types'
import { refusalWithoutFlags, withoutFlags } from '../without-flags'
import { NODE_ID } from './cell-columns'
import { editSites, type SiteEdit } from './edit'
import { createSettingsReader } from './list-settings'
import { networkOf } from './network'

/** A national list holds the whole country, of which only the sites this near the survey can matter to it. */
const NEAR_M = 5000
const MOST_ADDED = 100

async function readList(source: Source, frame: Frame): Promise<Setup> {
  const both = (['survey', 'sites'] as const).map((kind) => ({ ...source, kind }))
  const setup = await prepare(both, defaultImportOptions(), frame)
  requireSameSpace(setup, (setup.sites as SiteList).reader.onEarth, `The positions in ${source.name} are`)
  return setup
}

/** Gives a survey's sites what a site list says of them, and adds the listed sites near it that it lacks. */
export async function applySiteList(
  survey: Survey,
  source: Source,
): Promise<{ survey: Survey; changed: number; added: number; warnings: string[] }> {
  const { frame } = survey
  const setup = await readList(source, frame).catch(refusalWithoutFlags({ end: 'tx', frame }))
  const { columns, reader, sites } = setup.sites as SiteList
  const { basis } = reader.height
  if (basis && (basis.datum === null ? isMastFromSea(basis) : isFromSea(basis.datum)))
    throw new InputError(
      `${basis.name} is ${basis.datum ? '' : 'likely to be '}above sea level. Give each site’s height above the ground, in a column "height".`,
    )
  const isNode = (column: number): number => Number(NODE_ID.test(columns.headers[column].words))
  const ids = idColumns(columns).sort((a, b) => isNode(b) - isNode(a))
  if (ids.length === 0)
    throw new InputError(`${source.name} has no column that names each site. Give it the header "tx_id".`)
  const own = new Map(networkOf(survey).sites.map(({ name }) => [comparable(name), name]))
  const settingsOf = createSettingsReader(columns, survey.radio.antenna !== null)
  const [bounds, { fromLatLon }] = [boundsOf(survey), createFrameTransform(frame)]

  const edits = new Map<string, SiteEdit & { line: number }>()
  for (const { line, cells, pose } of sites) {
    const texts = ids.map((column) => cells[column]).filter(Boolean)
    if (!pose || texts.length === 0) continue
    // A log names a cell by one id, or by its node and its number there.
    const names = [texts.join('-'), ...texts.flatMap((a, i) => texts.slice(i + 1).map((b) => `${a}-${b}`)), ...texts]
    const known = names.map((name) => own.get(comparable(name))).find((name) => name !== undefined)
    const { x, y } = frame.kind === 'local' ? { x: pose.a, y: pose.b } : fromLatLon(pose.a, pose.b)
    if (!known && !(gapM(bounds, { minX: x, maxX: x, minY: y, maxY: y }) < NEAR_M)) continue
    const name = known ?? names[0]
    const earlier = edits.get(name)
    if (earlier && (earlier.x !== x || earlier.y !== y))
      throw new InputError(
        `${source.name} puts ${quotedList([name])} in two places, on lines ${earlier.line} and ${line}. Keep one.`,
      )
    const azimuthDeg = Number.isNaN(pose.yawDeg) ? undefined : pose.yawDeg
    const tiltDeg = pose.pitchDeg ? -pose.pitchDeg : undefined
    edits.set(name, { name, line, x, y, z: pose.heightM, azimuthDeg, tiltDeg, ...settingsOf(cells, line) })
  }
  const all = [...edits.values()].map(({ line: _, ...edit }) => edit)
  const changes = all.filter(({ name }) => own.has(comparable(name)))
  const additions = all.length - changes.length > MOST_ADDED ? [] : all.filter((edit) => !changes.includes(edit))
  const used = changes.length + additions.length
  if (used === 0) {
    throw new InputError(
      `No row of ${source.name} is a site of this survey, or near it. Its sites are ${quotedList([...own.values()], 6)}: give those names in a column "tx_id".`,
    )
  }
  const warnings = setup.ledger
    .account(used, used)
    .warnings.map((warning) => withoutFlags(warning, { end: 'tx', frame }))
  if (used < sites.length) {
    warnings.push(
      `Not used: ${plural(sites.length - used, 'row')} of ${source.name}. Each has no name or position, repeats another, or is a site with no readings that is over ${NEAR_M / 1000} km away or one of more than ${MOST_ADDED}.`,
    )
  }
  return {
    survey: editSites(survey, [...changes, ...additions]),
    changed: changes.length,
    added: additions.length,
    warnings,
  }
}
