import type { Model } from '../model/model'
import type { Placement, Suggestion } from '../plan/results'
import { placeRequestSchema, suggestRequestSchema } from '../plan/types'
import type { Plans } from '../present/export/export'
import type { ReportSources } from '../present/report/report'
import { credited } from '../world/credit'
import type { Building, Ground } from '../world/types'
import {
  addItem,
  buildingsFor,
  buildingsItemFor,
  getItem,
  inputOf,
  reviseItem,
  staleReason,
  type Content,
  type RESULT_KINDS,
} from './items'
import type { Check, FlightItem, Item, ItemsByKind, JsonObject, ModelItem, PlacementItem, Project } from './types'

type ResultKind = (typeof RESULT_KINDS)[number]

/** Surveys and models of about the same ground share their relay, colours and plan. */
export const groundKeyOf = ({ frame, bounds }: Ground): string =>
  [
    ...(frame.kind === 'local' ? [] : [frame.origin.latDeg, frame.origin.lonDeg]),
    ...[bounds.minX, bounds.minY, bounds.maxX, bounds.maxY].map((edgeM) => Math.round(edgeM / 100)),
  ].join()

/** The id of the model that a result was worked out with. */
export const modelIdOf = ({ inputs }: Item): string | null => inputs.at(0)?.id ?? null

/** A model's saved results of a kind, oldest first. It has one placement and one flight at most. */
const resultsOf = <Kind extends ResultKind>(project: Project, kind: Kind, model: Item): ItemsByKind[Kind][] =>
  (project[kind] as ItemsByKind[Kind][]).filter((item) => modelIdOf(item) === model.id)

/**
 * Why a result must be worked out again, or null. Unlike `staleReason`, it passes one that is true to its model even if
 * that model is itself stale, and it notices buildings that a plan has not kept clear of.
 */
export function outdatedReason(project: Project, item: Item): string | null {
  const model = project.models.find(({ id }) => id === modelIdOf(item))
  if (!model) return null
  const sources = project.checks.some((check) => check === item) ? [model] : planInputsOf(project, model)
  const changed = sources.find((source) => !item.inputs.some(({ revision }) => revision === source.revision))
  return changed ? `“${changed.name}” has changed since this was made.` : null
}

export const SETTINGS_CHANGED = 'The settings have changed since this was made.'

const REQUEST_SCHEMAS = { place: placeRequestSchema, suggest: suggestRequestSchema }
type Question = keyof typeof REQUEST_SCHEMAS

/** Whether a form of the page still asks what a request did. */
export function isSameRequest(question: Question, form: unknown, request: unknown): boolean {
  const [asked, answered] = [form, request].map((each) =>
    JSON.stringify(REQUEST_SCHEMAS[question].safeParse(each).data),
  )
  return asked === answered
}

/** The same for a saved plan, with the page's form as the project holds it. Without one, nothing has changed. */
function settingsReason(project: Project, model: ModelItem, item: PlacementItem | FlightItem): string | null {
  const formOf = (question: Question): JsonObject | undefined =>
    project.plan[formKeyOf(question, groundKeyOf(model.model))] as JsonObject | undefined
  const [place, suggest] = [formOf('place'), formOf('suggest')]
  const isSame =
    'placement' in item
      ? !place || isSameRequest('place', place, item.placement.request)
      : !(place ?? suggest) || isSameRequest('suggest', { ...suggest, noFly: place?.noFly }, item.suggestion.request)
  return isSame ? null : SETTINGS_CHANGED
}

/** A model's saved results that still hold, and a sentence on each of the others. */
export function currentResultsOf(
  project: Project,
  model: ModelItem,
): { plans: Plans; checks: Check[]; leftOut: string[] } {
  const leftOut: string[] = []
  function holds(item: ItemsByKind[ResultKind]): boolean {
    const reason = outdatedReason(project, item) ?? ('check' in item ? null : settingsReason(project, model, item))
    if (reason) leftOut.push(`“${item.name}” is left out, because it is stale: ${reason}`)
    return reason === null
  }
  const placement = resultsOf(project, 'placements', model).find(holds)?.placement
  const suggestion = resultsOf(project, 'flights', model).find(holds)?.suggestion
  const checks = resultsOf(project, 'checks', model).flatMap((item) => (holds(item) ? item.check : []))
  return { plans: { placement, suggestion }, checks, leftOut }
}

/** An export owes credit for the buildings that it uses, even if the model was made without them. */
export const creditedFor = (project: Project, model: Model, buildings: Building[] | null): Model =>
  credited(
    model,
    project.buildings.filter((item) => item.buildings === buildings),
  )

/** What a project adds to the report of one of its models. `buildings` are those that its map counts by. */
export function reportedResultsOf(
  project: Project,
  model: ModelItem,
  buildings: Building[] | null,
): Omit<ReportSources, 'title'> & { leftOut: string[] } {
  const [surveyItem, results, stale] = [
    inputOf(project, model, 'surveys'),
    currentResultsOf(project, model),
    staleReason(project, model),
  ]
  const isPlanned = results.plans.placement ?? results.plans.suggestion
  return {
    ...results,
    model: creditedFor(project, model.model, isPlanned ? buildingsFor(project, model) : buildings),
    buildings,
    survey: surveyItem?.survey ?? null,
    account: surveyItem?.account ?? null,
    // It stays so when the survey has been edited since.
    simulated: project.surveys.some(
      ({ id, simulation }) => simulation && model.inputs.some((input) => input.id === id),
    ),
    warnings: [...(stale ? [`The model is stale: ${stale}`] : []), ...results.leftOut],
  }
}

/** What a plan is worked out from, and so goes stale with. Take it before the work, which an edit may overtake. */
export const planInputsOf = (project: Project, model: ModelItem): Item[] => [
  model,
  ...[buildingsItemFor(project, model) ?? []].flat(),
]

/** Replaces the model's earlier result of a kind. It is refused if the model has been deleted meanwhile. */
function keep<Kind extends ResultKind>(
  project: Project,
  kind: Kind,
  name: string,
  content: Content<Kind>,
  inputs: readonly Item[],
  isSame: (old: ItemsByKind[Kind]) => boolean = () => true,
): Project {
  const old = resultsOf(project, kind, getItem(project, 'models', inputs[0].id)).find(isSame)
  return old
    ? reviseItem(project, kind, old.id, content, inputs)
    : addItem(project, kind, name, content, inputs).project
}

export const keepPlacement = (project: Project, placement: Placement, inputs: readonly Item[]): Project =>
  keep(project, 'placements', 'Relay plan', { placement }, inputs)

export const keepFlight = (project: Project, suggestion: Suggestion, inputs: readonly Item[]): Project =>
  keep(project, 'flights', 'Survey flight', { suggestion }, inputs)

/** A check on the same files as an earlier one takes its place. */
export function keepCheck(project: Project, check: Check, model: ModelItem): Project {
  const nameOf = ({ account }: Check): string => account.files.join(', ')
  return keep(project, 'checks', nameOf(check), { check }, [model], (old) => nameOf(old.check) === nameOf(check))
}

/** The key in `Project.plan` of the page's form for a question about some ground. */
export const formKeyOf = (question: Question, groundKey: string): string => `${question} ${groundKey}`

/** Fills the page's form with a request, so that its answer is not taken for stale there. Both forms share their zones. */
export function withForm(
  project: Project,
  question: Question,
  ground: Ground,
  request: Placement['request'] | Suggestion['request'],
): Project {
  const form: JsonObject = JSON.parse(JSON.stringify(request))
  const [key, placeKey] = [question, 'place' as const].map((each) => formKeyOf(each, groundKeyOf(ground)))
  const place = { ...(project.plan[placeKey] as JsonObject | undefined), noFly: form.noFly }
  return { ...project, plan: { ...project.plan, [placeKey]: place, [key]: form } }
}
