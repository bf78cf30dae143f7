import { Option } from 'commander'
import { FORMATS_OF } from '../../../core/present/export/types'
import { hasOwnSignal } from '../../../core/learn/sites/network'
import { captionOf, isServiceLayer, LAYER_NAMES, LAYERS, type LayerName } from '../../../core/plan/maps/layers'
import type { Coverage, RadioMap } from '../../../core/plan/maps/types'
import { creditedFor } from '../../../core/project/results'
import { checkOutputs } from '../../files/check-outputs'
import { saveExport } from '../../files/save-export'
import { mapExportJob } from '../../jobs/export'
import { UsageError, type CliCommand } from '../command'
import {
  declarePictureFlags,
  exportFlagWarnings,
  extensionsOf,
  formatOf,
  titleOf,
  scaleOf,
  type PictureFlags,
} from '../export-flags'
import { formatCount, formatFixed, formatPercent } from '../format'
import { declareMapFlags, mapRequestOf, type MapFlags } from '../map-flags'
import { declareProject, openModel, type ProjectFlags } from '../project-flags'

interface Flags extends ProjectFlags, MapFlags, PictureFlags {
  output: string
  layer: LayerName
}

const cdfText = (percentiles: number[]): string =>
  [5, 50, 95].map((at) => `${at} % below ${formatFixed(percentiles[at], 1)}`).join(', ')

function coverageLines({ thresholdDbm, counted }: Coverage, isOfSignal: boolean): string[] {
  const { areaM2, outdoorsBy, coveredShare, uncoveredShare, unknownShare, guessedShare, percentiles } = counted
  const where = outdoorsBy ? ` outside ${outdoorsBy}` : ''
  const unknown = `Not covered: ${formatPercent(uncoveredShare)}. Unknown: ${formatPercent(unknownShare)}. With the model's guess there, ${formatPercent(guessedShare)} is covered`
  return [
    `Covered at ${thresholdDbm} dBm: ${formatPercent(coveredShare)} of ${formatCount(Math.round(areaM2))} m²${where}`,
    ...(unknownShare > 0 ? [unknown] : []),
    ...(percentiles ? [`${isOfSignal ? 'Signal' : 'RSRP'} [dBm]: ${cdfText(percentiles.signal_dbm)}`] : []),
  ]
}

function serviceLines({ coverage, assumptions }: Pick<RadioMap, 'coverage' | 'assumptions'>): string[] {
  const { percentiles } = coverage.counted
  if (!percentiles) return [assumptions]
  return [
    `SINR [dB]: ${cdfText(percentiles.sinr_db)}`,
    `Throughput [Mbit/s]: ${cdfText(percentiles.throughput_mbps)}`,
    assumptions,
  ]
}

export const command: CliCommand<[project: string], Flags> = {
  declare(command) {
    declareProject(command.description('export a radio map, over the ground or over the sky'))
      .requiredOption('-o, --output <file>', `its ending sets the format: ${extensionsOf(FORMATS_OF.map)}`)
      .addOption(new Option('--layer <name>', 'what the pixels hold').choices(LAYER_NAMES).default('gain_db'))
    declarePictureFlags(declareMapFlags(command))
  },

  async run([path], flags, cli) {
    const { output, layer, origin = null } = flags
    if (!flags.tx && !flags.rx && !flags.site) throw new UsageError('Give the fixed end with --tx, --rx or --site.')
    const format = formatOf(output, FORMATS_OF.map)
    await checkOutputs([output], [path, ...(flags.area ?? [])])
    const opened = await openModel(path, flags)
    const { map, buildings, warnings } = await mapRequestOf(flags, opened)
    const scale = scaleOf(flags, LAYERS[layer].scale)
    const request = { what: 'map', format, map, layer, title: titleOf(path, opened.item), origin, scale } as const
    const model = creditedFor(opened.project, opened.model, buildings)
    const { files, warnings: ofMap, ...made } = await cli.run(mapExportJob, { model, request, buildings })
    const written = await saveExport(output, files, [path])

    const { coverage } = made
    const content = { csv: 'Every layer', geojson: 'Coverage' }[format as string] ?? captionOf(LAYERS[layer])
    const lines = [
      `${content} at ${map.heightM} m: ${made.columns} × ${made.rows} pixels of ${made.resolutionM} m, in ${made.crs ?? 'local metres'}`,
      ...coverageLines(coverage, hasOwnSignal(opened.model.network)),
      ...(isServiceLayer(layer) || format === 'csv' ? serviceLines(made) : []),
      `Wrote ${written.join(', ')}`,
    ]
    const servers = map.sites.map(({ name }) => name ?? null)
    return {
      json: { files: written, layer, unit: LAYERS[layer].unit, heightM: map.heightM, servers, ...made },
      text: lines.join('\n'),
      warnings: [...opened.warnings, ...warnings, ...exportFlagWarnings(flags, [format], model.frame), ...ofMap],
    }
  },
}
