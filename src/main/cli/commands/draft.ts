import { existsSync } from 'node:fs'
import { draftRadioSchema } from '../../../core/learn/draft/model'
import { UNCALIBRATED } from '../../../core/learn/draft/uncalibrated'
import { addItem, emptyProject } from '../../../core/project/items'
import type { GroundFiles } from '../../../core/world/read-ground'
import { checkOutputs } from '../../files/check-outputs'
import { draftJob } from '../../jobs/draft'
import { groundJob } from '../../jobs/ground'
import { openProjectJob, replaceProjectJob } from '../../jobs/project'
import { type AntennaFlags, antennaOf, declareAntennaFlags } from '../antenna-flags'
import { type Cli, type CliCommand, UsageError } from '../command'
import { draftJson, draftText } from '../draft-report'
import { addGroundItems, declareGroundFlags, groundFilesOf, type GroundFlags, groundPathsOf } from '../ground-flags'
import { boundsOfCorners, declareBounds } from '../map-flags'
import { numberFrom } from '../values'

interface Flags extends GroundFlags, AntennaFlags {
  output: string
  frequency: number
  txPower?: number
  crs?: string
  bounds?: number[]
  name?: string
  append?: boolean
}

async function groundOf(flags: Flags, cli: Cli): Promise<GroundFiles> {
  const files = groundFilesOf(flags)
  const whole = await cli.run(groundJob, { ...files, on: null, crs: flags.crs })
  // The corners mean something only once the files have set the frame.
  const bounds = boundsOfCorners(flags.bounds, whole.frame)
  return bounds ? cli.run(groundJob, { ...files, on: { frame: whole.frame, bounds, subject: 'the bounds' } }) : whole
}

export const command: CliCommand<[], Flags> = {
  declare(draft) {
    const { minValue, maxValue } = draftRadioSchema.shape.frequencyGhz
    draft
      .description('predict from terrain and buildings alone, before any survey, and save that as a project')
      .requiredOption('-o, --output <project>', 'the .beamscape file to write')
      .requiredOption('--frequency <ghz>', 'the carrier', numberFrom(minValue ?? 0, maxValue ?? Infinity))
    declareGroundFlags(draft)
    declareBounds(draft, 'the buildings, or else the terrain')
      .option('--crs <crs>', 'the grid that positions are given in, as EPSG:n (default: latitude and longitude)')
      .option('--tx-power <dbm>', 'transmit power per resource element, before beam gain', numberFrom(-300, 150))
    declareAntennaFlags(draft, 'no antenna, and so no beam gain')
      .option('--name <name>', "the model's name (default: draft)")
      .option('--append', 'add to the project if it exists, rather than replace it')
  },

  async run(_, flags, cli) {
    const { output: path, codebook } = flags
    if (groundPathsOf(flags).length === 0) throw new UsageError('Give the ground with --buildings, --terrain or both.')
    const radio = { frequencyGhz: flags.frequency, txPowerDbm: flags.txPower, antenna: antennaOf(flags, null) }
    await checkOutputs([path], [...groundPathsOf(flags), codebook])
    const start = flags.append && existsSync(path) ? await cli.run(openProjectJob, { path }) : emptyProject()

    const ground = await groundOf(flags, cli)
    const model = await cli.run(draftJob, {
      ground: { ...ground, terrain: ground.terrain?.terrain ?? null },
      radio,
      codebook: codebook ? { path: codebook, name: codebook } : undefined,
    })
    const { project, buildings, terrain } = addGroundItems(start, ground, flags)
    const items = [buildings ?? [], terrain ?? []].flat()
    const drafted = addItem(project, 'models', flags.name || 'draft', { model }, items)
    const kept = await cli.run(replaceProjectJob, { path, project: drafted.project })
    return {
      json: { output: path, model: drafted.item.name, ...draftJson(model) },
      text: `${draftText(model)}\n\nSaved model "${drafted.item.name}" in ${path}.`,
      warnings: [UNCALIBRATED, ...ground.warnings, ...model.warnings, ...kept],
    }
  },
}
