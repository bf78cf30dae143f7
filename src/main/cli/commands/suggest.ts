import { exportFrame } from '../../../core/present/export/export'
import { exportWaypoints } from '../../../core/present/export/export-plans'
import { FORMATS_OF } from '../../../core/present/export/types'
import { parsePosition } from '../../../core/world/frame'
import { suggestRequestSchema } from '../../../core/plan/types'
import { checkOutputs } from '../../files/check-outputs'
import { suggestJob } from '../../jobs/plan'
import { airspaceOf, declareAirspaceFlags, readUes, type AirspaceFlags } from '../airspace-flags'
import type { CliCommand } from '../command'
import { declareOrigin, extensionsOf, formatOf, saveExport, titleOf, type OriginFlags } from '../export-flags'
import { formatCount, formatFixed, formatPercent, formatTable } from '../format'
import { positionCells, positionHeader, positionJson, positionText } from '../positions'
import { declareProject, openModel, type ProjectFlags } from '../project-flags'
import { integerFrom, repeated } from '../values'

interface Flags extends ProjectFlags, AirspaceFlags, OriginFlags {
  count: number
  start?: string
  ues?: string
  output?: string[]
}

export const command: CliCommand<[project: string], Flags> = {
  declare(command) {
    declareProject(command.description("plan the next flight: the waypoints that most reduce the map's uncertainty"))
      .option('--count <n>', 'how many waypoints', integerFrom(1, 200), suggestRequestSchema.parse({}).count)
      .option('-o, --output <file>', `the waypoints (${extensionsOf(FORMATS_OF.waypoints)}); repeatable`, repeated)
      .option('--start <position>', 'where the flight begins, as X,Y,Z or LAT,LON,Z', positionText)
      .option('--ues <file>', 'where the UEs will be, with the rx_ columns (default: where they were)')
    declareOrigin(declareAirspaceFlags(command, 'the surveyed area'))
  },

  async run([path], flags, cli) {
    const { output = [], origin = null } = flags
    const formats = output.map((file) => formatOf(file, FORMATS_OF.waypoints))
    const inputs = [path, flags.ues, ...(flags.noFly ?? [])]
    await checkOutputs(output, inputs)
    const { model, item, surveyItem, terrains, warnings } = await openModel(path, flags)
    const { frame } = model
    const frames = formats.map((format) => exportFrame(model, { format, origin }))
    const listed = await readUes(flags.ues, frame, terrains)
    const start = flags.start === undefined ? null : parsePosition(flags.start, frame)
    const request = { ...(await airspaceOf(flags, frame)), count: flags.count, start, ues: listed.points }
    const suggestion = await cli.run(suggestJob, { model, survey: surveyItem?.survey ?? null, request })

    const files: string[] = []
    for (const [i, format] of formats.entries()) {
      const made = exportWaypoints(model, frames[i], suggestion, { format, title: titleOf(path, item), scale: null })
      files.push(...(await saveExport(output[i], made, inputs)))
    }
    const { waypoints, lengthM } = suggestion
    const rows = waypoints.map((waypoint, i) => [
      String(i + 1),
      ...positionCells(waypoint, frame),
      formatFixed(waypoint.legM, 0),
      formatPercent(waypoint.benefitShare),
    ])
    const lines = [
      formatTable([['Order', ...positionHeader(frame), 'Leg [m]', 'Benefit'], ...rows]),
      `The flight is ${formatCount(Math.round(lengthM))} m long.`,
      ...(files.length > 0 ? [`Wrote ${files.join(', ')}`] : []),
    ]
    return {
      json: { waypoints: waypoints.map((each) => ({ ...each, ...positionJson(each, frame) })), lengthM, files },
      text: lines.join('\n'),
      warnings: [...warnings, ...listed.warnings, ...suggestion.warnings],
    }
  },
}
