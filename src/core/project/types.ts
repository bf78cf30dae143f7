import type { ExperimentResult } from '../experiment/schema'
import type { Evaluation } from '../model/evaluate'
import type { Placement, Suggestion } from '../plan/results'
import type { Model } from '../model/model'
import type { FitSettings } from '../learn/types'
import type { Credit } from '../world/credit'
import type { Bounds, Building, Frame, PlacedTerrain } from '../world/types'
import type { PlacedImage } from '../present/overlay/picture'
import type { Scenario } from '../simulate/scenario'
import type { ImportAccount, Survey } from '../survey/types'

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json }
export type JsonObject = Record<string, Json>

/** The state of an item that a result was made from. */
export interface InputRef {
  id: string
  revision: string
}

/** What every entry of a project has. */
export interface Item {
  /** Unique in the project. */
  id: string
  name: string
  /** ISO 8601, UTC. */
  createdAt: string
  /** Changes with the content, but not with the name. */
  revision: string
  /** What it was made from. When one of these changes, the item is stale. */
  inputs: InputRef[]
}

export interface ScenarioItem extends Item {
  scenario: Scenario
}

/** What only the simulator can know of a survey. Never used to fit. */
export interface Simulation {
  /** The settings as they were at the time. */
  scenario: Scenario
  city: Building[]
  /** Links at new positions, with their mean gain. */
  test: Survey
}

export interface SurveyItem extends Item {
  survey: Survey
  /** Null if simulated. */
  account: ImportAccount | null
  /** Null if measured. */
  simulation: Simulation | null
}

export interface ModelItem extends Item {
  model: Model
}

export interface ExperimentItem extends Item {
  experiment: ExperimentResult
}

export interface BuildingsItem extends Item {
  frame: Frame
  buildings: Building[]
  /** The ground that they were downloaded for, which may reach far beyond them. */
  bounds?: Bounds
  credits?: Credit[]
}

export interface TerrainItem extends Item, PlacedTerrain {
  credits?: Credit[]
}

/** Its corners are in the frame's metres. */
export interface BackgroundItem extends Item, PlacedImage {
  frame: Frame
}

/** The first input of these three is the model that they were worked out with. */
export interface PlacementItem extends Item {
  placement: Placement
}

export interface FlightItem extends Item {
  suggestion: Suggestion
}

/** A model's scores on files that it was not fitted to. */
export type Check = Evaluation & { account: ImportAccount }

export interface CheckItem extends Item {
  check: Check
}

export interface ItemsByKind {
  scenarios: ScenarioItem
  surveys: SurveyItem
  models: ModelItem
  experiments: ExperimentItem
  buildings: BuildingsItem
  terrains: TerrainItem
  backgrounds: BackgroundItem
  placements: PlacementItem
  flights: FlightItem
  checks: CheckItem
}

export type ItemKind = keyof ItemsByKind

type ItemLists = { [Kind in ItemKind]: ItemsByKind[Kind][] }

/** A project is never changed in place: an edit makes a new one that shares the rest, which makes undo cheap. */
export interface Project extends ItemLists {
  /** For the next fit. A model holds the settings it was fitted with. */
  settings: FitSettings
  /** The model that the app shows and that commands use by default. */
  activeModelId: string | null
  /** Layers, colour scale, markers and the like. The page owns both of these, and checks them when it reads them. */
  view: JsonObject
  /** The placement and next-flight forms. */
  plan: JsonObject
}
