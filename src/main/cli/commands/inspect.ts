import { InputError } from '../../../core/common/errors'
import { ROLES, unitsOf } from '../../../core/survey/columns/roles'
import { droppedLinesText } from '../../../core/survey/describe'
import { plural } from '../../../core/common/text'
import { mappingText } from '../../../core/survey/mapping'
import type { Outcome, TablePreview } from '../../../core/survey/preview'
import { writeAtomic } from '../../files/atomic-write'
import { checkOutputs } from '../../files/check-outputs'
import { previewJob } from '../../jobs/import'
import type { CliCommand } from '../command'
import { droppedByReason } from '../dropped-rows'
import { formatCount } from '../format'
import { declareTerrainFlag, givenTerrainOf, type GroundFlags, groundPathsOf } from '../ground-flags'
import { declareImportFlags, type ImportFlags, importRequest } from '../import-flags'
import { sitesJson, sitesText } from '../site-report'

const TERRAIN_UNUSED = 'No height needed converting, so the terrain was not used here.'

function labelled(pairs: string[][]): string[] {
  const width = Math.max(...pairs.map(([label]) => label.length))
  return pairs.map(([label, value]) => `  ${label.padEnd(width)}   ${value}`)
}

function tableText({ name, encoding, separator, decimal, columns }: TablePreview): string {
  const beams = columns.filter(({ role }) => role === 'rsrp_beams')
  const used = columns.flatMap((column) => {
    const { role, unit } = column
    if (!role || (role === 'rsrp_beams' && column !== beams[0])) return []
    const header = role === 'rsrp_beams' ? `${column.name} … ${beams[beams.length - 1].name}` : column.name
    return [[header, `${ROLES[role].label}${unit ? ` [${unitsOf(role)[unit].label}]` : ''}`]]
  })
  const title = `${name}: ${encoding}, ${separator}-separated${decimal === 'comma' ? ', decimal commas' : ''}`
  return [title, ...labelled(used)].join('\n')
}

function accountText({ account, facts }: Outcome): string {
  const { rowsRead, rowsKept, links, dropped, files } = account
  return [
    `${plural(rowsRead, 'row')} read, ${formatCount(rowsKept)} kept as ${plural(links, 'link')}`,
    ...labelled(
      dropped.map((rows) => [formatCount(rows.count), `${rows.reason} (${droppedLinesText(rows, files.length)})`]),
    ),
    '',
    ...labelled(facts.map(({ label, value }) => [label, value])),
  ].join('\n')
}

/** A log's cells, where it doesn't say where they all are. */
const cellsText = ({ sites, frame }: Outcome): string[] =>
  sites.some(({ position }) => position === 'unknown')
    ? [sitesText(sites, frame, 20), 'To fit it, add --locate-sites, or give the positions with --sites or --tx.']
    : []

export const command: CliCommand<[files: string[]], ImportFlags & GroundFlags & { saveMapping?: string }> = {
  declare(inspect) {
    inspect
      .description('show how measurement files are read, and which rows are kept or dropped')
      .argument('<files...>', 'CSV, TSV, TXT, gzip, .xlsx, GeoJSON or KML files of one survey')
      .option('--save-mapping <file>', 'save the import flags, to be reused with --mapping or in the app')
    declareImportFlags(declareTerrainFlag(inspect))
  },

  async run([paths], flags, cli) {
    const request = await importRequest(paths, flags)
    await checkOutputs([flags.saveMapping], [...request.files.map(({ path }) => path), ...groundPathsOf(flags)])
    const { tables, outcome, problem } = await cli.run(previewJob, { ...request, terrains: givenTerrainOf(flags) })
    if (!outcome) throw new InputError(problem?.text)
    if (flags.saveMapping) await writeAtomic(flags.saveMapping, mappingText(request.options))
    const { links, rowsRead, rowsKept, dropped, warnings } = outcome.account
    const read = tables.filter((table) => table !== null)
    return {
      json: {
        links,
        rowsRead,
        rowsKept,
        dropped: droppedByReason(outcome.account),
        droppedRows: Object.fromEntries(dropped.map(({ reason, examples }) => [reason, examples])),
        frame: outcome.frame,
        radio: outcome.radio,
        sites: sitesJson(outcome.sites, outcome.frame),
        files: read.map(({ name, kind, encoding, separator, columns }) => ({
          name,
          kind,
          encoding,
          separator,
          columns: columns.map(({ header, role, unit }) => ({ header, role, unit })),
        })),
      },
      text: [...read.map(tableText), accountText(outcome), ...cellsText(outcome)].join('\n\n'),
      warnings: flags.terrain && outcome.account.ground !== 'terrain' ? [...warnings, TERRAIN_UNUSED] : warnings,
    }
  },
}
