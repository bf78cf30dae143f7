import { InputError } from '../common/errors'
import { DEFAULT_FIT_SETTINGS } from '../learn/types'
import type { Survey } from '../survey/types'
import type { Building } from '../world/types'
import type { BuildingsItem, Item, ItemKind, ItemsByKind, ModelItem, Project } from './types'

/** What is worked out with one model, and means nothing without it. */
export const RESULT_KINDS = ['placements', 'flights', 'checks'] as const satisfies ItemKind[]

export const ITEM_KINDS = [
  'scenarios',
  'surveys',
  'models',
  'experiments',
  'buildings',
  'terrains',
  'backgrounds',
  ...RESULT_KINDS,
] as const satisfies ItemKind[]

/** An item without its id, name and history. */
export type Content<Kind extends ItemKind> = Omit<ItemsByKind[Kind], keyof Item>

export const emptyProject = (): Project => ({
  scenarios: [],
  surveys: [],
  models: [],
  experiments: [],
  buildings: [],
  terrains: [],
  backgrounds: [],
  placements: [],
  flights: [],
  checks: [],
  settings: DEFAULT_FIT_SETTINGS,
  activeModelId: null,
  view: {},
  plan: {},
})

// Ids only have to differ within one project, and Node 18 has no global `crypto`.
const newId = (): string => Math.random().toString(36).slice(2, 12).padEnd(10, '0')

const listOf = <Kind extends ItemKind>(project: Project, kind: Kind): ItemsByKind[Kind][] =>
  project[kind] as ItemsByKind[Kind][]

const refsTo = (inputs: readonly Item[]): Item['inputs'] => inputs.map(({ id, revision }) => ({ id, revision }))

export function getItem<Kind extends ItemKind>(project: Project, kind: Kind, id: string): ItemsByKind[Kind] {
  const item = listOf(project, kind).find((each) => each.id === id)
  if (!item) throw new InputError(`That item is no longer among the project's ${kind}.`)
  return item
}

function freeName(taken: readonly Item[], name: string): string {
  let free = name
  for (let copy = 2; taken.some((item) => item.name === free); copy++) free = `${name} ${copy}`
  return free
}

function changeItem(project: Project, kind: ItemKind, id: string, change: Partial<Item>): Project {
  const old = getItem(project, kind, id)
  return { ...project, [kind]: listOf(project, kind).map((item) => (item === old ? { ...old, ...change } : item)) }
}

export interface Added<Kind extends ItemKind> {
  project: Project
  item: ItemsByKind[Kind]
}

function append<Kind extends ItemKind>(
  project: Project,
  kind: Kind,
  draft: Omit<Item, 'id' | 'createdAt'>,
): Added<Kind> {
  const list = listOf(project, kind)
  const stamp = { id: newId(), name: freeName(list, draft.name), createdAt: new Date().toISOString() }
  const item = { ...draft, ...stamp } as ItemsByKind[Kind]
  const activeModelId = kind === 'models' ? item.id : project.activeModelId
  return { project: { ...project, [kind]: [...list, item], activeModelId }, item }
}

/** Adds an item made from `inputs`. A name in use gets a number, and a new model becomes the active one. */
export const addItem = <Kind extends ItemKind>(
  project: Project,
  kind: Kind,
  name: string,
  content: Content<Kind>,
  inputs: readonly Item[] = [],
): Added<Kind> => append(project, kind, { ...content, name, revision: newId(), inputs: refsTo(inputs) })

/** Gives an item new content, which makes whatever was made from it stale. */
export const reviseItem = <Kind extends ItemKind>(
  project: Project,
  kind: Kind,
  id: string,
  content: Content<Kind>,
  inputs: readonly Item[] = [],
): Project => changeItem(project, kind, id, { ...content, revision: newId(), inputs: refsTo(inputs) })

/** Corrects a survey, whose models become stale. It still comes from the same files or scenario. */
export const reviseSurvey = (project: Project, id: string, survey: Survey): Project =>
  changeItem(project, 'surveys', id, { ...{ survey }, revision: newId() })

export function renameItem(project: Project, kind: ItemKind, id: string, name: string): Project {
  const others = listOf(project, kind).filter((item) => item.id !== id)
  return changeItem(project, kind, id, { name: freeName(others, name) })
}

/** The copy shares the original's arrays, in memory and in the file. */
export function duplicateItem<Kind extends ItemKind>(project: Project, kind: Kind, id: string): Added<Kind> {
  const original = getItem(project, kind, id)
  return append(project, kind, { ...original, name: `${original.name} copy` })
}

/** What was made from the item stays, as a model predicts without its survey. Only a model's own results go with it. */
export function removeItem(project: Project, kind: ItemKind, id: string): Project {
  const gone = getItem(project, kind, id)
  const results = RESULT_KINDS.map((each) => [each, listOf(project, each).filter(({ inputs }) => inputs[0]?.id !== id)])
  const rest: Project = {
    ...project,
    ...Object.fromEntries(results),
    [kind]: listOf(project, kind).filter((item) => item !== gone),
  }
  return id === project.activeModelId ? { ...rest, activeModelId: rest.models.at(-1)?.id ?? null } : rest
}

/** The item of a kind that `item` was made from, such as a model's survey, if it is still as it was then. */
export function inputOf<Kind extends ItemKind>(project: Project, item: Item, kind: Kind): ItemsByKind[Kind] | null {
  const isInput = (each: Item): boolean => item.inputs.some((ref) => ref.revision === each.revision)
  return listOf(project, kind).find(isInput) ?? null
}

/** The buildings that a model was fitted with, or else the newest on its ground. */
export function buildingsItemFor(project: Project, item: ModelItem): BuildingsItem | null {
  const here = project.buildings.filter(({ frame }) => JSON.stringify(frame) === JSON.stringify(item.model.frame))
  return inputOf(project, item, 'buildings') ?? here.at(-1) ?? null
}

export const buildingsFor = (project: Project, item: ModelItem): Building[] | null =>
  buildingsItemFor(project, item)?.buildings ?? null

/** Why an item no longer follows from its inputs, in a sentence, or null if it is up to date. */
export function staleReason(project: Project, item: Item): string | null {
  const items: Item[] = ITEM_KINDS.flatMap((kind) => listOf(project, kind))
  // A Set visits what is added during the loop, and each item once.
  const ancestors = new Set([item])
  for (const { inputs } of ancestors) {
    for (const ref of inputs) {
      const input = items.find((each) => each.id === ref.id)
      if (input && input.revision !== ref.revision) return `“${input.name}” has changed since this was made.`
      if (input) ancestors.add(input)
    }
  }
  return null
}

/** The model with a given name or 1-based number, or else the active one. */
export function pickModel(project: Project, choice?: string): ModelItem {
  const { models, activeModelId } = project
  if (models.length === 0) throw new InputError('The project has no trained model. Fit one first.')
  if (choice === undefined) return models.find(({ id }) => id === activeModelId) ?? models[models.length - 1]
  const picked = models.find(({ name }) => name === choice) ?? (/^\d+$/.test(choice) && models[Number(choice) - 1])
  if (picked) return picked
  const names = models.map(({ name }, index) => `${index + 1} "${name}"`).join(', ')
  throw new InputError(`The project has no model "${choice}". It has: ${names}.`)
}
