import { type Command, InvalidArgumentError } from 'commander'
import { InputError } from '../../../core/common/errors'
import { plural } from '../../../core/common/text'
import { inputOf, pickModel, reviseItem, reviseSurvey } from '../../../core/project/items'
import type { Project, SurveyItem } from '../../../core/project/types'
import { addPatterns, editSites, removeSite } from '../../../core/survey/sites/edit'
import { listSites, networkOf } from '../../../core/survey/sites/network'
import type { Survey } from '../../../core/survey/types'
import { quotedList } from '../../../core/survey/question'
import { parsePosition } from '../../../core/world/frame'
import { readPattern } from '../../files/antenna-files'
import { credited } from '../../../core/world/credit'
import { fitJob } from '../../jobs/fit'
import { openProjectJob, saveProjectJob } from '../../jobs/project'
import { locateJob, siteListJob } from '../../jobs/sites'
import { type Cli, type CliCommand, UsageError } from '../command'
import { formatFixed } from '../format'
import { positionText } from '../positions'
import { declareProject, type ProjectFlags } from '../project-flags'
import { sitesJson, sitesText } from '../site-report'
import { finiteNumber, numberFrom, repeated } from '../values'

/** Commander takes a parser's null for "no value", so "none" stays a word until the flags are read. */
type Setting = number | 'none'

interface Flags extends ProjectFlags {
  list?: string
  site?: string[]
  position?: string
  height?: number
  power?: Setting
  frequency?: Setting
  azimuth?: Setting
  tilt?: Setting
  antenna?: string[]
  remove?: boolean
  locate?: boolean
  refit?: boolean
}

const orNone =
  (parse: (text: string) => number) =>
  (text: string): Setting => {
    try {
      return text === 'none' ? text : parse(text)
    } catch (error) {
      throw new InvalidArgumentError((error as Error).message.replace(/\.$/, ', or "none".'))
    }
  }

function declare(command: Command): void {
  declareProject(command.description("list a survey's sites, or edit them; an edit makes its models stale"))
    .option('--list <file>', 'a site list, whose positions and settings the sites take')
    .option('--site <id>', 'the site to edit or add, or "all"; repeatable', repeated)
    .option('--position <position>', 'X,Y,Z or LAT,LON,Z; it overrules an estimate', positionText)
    .option('--height <m>', 'above ground', numberFrom(0, 20_000))
    .option('--power <dbm>', 'per resource element, before antenna gain, or "none"', orNone(numberFrom(-300, 150)))
    .option('--frequency <ghz>', 'the carrier, or "none"', orNone(numberFrom(0.001, 1000)))
    .option('--azimuth <deg>', 'clockwise from north, or "none"', orNone(finiteNumber))
    .option('--tilt <deg>', 'mechanical, below the horizon, or "none"', orNone(numberFrom(-90, 90)))
    .option(
      '--antenna <file>',
      'an MSI (Planet) pattern, or "none"; without --site, repeatable, for the sites that name it',
      repeated,
    )
    .option('--remove', 'remove a site that has no readings')
    .option('--locate', 'estimate again every position that was not given')
    .option('--refit', 'fit the model again, with the settings it had')
}

/** The survey of the chosen model, even if it has changed since, or else the newest. */
function surveyItemOf(project: Project, flags: Flags): SurveyItem {
  const { inputs } = project.models.length > 0 || flags.model ? pickModel(project, flags.model) : { inputs: null }
  const item = inputs
    ? project.surveys.find(({ id }) => inputs.some((input) => input.id === id))
    : project.surveys.at(-1)
  if (!item) throw new InputError('The project holds no survey for this model, so it has no sites to list or edit.')
  return item
}

async function editNamed(survey: Survey, flags: Flags): Promise<Survey> {
  const { site: ids, position, height, antenna = [], remove } = flags
  const stated = (value?: Setting): number | null | undefined => (value === 'none' ? null : value)
  const settings = {
    ...(position && parsePosition(position, survey.frame)),
    ...(height !== undefined && { z: height }),
    ...{ powerDbm: stated(flags.power), frequencyGhz: stated(flags.frequency) },
    ...{ azimuthDeg: stated(flags.azimuth), tiltDeg: stated(flags.tilt) },
    antenna: antenna.includes('none') ? null : undefined,
  }
  const isEdit = Object.values(settings).some((value) => value !== undefined)
  const files = antenna.filter((path) => path !== 'none')
  const patterns = await Promise.all(files.map((path) => readPattern({ path, name: path })))
  if (!ids) {
    if (isEdit || remove) throw new UsageError('Name the site to edit with --site.')
    return patterns.length > 0 ? addPatterns(survey, patterns) : survey
  }
  if (antenna.length > 1) throw new UsageError('A site has one antenna. Give --antenna once.')
  if (Boolean(remove) === (isEdit || patterns.length > 0))
    throw new UsageError('With --site, give either --remove or what to change, such as --position or --power.')
  const names = ids.includes('all') ? networkOf(survey).sites.map(({ name }) => name) : ids
  if (remove) return names.reduce(removeSite, survey)
  const edited = editSites(
    survey,
    names.map((name) => ({ name, ...settings })),
  )
  return patterns.length > 0 ? addPatterns(edited, patterns, names) : edited
}

async function refit(project: Project, surveyItem: SurveyItem, flags: Flags, cli: Cli): Promise<Project> {
  const item = pickModel(project, flags.model)
  if (item.model.method === 'draft')
    throw new InputError(
      `${quotedList([item.name])} is a draft, which has no fit to repeat. Pick another with --model.`,
    )
  const [prior, ground] = [inputOf(project, item, 'buildings'), inputOf(project, item, 'terrains')]
  const inputs = [surveyItem, prior ?? [], ground ?? []].flat()
  if (inputs.length < item.inputs.length)
    throw new InputError(
      `The buildings or terrain of ${quotedList([item.name])} have changed. Edit without --refit, and train it in the app.`,
    )
  const options = { ...item.model.settings, buildings: prior?.buildings ?? null, terrain: ground?.terrain ?? null }
  const model = await cli.run(fitJob, { survey: surveyItem.survey, options })
  return reviseItem(project, 'models', item.id, { model: credited(model, inputs) }, inputs)
}

export const command: CliCommand<[project: string], Flags> = {
  declare,

  async run([path], flags, cli) {
    const opened = await cli.run(openProjectJob, { path })
    const before = surveyItemOf(opened, flags).survey
    const file = flags.list && { path: flags.list, name: flags.list }
    const listed = file ? await cli.run(siteListJob, { survey: before, file }) : null
    const edited = await editNamed(listed?.survey ?? before, flags)
    const warnings = listed?.warnings ?? []
    const canLocate = networkOf(edited).sites.some(({ position }) => position !== 'given')
    if (flags.locate && !canLocate) warnings.push('Every site’s position is given, so none was estimated.')
    const survey = flags.locate && canLocate ? await cli.run(locateJob, edited) : edited

    const revised = survey === before ? opened : reviseSurvey(opened, surveyItemOf(opened, flags).id, survey)
    const project = flags.refit ? await refit(revised, surveyItemOf(revised, flags), flags, cli) : revised
    if (project !== opened) await cli.run(saveProjectJob, { path, project })
    const model = flags.refit ? pickModel(project, flags.model).model : null
    if (!model && project !== opened && project.models.length > 0)
      warnings.push('The models of this survey are now stale. Add --refit to fit one again.')

    const sites = listSites(survey)
    const lines = [
      sites.length > 0
        ? sitesText(sites, survey.frame)
        : 'Neither end of this survey stands still, so it has no sites.',
      ...(listed ? [`The list changed ${plural(listed.changed, 'site')} and added ${listed.added}.`] : []),
      ...(model && model.method !== 'draft'
        ? [`Fitted again. Held-out RMSE is ${formatFixed(model.validation.rmseDb)} dB.`]
        : []),
      ...(project === opened ? [] : [`Saved ${path}.`]),
    ]
    return {
      json: { end: networkOf(survey).end, sites: sitesJson(sites, survey.frame), saved: project !== opened },
      text: lines.join('\n'),
      warnings: [...warnings, ...(model?.warnings ?? [])],
    }
  },
}
