import { Argument } from 'commander'
import { exportRequestSchema, FORMATS_OF } from '../../../core/present/export/types'
import { OBSTACLE_HEIGHT } from '../../../core/plan/maps/layers'
import { checkOutputs } from '../../files/check-outputs'
import { saveExport } from '../../files/save-export'
import { exportJob } from '../../jobs/export'
import type { CliCommand } from '../command'
import {
  declarePictureFlags,
  exportFlagWarnings,
  extensionsOf,
  formatOf,
  titleOf,
  scaleOf,
  type PictureFlags,
} from '../export-flags'
import { declareProject, openModel, type ProjectFlags } from '../project-flags'

interface Flags extends ProjectFlags, PictureFlags {
  output: string
}

export const command: CliCommand<[project: string, what: 'heights' | 'links' | 'codebook'], Flags> = {
  declare(command) {
    const whatHelp = `heights (${extensionsOf(FORMATS_OF.heights)}), links or codebook (${extensionsOf(FORMATS_OF.links)})`
    declareProject(command.description("export the learned heights or beams, or each link's label and residual"))
      .addArgument(new Argument('<what>', whatHelp).choices(['heights', 'links', 'codebook']))
      .requiredOption('-o, --output <file>', 'its ending sets the format')
    declarePictureFlags(command)
  },

  async run([path, what], flags, cli) {
    const { output, origin } = flags
    const format = formatOf(output, FORMATS_OF[what])
    await checkOutputs([output], [path])
    const { model, item, surveyItem, warnings } = await openModel(path, flags)
    const scale = scaleOf(flags, OBSTACLE_HEIGHT.scale)
    const request = exportRequestSchema.parse({ what, format, title: titleOf(path, item), origin, scale })
    const made = await cli.run(exportJob, { model, survey: surveyItem?.survey ?? null, request })
    const files = await saveExport(output, made, [path])
    warnings.push(...exportFlagWarnings(flags, [format], model.frame))
    return { json: { files }, text: `Wrote ${files.join(', ')}`, warnings }
  },
}
