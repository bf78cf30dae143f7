import { MAX_BEAMS } from '../../../core/radio/schema'
import { fullCredits } from '../../../core/world/credit'
import { writeAtomic } from '../../files/atomic-write'
import { checkOutputs } from '../../files/check-outputs'
import { predictJob } from '../../jobs/predict'
import type { CliCommand } from '../command'
import { formatCount } from '../format'
import { declareImportFlags, type ImportFlags, importRequest } from '../import-flags'
import { declareProject, openModel, type ProjectFlags } from '../project-flags'
import { unusedFlags } from '../unused-flags'
import { integerFrom } from '../values'

interface Flags extends ProjectFlags, ImportFlags {
  output?: string
  beams?: number
}

const MEASUREMENT_FLAGS = [
  ...(['missing', 'keepRepeats', 'powerUnit', 'txPower', 'sensitivity', 'frequency'] as const),
  ...(['array', 'azimuth', 'downtilt', 'element', 'codebook', 'firstBeam'] as const),
]

export const command: CliCommand<[project: string, pairs: string], Flags> = {
  declare(predict) {
    declareProject(predict)
      .description('predict the channel for pairs of positions')
      .argument('<pairs>', "a table of tx and rx positions, in the survey's coordinates")
      .option('-o, --output <file>', 'the CSV file to write (default: stdout)')
      .option('--beams <k>', 'add the k best beams of each pair, and their powers', integerFrom(1, MAX_BEAMS))
    declareImportFlags(predict)
  },

  async run([projectPath, pairsPath], flags, cli) {
    const { output } = flags
    const { files, options } = await importRequest([pairsPath], flags)
    await checkOutputs([output], [projectPath, ...files.map(({ path }) => path), flags.mapping])
    const { item, model, terrains, ...opened } = await openModel(projectPath, flags)
    const form = cli.json && !output ? 'records' : 'csv'
    const { csv, warnings, ...result } = await cli.run(predictJob, {
      model,
      files,
      options,
      terrains,
      form,
      sweep: flags.beams,
    })

    if (output) await writeAtomic(output, csv)
    else await cli.print(csv)
    return {
      json: { model: item.name, output, credits: model.credits, ...result },
      text: output ? `Wrote ${formatCount(result.rows)} rows to ${output}.` : '',
      warnings: [
        ...opened.warnings,
        ...unusedFlags(flags, MEASUREMENT_FLAGS, 'predict reads only positions'),
        ...warnings,
        ...(model.credits
          ? [`The table has no place for credits. Hand it on with these: ${fullCredits(model.credits)}`]
          : []),
      ],
    }
  },
}
