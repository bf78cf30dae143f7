// The library `beamscape`, in the order of the data's way. docs/library.md describes it.

export { inlineContext, type Kernel, type WorkContext } from './common/context'
export { InputError } from './common/errors'

export { readBuildings } from './world/buildings'
export { createFrameTransform, type FrameTransform } from './world/frame'
export { allocateLinks, linksBetween } from './world/links'
export type * from './world/types'
export { DEFAULT_ANTENNA } from './radio/beams'
export type * from './radio/types'

export { PRESETS, type Scenario, scenarioSchema } from './simulate/scenario'
export { simulate, type Simulation } from './simulate/simulate'
export { type ImportOptions, importOptionsSchema } from './survey/options'
export type { DroppedRows, ImportAccount, Survey } from './survey/types'

export { readMsi } from './radio/msi'
export type { AntennaPattern } from './radio/pattern'
export type { Network, RadioSite } from './radio/sites'
export { addPatterns, editSites } from './survey/sites/edit'
export { listSites } from './survey/sites/network'
export { locateSites } from './learn/sites/locate'

export { fit } from './model/fit'
export type { FittedModel, Model } from './model/model'
export { draft } from './learn/draft/draft'
export type { DraftModel, DraftRadio } from './learn/draft/model'
export { DEFAULT_FIT_SETTINGS } from './learn/types'
export type { Corrections } from './learn/auto/correct/corrections'
export type { BeamScores, ErrorStats, FitOptions, FitSettings, HeightMap, Method, Validation } from './learn/types'
export { evaluate, type Evaluation } from './model/evaluate'
export { runExperiment } from './experiment/experiment'
export { type ExperimentResult, type ExperimentSettings, experimentSettingsSchema } from './experiment/schema'

export { createPredictor, type Predictor, predictLinks } from './model/predictor'
export { alongRoutes } from './model/corrected'
export type { Predictions } from './learn/predictions'
export { makeMap } from './plan/maps/map'
export { type MapRequest, mapRequestSchema, type RadioMap } from './plan/maps/types'

export { placeRelay } from './plan/place'
export { linkProfile } from './plan/profile'
export { suggestFlight } from './plan/suggest'
export { placeRequestSchema, profileRequestSchema, suggestRequestSchema } from './plan/types'
export type { LinkProfile, PlaceRequest, ProfileRequest, SuggestRequest } from './plan/types'
export type { Candidate, Placement, Relay, Route, Suggestion } from './plan/results'

export { makeExport } from './present/export/export'
export { type ExportedFile, type ExportRequest, exportRequestSchema } from './present/export/types'

export { addItem, emptyProject, inputOf, pickModel, staleReason } from './project/items'
export type { Item, ModelItem, Project, SurveyItem } from './project/types'
