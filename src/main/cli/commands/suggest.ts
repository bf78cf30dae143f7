import { exportFrame } from '../../../core/present/export/export-frame'
import { exportWaypoints } from '../../../core/present/export/export-plans'
import { FORMATS_OF } from '../../../core/present/export/types'
import { missionWarnings } from '../../../core/present/plan-text'
import { keepFlight, planInputsOf, withForm } from '../../../core/project/results'
import { suggestRequestSchema } from '../../../core/plan/types'
import { checkOutputs } from '../../files/check-outputs'
import { saveExport } from '../../files/save-export'
import { suggestJob } from '../../jobs/plan'
import { saveProjectJob } from '../../jobs/project'
import { airspaceOf, declareAirspaceFlags, readUes, type AirspaceFlags } from '../airspace-flags'
import type { CliCommand } from '../command'
import { declareOrigin, exportFlagWarnings, extensionsOf, formatOf, titleOf, type OriginFlags } from '../export-flags'
import { suggestionJson, suggestionText, writtenLines } from '../plan-report'
import { declareProject, openModel, planSourcesOf, type ProjectFlags } from '../project-flags'
import { integerFrom, numberFrom, repeated } from '../values'

interface Flags extends ProjectFlags, AirspaceFlags, OriginFlags {
  count: number
  dwell: number
  endurance?: number
  save?: boolean
  ues?: string
  output?: string[]
}

const USUAL = suggestRequestSchema.parse({})

export const command: CliCommand<[project: string], Flags> = {
  declare(command) {
    declareProject(command.description("plan the next flight: the waypoints that most reduce the map's uncertainty"))
      .option('--count <n>', 'how many waypoints', integerFrom(1, 200), USUAL.count)
      .option(
        '-o, --output <file>',
        `the waypoints or the mission (${extensionsOf(FORMATS_OF.waypoints)}); repeatable`,
        repeated,
      )
      .option('--dwell <s>', 'how long to measure at each waypoint', numberFrom(0, 3600), USUAL.dwellS)
      .option('--endurance <min>', 'the longest flight, from take-off to landing', numberFrom(0.1, 6000))
      .option('--save', 'keep the flight in the project, for the app and the report')
      .option('--ues <file>', 'where the UEs will be, with the rx_ columns (default: where they were)')
    declareOrigin(declareAirspaceFlags(command, 'the surveyed area', 'under the best waypoint'))
  },

  async run([path], flags, cli) {
    const { output = [], origin = null } = flags
    const formats = output.map((file) => formatOf(file, FORMATS_OF.waypoints))
    const inputs = [path, flags.ues, ...(flags.noFly ?? [])]
    await checkOutputs(output, inputs)
    const opened = await openModel(path, flags)
    const { project, item, terrains, warnings } = opened
    const sources = planSourcesOf(opened)
    const { model } = sources
    const { frame } = model
    const frames = formats.map((format) => exportFrame(model, { format, origin }))
    const listed = await readUes(flags.ues, frame, terrains)
    const { count, dwell: dwellS, endurance: enduranceMin = null } = flags
    const request = { ...(await airspaceOf(flags, frame)), count, dwellS, enduranceMin, ues: listed.points }
    const suggestion = await cli.run(suggestJob, { ...sources, request })

    const options = { title: titleOf(path, item), scale: null }
    const made = formats.map((format, i) => exportWaypoints(model, frames[i], suggestion, { ...options, format }))
    const files: string[] = []
    for (const [i, each] of made.entries()) files.push(...(await saveExport(output[i], each, inputs)))
    if (flags.save) {
      const kept = keepFlight(project, suggestion, planInputsOf(project, item))
      await cli.run(saveProjectJob, { path, project: withForm(kept, 'suggest', model, request) })
    }
    return {
      json: { ...suggestionJson(suggestion, frame), files },
      text: [suggestionText(suggestion, frame), ...writtenLines(files, flags.save && path)].join('\n'),
      warnings: [
        ...warnings,
        ...exportFlagWarnings(flags, formats, frame),
        ...listed.warnings,
        ...suggestion.warnings,
        ...missionWarnings(formats, request),
      ],
    }
  },
}
