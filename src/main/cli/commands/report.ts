import { describePosition } from '../../../core/present/export/notes'
import { middleSite } from '../../../core/present/report/default-map'
import { reportedResultsOf } from '../../../core/project/results'
import { writeAtomic } from '../../files/atomic-write'
import { checkOutputs } from '../../files/check-outputs'
import { reportJob } from '../../jobs/export'
import type { CliCommand } from '../command'
import { titleOf } from '../export-flags'
import { declareMapFlags, mapRequestOf, type MapFlags } from '../map-flags'
import { declareProject, openModel, type ProjectFlags } from '../project-flags'
import { unusedFlags } from '../unused-flags'
import { integerFrom } from '../values'

interface Flags extends ProjectFlags, MapFlags {
  output: string
  title?: string
  candidate: number
}

export const command: CliCommand<[project: string], Flags> = {
  declare(command) {
    declareProject(
      command.description(
        "write the report, with any saved plan; its maps are from the survey's central site by default",
      ),
    )
      .requiredOption('-o, --output <file>', 'the HTML file')
      .option('--title <text>', "its heading (default: the project's and the model's names)")
      .option(
        '--candidate <rank>',
        'which candidate of a plan kept with "place --save" to show in full',
        integerFrom(1, 20),
        1,
      )
    declareMapFlags(command)
  },

  async run([path], flags, cli) {
    const { output } = flags
    await checkOutputs([output], [path, ...(flags.area ?? [])])
    const opened = await openModel(path, flags)
    const { project, model, item, surveyItem, warnings } = opened
    // Without a survey there is no site to start from, and the other flags must still count.
    const middle = describePosition(model, middleSite(model.bounds))
    const hasSite = surveyItem ?? flags.tx ?? flags.rx ?? flags.site
    const asked = await mapRequestOf(hasSite ? flags : { ...flags, tx: [middle] }, opened)
    const sources = reportedResultsOf(project, item, asked.buildings)
    const title = flags.title ?? titleOf(path, item)
    await writeAtomic(
      output,
      await cli.run(reportJob, { title, map: asked.map, candidate: flags.candidate - 1, ...sources }),
    )
    warnings.push(...asked.warnings, ...sources.leftOut)
    if (!sources.plans?.placement)
      warnings.push(
        ...unusedFlags(flags, ['candidate'], 'the report has no relay plan', {
          candidate: 1,
        }),
      )
    return { json: { files: [output] }, text: `Wrote ${output}`, warnings }
  },
}
