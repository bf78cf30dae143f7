import { Option } from 'commander'
import { FORMATS_OF } from '../../../core/present/export/types'
import { captionOf, LAYER_NAMES, LAYERS, type LayerName } from '../../../core/plan/maps/layers'
import { checkOutputs } from '../../files/check-outputs'
import { mapExportJob } from '../../jobs/export'
import { UsageError, type CliCommand } from '../command'
import {
  declarePictureFlags,
  extensionsOf,
  formatOf,
  saveExport,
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
    await checkOutputs([output], [path])
    const opened = await openModel(path, flags)
    const { map, warnings } = mapRequestOf(flags, opened)
    const scale = scaleOf(flags, LAYERS[layer].scale)
    const request = { what: 'map', format, map, layer, title: titleOf(path, opened.item), origin, scale } as const
    const { files, ...made } = await cli.run(mapExportJob, { model: opened.model, request })
    const written = await saveExport(output, files, [path])

    const { coverage } = made
    const content = { csv: 'Every layer', geojson: 'Coverage' }[format as string] ?? captionOf(LAYERS[layer])
    const cdf = [5, 50, 95].map((at) => `${at} % below ${formatFixed(coverage.percentiles.rsrp_dbm[at], 1)}`)
    const lines = [
      `${content} at ${map.heightM} m: ${made.columns} × ${made.rows} pixels of ${made.resolutionM} m, in ${made.crs ?? 'local metres'}`,
      `Covered at ${map.thresholdDbm} dBm: ${formatPercent(coverage.coveredShare)} of ${formatCount(Math.round(coverage.areaM2))} m²`,
      `RSRP [dBm]: ${cdf.join(', ')}`,
      ...(coverage.unknownShare > 0
        ? [`Nothing was measured along ${formatPercent(coverage.unknownShare)} of the paths`]
        : []),
      `Wrote ${written.join(', ')}`,
    ]
    const servers = map.sites.map(({ name }) => name ?? null)
    return {
      json: { files: written, layer, unit: LAYERS[layer].unit, heightM: map.heightM, servers, ...made },
      text: lines.join('\n'),
      warnings: [...opened.warnings, ...warnings],
    }
  },
}
