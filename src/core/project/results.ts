import type { Placement, Suggestion } from '../plan/results'
import type { Plans } from '../present/export/export'
import type { ReportSources } from '../present/report/report'
import type { Ground } from '../world/types'
import {
  addItem,
  buildingsItemFor,
  getItem,
  inputOf,
  reviseItem,
  staleReason,
  type Content,
  RESULT_KINDS,
  ITEM_KINDS,
} from './items'
import type { Check, Item, ItemsByKind, JsonObject, ModelItem, Project } from './types'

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
export const resultsOf = <Kind extends ResultKind>(project: Project, kind: Kind, model: Item): ItemsByKind[Kind][] =>
  (project[kind] as ItemsByKind[Kind][]).filter((item) => modelIdOf(item) === model.id)

/** Unlike `staleReason`, it passes a result that is true to its model, even if that model is itself stale. */
const hasChangedInput = (project: Project, { inputs }: Item): boolean =>
  ITEM_KINDS.some((kind) =>
    project[kind].some((item: Item) => inputs.some(({ id, revision }) => id === item.id && revision !== item.revision)),
  )

/** A model's saved plans, unless what they were worked out from has changed since. */
export function currentPlansOf(project: Project, model: ModelItem): Plans {
  const isCurrent = (item: Item): boolean => !hasChangedInput(project, item)
  return {
    placement: resultsOf(project, 'placements', model).find(isCurrent)?.placement,
    suggestion: resultsOf(project, 'flights', model).find(isCurrent)?.suggestion,
  }
}

/** What a project adds to the report of one of its models. */
export function reportedResultsOf(
  project: Project,
  model: ModelItem,
): Omit<ReportSources, 'title' | 'model'> & { leftOut: string[] } {
  const surveyItem = inputOf(project, model, 'surveys')
  const stale = RESULT_KINDS.flatMap((kind): Item[] => resultsOf(project, kind, model)).filter((item) =>
    hasChangedInput(project, item),
  )
  const leftOut = stale.map((item) => `“${item.name}” is left out, because it is stale: ${staleReason(project, item)}`)
  const staleModel = staleReason(project, model)
  return {
    survey: surveyItem?.survey ?? null,
    account: surveyItem?.account ?? null,
    // It stays so when the survey has been edited since.
    simulated: project.surveys.some(
      ({ id, simulation }) => simulation && model.inputs.some((input) => input.id === id),
    ),
    plans: currentPlansOf(project, model),
    checks: resultsOf(project, 'checks', model).flatMap((item) => (stale.includes(item) ? [] : item.check)),
    warnings: [...(staleModel ? [`The model is stale: ${staleModel}`] : []), ...leftOut],
    leftOut,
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
  const name = check.account.files.join(', ')
  return keep(project, 'checks', name, { check }, [model], (old) => old.check.account.files.join(', ') === name)
}

/** The key in `Project.plan` of the page's form for a question about some ground. */
export const formKeyOf = (question: 'place' | 'suggest', groundKey: string): string => `${question} ${groundKey}`

/** Fills the page's form with a request, so that its answer is not taken for stale there. Both forms share their zones. */
export function withForm(
  project: Project,
  question: 'place' | 'suggest',
  ground: Ground,
  request: Placement['request'] | Suggestion['request'],
): Project {
  const form: JsonObject = JSON.parse(JSON.stringify(request))
  const [key, placeKey] = [question, 'place' as const].map((each) => formKeyOf(each, groundKeyOf(ground)))
  const place = { ...(project.plan[placeKey] as JsonObject | undefined), noFly: form.noFly }
  return { ...project, plan: { ...project.plan, [placeKey]: place, [key]: form } }
}
