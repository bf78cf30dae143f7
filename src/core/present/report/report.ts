import { partOf, type WorkContext } from '../../common/context'
import { diagnose } from '../diagnostics/diagnose'
import type { FittedModel, Model } from '../../model/model'
import type { Building, Links } from '../../world/types'
import { terrainOf } from '../../model/terrain'
import { makeMap } from '../../plan/maps/map'
import type { MapRequest } from '../../plan/maps/types'
import type { Evaluation } from '../../model/evaluate'
import type { Plans } from '../export/export'
import { flightSection, placementSection } from './plan-sections'
import type { ImportAccount, Survey } from '../../survey/types'
import { UNCALIBRATED } from '../../learn/draft/uncalibrated'
import { defaultMap } from './default-map'
import { draftSections } from './draft-sections'
import { Markup, markup, section } from './html'
import { mapSection } from './map-section'
import {
  beamsSection,
  checksSection,
  correctionsSection,
  dataSection,
  errorSection,
  lawsSection,
  plotsSection,
  settingsSection,
  summary,
  warningsSection,
} from './sections'
import { STYLE } from './style'

export interface ReportSources {
  title: string
  model: Model
  /** The survey the model was fitted on, if it is still there. */
  survey: (Links & Partial<Pick<Survey, 'losTruth'>>) | null
  /** Whether Beamscape's simulator made that survey. */
  simulated?: boolean
  plans?: Plans
  /** Which candidate of the placement is shown in full, from 0. */
  candidate?: number
  /** The model's scores on other files. */
  checks?: readonly (Evaluation & { account: ImportAccount })[]
  /** Null for a survey that came from no file. */
  account: ImportAccount | null
  /** The map to show. By default it is from the survey's most central site. */
  map?: MapRequest | null
  /** Known ones, for a map that counts outdoor ground only. */
  buildings?: Building[] | null
  /** Shown before the import's and the fit's own. */
  warnings?: readonly string[]
}

const NO_SURVEY =
  'The model’s survey has been removed or changed, so the plots and the errors by class and range are left out.'

function fitSections(
  model: FittedModel,
  { survey, account, checks = [] }: ReportSources,
  warnings: string[],
): (Markup | false | null)[] {
  const diagnostics = survey && diagnose(model, survey, terrainOf(model))
  return [
    summary(model),
    warningsSection(survey ? warnings : [NO_SURVEY, ...warnings]),
    dataSection(model, account),
    settingsSection(model),
    correctionsSection(model),
    lawsSection(model),
    errorSection(model, diagnostics),
    beamsSection(model),
    checksSection(checks),
    diagnostics && plotsSection(model, diagnostics),
  ]
}

/** What a reader must know before any figure. */
function provenance({ model, simulated, survey }: ReportSources): string | null {
  if (model.method === 'draft') return `${UNCALIBRATED} There are no error figures until a survey is flown and fitted.`
  if (simulated)
    return 'The data is simulated. Nothing here was measured, and no figure says how a real site will behave.'
  if (!survey?.losTruth) return null
  return 'The data is probably simulated: it states each link’s true line of sight, as a simulator’s files do and a receiver’s don’t.'
}

const creditsSection = ({ credits }: Model): Markup | null =>
  credits
    ? section(
        'Credits',
        credits.map(({ full }) => markup`<p>${full}</p>`),
      )
    : null

/** The calibration report: one HTML file with no script and nothing to fetch, laid out for A4. */
export async function writeReport(sources: ReportSources, context: WorkContext): Promise<string> {
  const { title, model, survey, account } = sources
  const request = sources.map ?? defaultMap(model.bounds, survey)
  const map = await makeMap(model, request, partOf(context, 0, 0.6), sources.buildings)
  context.progress(0.6, 'Drawing the report')
  const warnings = [...(sources.warnings ?? []), ...(account?.warnings ?? []), ...model.warnings, ...map.warnings]
  const distinct = [...new Set(warnings)]
  const [kind, sections] =
    model.method === 'draft'
      ? ['uncalibrated draft', [...draftSections(model, distinct), checksSection(sources.checks ?? [])]]
      : ['calibration report', fitSections(model, sources, distinct)]
  const { placement, suggestion } = sources.plans ?? {}
  const note = provenance(sources)
  const banner = note !== null && markup`<p class="banner">${note}</p>`
  // A plan's pages are handed on by themselves, so each repeats the note.
  const plans = [
    placement && placementSection(model, placement, sources.candidate ?? 0, banner),
    suggestion && flightSection(model, suggestion, banner),
  ].map((part) => part ?? null)
  const contents = [
    placement && markup`<a href="#relay-plan">relay plan</a>`,
    suggestion && markup`<a href="#survey-flight">survey flight</a>`,
  ].flatMap((link) => link ?? [])
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${title}: ${kind}</title><style>${new Markup(STYLE)}</style></head>
<body><header><h1>${title}</h1><p>Beamscape ${kind}, ${new Date().toISOString().slice(0, 10)}${contents.map((link, i) => markup`${i ? ' and ' : ', with a '}${link}`)}</p></header>
<main>${[banner, ...sections, mapSection(model, map), ...plans, creditsSection(model)]}</main></body></html>
`.text
}
