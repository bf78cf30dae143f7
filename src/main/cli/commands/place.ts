import { Option } from 'commander'
import { exportFrame } from '../../../core/present/export/export-frame'
import { candidateOf, exportPlacement, exportVerdicts } from '../../../core/present/export/export-plans'
import { FORMATS_OF } from '../../../core/present/export/types'
import { warningsFor } from '../../../core/plan/relays/cautions'
import { missionWarnings } from '../../../core/present/plan-text'
import { keepPlacement, planInputsOf, withForm } from '../../../core/project/results'
import { parsePosition } from '../../../core/world/frame'
import {
  MAX_RELAYS,
  PLACEMENT_SCORES,
  placeRequestSchema,
  SCORE_QUANTITIES,
  usualScoreFor,
  type PlacementScore,
} from '../../../core/plan/types'
import { checkOutputs } from '../../files/check-outputs'
import { saveExport } from '../../files/save-export'
import { placeJob } from '../../jobs/plan'
import { saveProjectJob } from '../../jobs/project'
import { airspaceOf, declareAirspaceFlags, readUes, type AirspaceFlags } from '../airspace-flags'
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
import { placementJson, placementText, writtenLines } from '../plan-report'
import { parseSites, positionText, positionTexts } from '../positions'
import { readPolygonFiles } from '../polygon-files'
import { declareProject, openModel, planSourcesOf, type ProjectFlags } from '../project-flags'
import { unusedFlags } from '../unused-flags'
import { finiteNumber, integerFrom, numberFrom, repeated } from '../values'

interface Flags extends ProjectFlags, AirspaceFlags, PictureFlags {
  base: string
  ues?: string
  ue?: string[]
  area?: string[]
  ueHeight: number
  score?: PlacementScore
  threshold: number
  totalPower: number
  bandwidth: number
  noiseFigure: number
  otherGain: number
  hover: number
  candidates: number
  relays: number
  separation: number
  target: number
  candidate: number
  output?: string[]
  verdicts?: string
  save?: boolean
}

const USUAL = placeRequestSchema.parse({ base: { x: 0, y: 0, z: 0 } })

function placeFlagWarnings(flags: Flags): string[] {
  const { totalPowerDbm: totalPower, bandwidthMhz: bandwidth, noiseFigureDb: noiseFigure, otherGainDb } = USUAL.budget
  const usual = { totalPower, bandwidth, noiseFigure, otherGain: otherGainDb, ueHeight: USUAL.ueHeightM }
  const budget = ['totalPower', 'bandwidth', 'noiseFigure', 'otherGain'] as const
  return [
    ...(flags.score === 'rate' ? [] : unusedFlags(flags, budget, 'only --score rate has a link budget', usual)),
    ...(flags.area ? [] : unusedFlags(flags, ['ueHeight'], 'there is no --area', usual)),
  ]
}

export const command: CliCommand<[project: string], Flags> = {
  declare(command) {
    const { budget } = USUAL
    const scoreHelp =
      'weaker-hop gain of the worst UE, share of UEs served, share served through relays, or rate of the worst UE ' +
      '(default: gain for one relay, served for several)'
    declareProject(command.description('place relays between a base station and its UEs'))
      .requiredOption('--base <position>', 'the base station, as X,Y,Z or LAT,LON,Z', positionText)
      .option('--ues <file>', 'a table of UEs, with the rx_ columns')
      .option('--ue <position>', 'one UE; repeatable', positionTexts)
      .option('--area <file>', 'GeoJSON polygons to serve; repeatable', repeated)
      .option('--ue-height <m>', 'of the UEs in an area', numberFrom(0, 1000), USUAL.ueHeightM)
    declareAirspaceFlags(command, 'the surveyed ground near the base and UEs', 'at the base station')
      .option('--relays <n>', 'how many fly together', integerFrom(1, MAX_RELAYS), USUAL.relays)
      .option('--separation <m>', 'the least distance between two relays', numberFrom(1, 10_000), USUAL.separationM)
      .option(
        '--target <percent>',
        'the share of UEs to count the relays needed for',
        numberFrom(1, 100),
        USUAL.targetPercent,
      )
      .option('--hover <m>', 'how far the UAV may drift', numberFrom(0, 100), USUAL.hoverToleranceM)
      .option('--candidates <n>', 'how many distinct options to give', integerFrom(1, 20), USUAL.candidates)
      .option('--candidate <rank>', 'the one whose verdict, routes and missions are given', integerFrom(1, 20), 1)
      .addOption(new Option('--score <name>', scoreHelp).choices(PLACEMENT_SCORES))
      .option('--threshold <dbm>', 'the RSRP that each hop must reach', finiteNumber, USUAL.thresholdDbm)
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
        `the candidates, the score map or a mission for each relay (${extensionsOf(FORMATS_OF.placement)}); repeatable`,
        repeated,
      )
      .option('--verdicts <file>', "each UE's verdict and margins, as .csv")
      .option('--save', 'keep the plan in the project, for the app and the report')
    declarePictureFlags(command)
  },

  async run([path], flags, cli) {
    const { output = [], area = [], origin = null, verdicts } = flags
    if (!flags.ues && !flags.ue && !flags.area) throw new UsageError('Give the UEs with --ues, --ue or --area.')
    const formats = output.map((file) => formatOf(file, FORMATS_OF.placement))
    if (verdicts) formatOf(verdicts, FORMATS_OF.verdicts)
    if (flags.candidate > flags.candidates) throw new UsageError('--candidate is above the number of --candidates.')
    const outputs = verdicts ? [...output, verdicts] : output
    const inputs = [path, flags.ues, ...area, ...(flags.noFly ?? [])]
    await checkOutputs(outputs, inputs)
    const opened = await openModel(path, flags)
    const { project, item, terrains, warnings } = opened
    const sources = planSourcesOf(opened)
    const { model } = sources
    const { frame } = model
    const frames = formats.map((format) => exportFrame(model, { format, origin }))
    const listed = await readUes(flags.ues, frame, terrains)
    const request = {
      ...(await airspaceOf(flags, frame)),
      base: parsePosition(flags.base, frame),
      ues: [...listed.points, ...parseSites(flags.ue, frame)],
      ueAreas: await readPolygonFiles(area, frame),
      ueHeightM: flags.ueHeight,
      score: flags.score ?? usualScoreFor(flags.relays),
      thresholdDbm: flags.threshold,
      budget: {
        totalPowerDbm: flags.totalPower,
        bandwidthMhz: flags.bandwidth,
        noiseFigureDb: flags.noiseFigure,
        otherGainDb: flags.otherGain,
      },
      hoverToleranceM: flags.hover,
      candidates: flags.candidates,
      relays: flags.relays,
      separationM: flags.separation,
      targetPercent: flags.target,
    }
    const placement = await cli.run(placeJob, { ...sources, request })

    // All are made before any is written, so that a mission with no route leaves no files.
    const candidate = flags.candidate - 1
    const { unit, scale } = SCORE_QUANTITIES[request.score]
    const options = { title: titleOf(path, item), scale: scaleOf(flags, scale), candidate }
    const made = await Promise.all(
      formats.map((format, i) => exportPlacement(model, frames[i], placement, { ...options, format })),
    )
    if (verdicts) made.push(exportVerdicts(model, placement, candidate))
    const files: string[] = []
    for (const [i, each] of made.entries()) files.push(...(await saveExport(outputs[i], each, inputs)))
    if (flags.save) {
      const kept = keepPlacement(project, placement, planInputsOf(project, item))
      await cli.run(saveProjectJob, { path, project: withForm(kept, 'place', model, request) })
    }
    return {
      json: { ...placementJson(placement, frame, candidate), unit, files },
      text: [placementText(placement, frame, candidate), ...writtenLines(files, flags.save && path)].join('\n'),
      warnings: [
        ...warnings,
        ...placeFlagWarnings(flags),
        ...exportFlagWarnings(flags, formats, frame),
        ...listed.warnings,
        ...warningsFor(placement, candidateOf(placement, candidate)),
        ...missionWarnings(formats, request),
      ],
    }
  },
}
