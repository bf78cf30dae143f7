import { Option } from 'commander'
import { existsSync } from 'node:fs'
import { basename } from 'node:path'
import { DEFAULT_FIT_SETTINGS, type FitSettings, type Method, METHODS } from '../../../core/learn/types'
import { addItem, emptyProject } from '../../../core/project/items'
import { addPatterns } from '../../../core/survey/sites/edit'
import { credited } from '../../../core/world/credit'
import { placeText } from '../../../core/world/frame'
import { boundsOf } from '../../../core/world/links'
import { readPattern } from '../../files/antenna-files'
import { checkOutputs } from '../../files/check-outputs'
import { fitJob } from '../../jobs/fit'
import { groundJob } from '../../jobs/ground'
import { importJob } from '../../jobs/import'
import { openProjectJob, replaceProjectJob } from '../../jobs/project'
import { locateJob } from '../../jobs/sites'
import { type CliCommand, UsageError } from '../command'
import { bringDraftGround, groundOfDraft } from '../draft-ground'
import { droppedByReason, droppedWarnings } from '../dropped-rows'
import {
  addGroundItems,
  addOnce,
  declareGroundFlags,
  givenTerrainOf,
  groundFilesOf,
  type GroundFlags,
  groundPathsOf,
} from '../ground-flags'
import { declareImportFlags, type ImportFlags, importRequest } from '../import-flags'
import { modelJson, modelText } from '../model-report'
import { numberFrom, positiveNumber, repeated, seedNumber } from '../values'

interface Flags extends ImportFlags, GroundFlags {
  output: string
  method: Method
  cell?: number
  lambda?: number
  seed: number
  correct: boolean
  antenna?: string[]
  name?: string
  append?: boolean
}

function settingsOf({ method, cell, lambda, seed, correct, buildings }: Flags): FitSettings {
  if (method === 'auto' && lambda !== undefined) throw new UsageError('--lambda needs --method paper or conventional.')
  if (method !== 'auto' && buildings) throw new UsageError(`--buildings needs --method auto: ${method} uses none.`)
  return { method, cellM: cell ?? null, lambda: lambda ?? null, seed, ...(!correct && { correct }) }
}

export const command: CliCommand<[paths: string[]], Flags> = {
  declare(fit) {
    fit
      .description('learn a model from measurement files, and save both as a project')
      .argument('<file...>', 'measurement files, read as one survey')
      .requiredOption('-o, --output <project>', 'the .beamscape file to write')
      .addOption(new Option('--method <name>', 'the estimator').choices(METHODS).default(DEFAULT_FIT_SETTINGS.method))
      .option('--cell <m>', "the obstacle map's cell size (default: chosen by validation)", positiveNumber)
      .option('--lambda <p>', "the paper's threshold, 0 to 1 (default: chosen by validation)", numberFrom(0, 1))
      .option(
        '--no-correct',
        'take positions, headings, times and powers as they were logged, and infer nothing from which cell served',
      )
      .option(
        '--antenna <file>',
        'an MSI (Planet) pattern, for the sites that name it or else for all; repeatable',
        repeated,
      )
      .option('--seed <n>', 'seeds the validation split and the sampler', seedNumber, DEFAULT_FIT_SETTINGS.seed)
      .option('--name <name>', "the model's name (default: the method)")
      .option('--append', 'add to the project if it exists, on the ground of its draft if it has one')
    declareGroundFlags(fit)
    declareImportFlags(fit)
  },

  async run([paths], flags, cli) {
    const settings = settingsOf(flags)
    const request = await importRequest(paths, flags)
    const { output: path, antenna: antennas = [] } = flags
    await checkOutputs(
      [path],
      [...request.files.map((file) => file.path), ...groundPathsOf(flags), ...antennas, flags.mapping],
    )
    const start = flags.append && existsSync(path) ? await cli.run(openProjectJob, { path }) : emptyProject()

    const patterns = await Promise.all(antennas.map((file) => readPattern({ path: file, name: file })))
    const drafted = groundOfDraft(start)
    const ofDraft = {
      buildings: flags.buildings || settings.method !== 'auto' ? null : drafted.buildings,
      terrain: flags.terrain ? null : drafted.terrain,
    }
    const terrains = ofDraft.terrain ? [{ kept: ofDraft.terrain }] : givenTerrainOf(flags)
    const { account, ...read } = await cli.run(importJob, { ...request, terrains })
    const described = patterns.length > 0 ? addPatterns(read.survey, patterns) : read.survey
    const { locateSites } = request.options
    const hasUnknown = described.network?.sites.some(({ position }) => position === 'unknown')
    const survey = locateSites && hasUnknown ? await cli.run(locateJob, described) : described
    const surveyed = addOnce(start, 'surveys', basename(paths[0]), { survey, account, simulation: null })
    const on = { frame: survey.frame, bounds: boundsOf(survey), subject: 'the survey' }
    const ground = groundPathsOf(flags).length > 0 ? await cli.run(groundJob, { ...groundFilesOf(flags), on }) : null
    const given = addGroundItems(surveyed.project, ground, flags)
    const brought = await bringDraftGround(given.project, ofDraft, on, cli)
    const [built, laid] = [given.buildings ?? brought.buildings, given.terrain ?? brought.terrain]
    const options = { ...settings, buildings: built?.buildings ?? null, terrain: laid?.terrain ?? null }
    const inputs = [surveyed.item, built ?? [], laid ?? []].flat()
    const model = credited(await cli.run(fitJob, { survey, options }), inputs)
    const fitted = addItem(brought.project, 'models', flags.name || settings.method, { model }, inputs)
    const reused = (['buildings', 'terrain'] as const).filter((kind) => brought[kind])
    const reuse = reused.length > 0 ? `\nGround: the draft’s ${reused.join(' and ')}.` : ''
    const kept = await cli.run(replaceProjectJob, { path, project: { ...fitted.project, settings } })
    return {
      json: {
        output: path,
        model: fitted.item.name,
        ...modelJson(model),
        frame: survey.frame,
        dropped: droppedByReason(account),
      },
      text: `${modelText(model)}\n\nCoordinates: ${placeText(survey.frame)}.${reuse}\nSaved model "${fitted.item.name}" in ${path}.`,
      warnings: [
        ...droppedWarnings(account),
        ...account.warnings,
        ...(locateSites && !hasUnknown
          ? ['Every transmitter’s position is given, so --locate-sites estimated none.']
          : []),
        ...(ground?.warnings ?? []),
        ...brought.warnings,
        ...model.warnings,
        ...kept,
      ],
    }
  },
}
