import type { BeamScores, ErrorStats } from '../../../core/learn/types'
import { keepCheck } from '../../../core/project/results'
import { evaluateJob } from '../../jobs/evaluate'
import { saveProjectJob } from '../../jobs/project'
import type { CliCommand } from '../command'
import { droppedByReason, droppedWarnings } from '../dropped-rows'
import { formatCount, formatPercent } from '../format'
import { declareImportFlags, type ImportFlags, importRequest } from '../import-flags'
import { beamTable, coverageSentence, errorTable } from '../model-report'
import { declareProject, openModel, type ProjectFlags } from '../project-flags'

export const command: CliCommand<[project: string, paths: string[]], ProjectFlags & ImportFlags & { save?: boolean }> =
  {
    declare(evaluate) {
      declareProject(evaluate)
        .description('score a model against measurements it has not seen')
        .argument('<file...>', "measurement files, in the survey's coordinates")
        .option('--save', 'keep the scores in the project, for the app and the report')
      declareImportFlags(evaluate)
    },

    async run([projectPath, paths], flags, cli) {
      const request = await importRequest(paths, flags)
      const { project, item, model, surveyItem, terrains, warnings } = await openModel(projectPath, flags)
      const { account, ...scores } = await cli.run(evaluateJob, {
        model,
        survey: surveyItem?.survey ?? null,
        terrains,
        ...request,
      })
      if (flags.save)
        await cli.run(saveProjectJob, { path: projectPath, project: keepCheck(project, { ...scores, account }, item) })
      const rows: [string, ErrorStats & BeamScores][] = [[item.name, scores]]
      if (scores.knn) rows.push(['kNN', scores.knn])
      const lines = [
        `Scored ${formatCount(scores.links)} links. An error is predicted minus measured gain.`,
        errorTable(rows),
        coverageSentence(scores.coverage90),
      ]
      if (scores.los) lines.push(`${formatPercent(scores.los.errorRate)} of the links have the wrong LOS state.`)
      return {
        json: { model: item.name, ...scores, dropped: droppedByReason(account) },
        text: [...lines, ...beamTable(rows)].join('\n'),
        warnings: [...warnings, ...droppedWarnings(account), ...account.warnings],
      }
    },
  }
