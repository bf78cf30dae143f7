import type { Corrections } from '../../core/learn/auto/correct/corrections'
import { hasOwnSignal } from '../../core/learn/sites/network'
import { peakAzimuthDeg } from '../../core/learn/sites/sector'
import type { StuckDevice } from '../../core/learn/sites/stuck'
import { correctionsOf } from '../../core/model/corrected'
import { heightsAreGiven } from '../../core/model/terrain'
import type { DraftModel } from '../../core/learn/draft/model'
import type { FittedModel } from '../../core/model/model'
import type { FitSettings, ModelBase, Validation } from '../../core/learn/types'
import { footprintBounds } from '../../core/world/buildings-shape'
import type { Credit } from '../../core/world/credit'
import { heightRangeOf } from '../../core/world/terrain'
import { boundsOf, takeLinks } from '../../core/world/links'
import type { Bounds, Frame, GroundGrid, PlacedTerrain } from '../../core/world/types'
import { surveySites, type SurveySites } from '../../core/plan/maps/sites'
import { thinnedIndices } from '../../core/present/overlay/thin'
import { inputOf, staleReason } from '../../core/project/items'
import type { BackgroundItem, CheckItem, Item, JsonObject, ModelItem, Project } from '../../core/project/types'
import { modelIdOf, outdatedReason } from '../../core/project/results'
import type { RadioSetup } from '../../core/radio/types'
import type { Scenario } from '../../core/simulate/scenario'
import { describeTilts } from '../../core/survey/describe'
import { type ListedSite, listSites, networkOf } from '../../core/survey/sites/network'
import type { ImportAccount, Survey } from '../../core/survey/types'
import type { Session } from './session'

export interface ItemSummary extends Omit<Item, 'inputs'> {
  /** Why it no longer follows from its inputs, or null if it is up to date. */
  stale: string | null
}

export interface ScenarioSummary extends ItemSummary {
  scenario: Scenario
}

interface SurveyFacts {
  frame: Frame
  radio: RadioSetup
  bounds: Bounds
  links: number
  beamCount: number
  sites: SurveySites
  network: ReturnType<typeof networkFacts>
  /** The ranges of its pitch and roll, if it has them. */
  tilts: ReturnType<typeof describeTilts>
}

export interface SurveySummary extends ItemSummary, SurveyFacts {
  /** Null if simulated. */
  account: ImportAccount | null
  simulated: boolean
  /** The scenario it was simulated from, while that is in the project. */
  scenarioId: string | null
}

interface ModelFacts extends Omit<ModelBase, 'labels' | 'heights' | 'validation'> {
  method: FittedModel['method']
  learnedBeams: boolean
  /** Whether its signal differs from its RSRP. */
  hasOwnSignal: boolean
  stuck: StuckDevice[]
  /** The sites that have a power, a facing or a pattern of their own, with where any learned pattern points. */
  radios: { name: string; learnedAzimuthDeg: number | null }[]
  corrections: Corrections
  grid: GroundGrid
  validation: Omit<Validation, 'heldOut'>
}

interface ModelItemSummary extends ItemSummary {
  /** Whether its heights are only those of the buildings that it was given. */
  heightsAreGiven: boolean
}

export interface FittedSummary extends ModelItemSummary, ModelFacts {
  /** The survey it was fitted to, while that is in the project. The survey may have changed since: see `stale`. */
  surveyId: string | null
  /** Whether the project holds the survey as it was then, which diagnostics and residuals need. */
  hasSurvey: boolean
}

export interface DraftSummary extends ModelItemSummary, Omit<DraftModel, 'heights' | 'scenery'> {
  /** The buildings and terrain that it was made from. */
  groundIds: string[]
  hasBuildings: boolean
  surveyId: null
  hasSurvey: false
}

export type ModelSummary = FittedSummary | DraftSummary

export interface BuildingsSummary extends ItemSummary {
  frame: Frame
  bounds: Bounds
  count: number
  credits?: Credit[]
}

export interface TerrainSummary extends ItemSummary, Omit<PlacedTerrain, 'terrain'> {
  lowestM: number
  highestM: number
  credits?: Credit[]
}

export type BackgroundSummary = ItemSummary & Pick<BackgroundItem, 'frame' | 'corners'>

export interface ResultSummary extends ItemSummary {
  modelId: string | null
  /** Why it must be worked out again. It is null where only its model is stale. */
  outdated: string | null
}

export type CheckSummary = ResultSummary & Pick<CheckItem, 'check'>

/** All that the page needs to lay out the open project: a few kilobytes, with none of its arrays. */
export interface ProjectSummary extends Pick<
  Session,
  'revision' | 'opened' | 'restored' | 'modified' | 'undoLabel' | 'redoLabel'
> {
  name: string
  scenarios: ScenarioSummary[]
  surveys: SurveySummary[]
  models: ModelSummary[]
  experiments: ItemSummary[]
  buildings: BuildingsSummary[]
  terrains: TerrainSummary[]
  backgrounds: BackgroundSummary[]
  placements: ResultSummary[]
  flights: ResultSummary[]
  checks: CheckSummary[]
  settings: FitSettings
  activeModelId: string | null
  view: JsonObject
  plan: JsonObject
}

/** Enough to find every mast that matters, and few enough not to hold up the main thread. */
const LINKS_FOR_SITES = 20_000

/** A summary is made at every change, and data is never changed in place. */
function remembered<Data extends object, Facts>(factsOf: (data: Data) => Facts): (data: Data) => Facts {
  const known = new WeakMap<Data, Facts>()
  return (data) => {
    const facts = known.get(data) ?? factsOf(data)
    known.set(data, facts)
    return facts
  }
}

function networkFacts(survey: Survey): {
  end: 'tx' | 'rx'
  sites: ListedSite[]
  patterns: { name: string; gainDbi: number }[]
} {
  const { end, patterns } = networkOf(survey)
  return { end, sites: listSites(survey), patterns: patterns.map(({ name, gainDbi }) => ({ name, gainDbi })) }
}

const surveyFacts = remembered((survey: Survey): SurveyFacts => ({
  frame: survey.frame,
  radio: survey.radio,
  links: survey.count,
  beamCount: survey.beamCount,
  bounds: boundsOf(survey),
  tilts: describeTilts(survey),
  sites: surveySites({ ...takeLinks(survey, thinnedIndices(survey.count, LINKS_FOR_SITES)), network: survey.network }),
  network: networkFacts(survey),
}))
const buildingBounds = remembered(footprintBounds)
const heightRange = remembered(heightRangeOf)

function modelFacts(model: FittedModel): ModelFacts {
  const { method, settings, frame, radio, bounds, links, los, nlos, losFraction, psi, choices, warnings } = model
  const validation = { ...model.validation, heldOut: undefined }
  const laws = { los, nlos, losFraction, psi }
  const grid = model.heights.grid
  const { learned, ...described } = radio
  const beams = { radio: described, learnedBeams: learned !== undefined, corrections: correctionsOf(model) }
  const { sites = [], stuck = [] } = model.network ?? {}
  const radios = sites
    .filter((site) => (site.sector ?? site.antenna ?? site.powerDbm ?? site.azimuthDeg ?? site.frequencyGhz) !== null)
    .map(({ name, sector }) => ({ name, learnedAzimuthDeg: sector && peakAzimuthDeg(sector) }))
  const network = { hasOwnSignal: hasOwnSignal(model.network), stuck, radios }
  return { method, settings, frame, ...beams, ...network, bounds, links, ...laws, choices, warnings, grid, validation }
}

function itemSummary(project: Project, item: Item): ItemSummary {
  const { id, name, createdAt, revision } = item
  return { id, name, createdAt, revision, stale: staleReason(project, item) }
}

const sourceId = (item: Item, sources: Item[]): string | null =>
  item.inputs.find((input) => sources.some(({ id }) => id === input.id))?.id ?? null

function modelSummary(project: Project, item: ModelItem): ModelSummary {
  const common = { ...itemSummary(project, item), heightsAreGiven: heightsAreGiven(item.model) }
  if (item.model.method === 'draft') {
    const { heights: _heights, scenery, ...facts } = item.model
    const ground = { groundIds: item.inputs.map(({ id }) => id), hasBuildings: scenery.walls !== null }
    return { ...common, ...facts, ...ground, surveyId: null, hasSurvey: false }
  }
  const hasSurvey = inputOf(project, item, 'surveys') !== null
  const { credits } = item.model
  return { ...common, ...modelFacts(item.model), credits, surveyId: sourceId(item, project.surveys), hasSurvey }
}

export function summarise(session: Session): ProjectSummary {
  const { project, revision, opened, restored, modified, undoLabel, redoLabel } = session
  const { settings, activeModelId, view, plan } = project
  const common = (item: Item): ItemSummary => itemSummary(project, item)
  const result = (item: Item): ResultSummary => ({
    ...common(item),
    modelId: modelIdOf(item),
    outdated: outdatedReason(project, item),
  })
  return {
    ...{ revision, opened, restored, modified, undoLabel, redoLabel, settings, activeModelId, view, plan },
    name: session.source.name,
    scenarios: project.scenarios.map((item) => ({ ...common(item), scenario: item.scenario })),
    surveys: project.surveys.map((item) => ({
      ...common(item),
      ...surveyFacts(item.survey),
      account: item.account,
      simulated: item.simulation !== null,
      scenarioId: sourceId(item, project.scenarios),
    })),
    models: project.models.map((item) => modelSummary(project, item)),
    experiments: project.experiments.map(common),
    buildings: project.buildings.map((item) => ({
      ...common(item),
      frame: item.frame,
      bounds: item.bounds ?? buildingBounds(item.buildings),
      credits: item.credits,
      count: item.buildings.length,
    })),
    terrains: project.terrains.map((item) => {
      const { frame, bounds, files, sourceCellM, warnings, credits, terrain } = item
      return { ...common(item), frame, bounds, files, sourceCellM, warnings, credits, ...heightRange(terrain) }
    }),
    backgrounds: project.backgrounds.map((item) => ({ ...common(item), frame: item.frame, corners: item.corners })),
    placements: project.placements.map(result),
    flights: project.flights.map(result),
    checks: project.checks.map((item) => ({ ...result(item), check: item.check })),
  }
}
