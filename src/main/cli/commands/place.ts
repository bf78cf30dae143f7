import { Option } from 'commander'
import { exportFrame } from '../../../core/present/export/export'
import { exportPlacement } from '../../../core/present/export/export-plans'
import { FORMATS_OF } from '../../../core/present/export/types'
import { parsePosition } from '../../../core/world/frame'
import type { Frame } from '../../../core/world/types'
import { captionOf } from '../../../core/plan/maps/layers'
import {
  PLACEMENT_SCORES,
  placeRequestSchema,
  SCORE_QUANTITIES,
  type Placement,
  type PlacementScore,
} from '../../../core/plan/types'
import { checkOutputs } from '../../files/check-outputs'
import { placeJob } from '../../jobs/plan'
import { airspaceOf, declareAirspaceFlags, readUes, type AirspaceFlags } from '../airspace-flags'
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
import { formatFixed, formatTable } from '../format'
import { parseSites, positionCells, positionHeader, positionJson, positionText, positionTexts } from '../positions'
import { readPolygonFiles } from '../polygon-files'
import { declareProject, openModel, type ProjectFlags } from '../project-flags'
import { finiteNumber, integerFrom, numberFrom, repeated } from '../values'

interface Flags extends ProjectFlags, AirspaceFlags, PictureFlags {
  base: string
  ues?: string
  ue?: string[]
  area?: string[]
  ueHeight: number
  score: PlacementScore
  threshold: number
  totalPower: number
  bandwidth: number
  noiseFigure: number
  otherGain: number
  hover: number
  candidates: number
  output?: string[]
}

const USUAL = placeRequestSchema.parse({ base: { x: 0, y: 0, z: 0 } })

function describe({ request, candidates, ues }: Placement, frame: Frame): string {
  const rows = candidates.map((candidate, i) => [
    String(i + 1),
    ...positionCells(candidate, frame),
    formatFixed(candidate.score, 1),
    ...[candidate.backhaul, candidate.access].flatMap(({ gainDb, pLos }) => [
      formatFixed(gainDb, 1),
      formatFixed(pLos),
    ]),
  ])
  const header = ['Rank', ...positionHeader(frame), 'Score', 'To base [dB]', 'P(LOS)', 'To worst UE [dB]', 'P(LOS)']
  const served = ues.length === 1 ? 'one UE' : `${ues.length} UEs`
  return `Score: ${captionOf(SCORE_QUANTITIES[request.score])}, over ${served}\n${formatTable([header, ...rows])}`
}

export const command: CliCommand<[project: string], Flags> = {
  predicts: true,
  declare(command) {
    const { budget } = USUAL
    const scoreHelp = 'weaker-hop gain of the worst UE, share of UEs covered, or rate of the worst UE'
    declareProject(command.description('rank positions for a relay between a base station and its UEs'))
      .requiredOption('--base <position>', 'the base station, as X,Y,Z or LAT,LON,Z', positionText)
      .option('--ues <file>', 'a table of UEs, with the rx_ columns')
      .option('--ue <position>', 'one UE; repeatable', positionTexts)
      .option('--area <file>', 'GeoJSON polygons to serve; repeatable', repeated)
      .option('--ue-height <m>', 'of the UEs in an area', numberFrom(0, 1000), USUAL.ueHeightM)
    declareAirspaceFlags(command, 'the surveyed ground near the base and UEs')
      .option('--hover <m>', 'how far the UAV may drift', numberFrom(0, 100), USUAL.hoverToleranceM)
      .option('--candidates <n>', 'how many distinct positions to give', integerFrom(1, 20), USUAL.candidates)
      .addOption(new Option('--score <name>', scoreHelp).choices(PLACEMENT_SCORES).default(USUAL.score))
      .option('--threshold <dbm>', 'coverage: the RSRP both hops must reach', finiteNumber, USUAL.thresholdDbm)
      .option('--total-power <dbm>', 'rate: power over the whole band', numberFrom(-50, 100), budget.totalPowerDbm)
      .option('--bandwidth <mhz>', 'rate: bandwidth', numberFrom(0.001, 10_000), budget.bandwidthMhz)
      .option('--noise-figure <db>', "rate: the receivers' noise figure", numberFrom(0, 50), budget.noiseFigureDb)
      .option(
        '--other-gain <db>',
        "rate: the far end's antenna gain, less losses",
        numberFrom(-100, 100),
        budget.otherGainDb,
      )
      .option(
        '-o, --output <file>',
        `the candidates or the score map (${extensionsOf(FORMATS_OF.placement)}); repeatable`,
        repeated,
      )
    declarePictureFlags(command)
  },

  async run([path], flags, cli) {
    const { output = [], area = [], origin = null } = flags
    if (!flags.ues && !flags.ue && !flags.area) throw new UsageError('Give the UEs with --ues, --ue or --area.')
    const formats = output.map((file) => formatOf(file, FORMATS_OF.placement))
    const inputs = [path, flags.ues, ...area, ...(flags.noFly ?? [])]
    await checkOutputs(output, inputs)
    const { model, item, surveyItem, terrains, warnings } = await openModel(path, flags)
    const { frame } = model
    const frames = formats.map((format) => exportFrame(model, { format, origin }))
    const listed = await readUes(flags.ues, frame, terrains)
    const request = {
      ...(await airspaceOf(flags, frame)),
      base: parsePosition(flags.base, frame),
      ues: [...listed.points, ...parseSites(flags.ue, frame)],
      ueAreas: await readPolygonFiles(area, frame),
      ueHeightM: flags.ueHeight,
      score: flags.score,
      thresholdDbm: flags.threshold,
      budget: {
        totalPowerDbm: flags.totalPower,
        bandwidthMhz: flags.bandwidth,
        noiseFigureDb: flags.noiseFigure,
        otherGainDb: flags.otherGain,
      },
      hoverToleranceM: flags.hover,
      candidates: flags.candidates,
    }
    const placement = await cli.run(placeJob, { model, survey: surveyItem?.survey ?? null, request })

    const { unit, scale } = SCORE_QUANTITIES[request.score]
    const files: string[] = []
    for (const [i, format] of formats.entries()) {
      const options = { format, title: titleOf(path, item), scale: scaleOf(flags, scale) }
      files.push(...(await saveExport(output[i], exportPlacement(model, frames[i], placement, options), inputs)))
    }
    const candidates = placement.candidates.map((each) => ({ ...each, ...positionJson(each, frame) }))
    const { minAltitudeM, maxAltitudeM, ues } = placement
    return {
      json: {
        best: candidates[0],
        candidates,
        score: request.score,
        unit,
        ues: ues.length,
        minAltitudeM,
        maxAltitudeM,
        files,
      },
      text: describe(placement, frame) + (files.length > 0 ? `\nWrote ${files.join(', ')}` : ''),
      warnings: [...warnings, ...listed.warnings, ...placement.warnings],
    }
  },
}
