import type { Credit } from '../world/credit'
import type { Bounds, Building, Frame, GroundGrid, Terrain } from '../world/types'
import type { PathLossLaw, RadioSetup } from '../radio/types'

export const METHODS = ['auto', 'paper', 'conventional'] as const
export type Method = (typeof METHODS)[number]

export interface FitSettings {
  method: Method
  /** Null lets validation choose. */
  cellM: number | null
  /** The paper's responsibility threshold λ, for `paper` and `conventional`. Null lets validation choose. */
  lambda: number | null
  seed: number
  /** False keeps `auto` from correcting positions, headings, clocks and body loss, and from allowing for a log of serving cells. */
  correct?: boolean
}

export const DEFAULT_FIT_SETTINGS: FitSettings = { method: 'auto', cellM: null, lambda: null, seed: 1 }

export interface FitOptions extends FitSettings {
  /** Known buildings in the survey's frame: they inform `auto`'s loss, and are a prior for its obstacles. */
  buildings: Building[] | null
  /** The ground in the survey's frame. Without it, the ground is flat. */
  terrain?: Terrain | null
}

/** Errors are predicted minus measured. */
export interface ErrorStats {
  links: number
  meanErrorDb: number
  sdDb: number
  rmseDb: number
  maeDb: number
}

/** How right the predicted powers and beams are. Each is null where the measurements can't say. */
export interface BeamScores {
  /** Of the predicted RSRP against the strongest measured beam. */
  rsrpRmseDb: number | null
  /** The mean of the strongest measured beam's power less the predicted beam's measured power. */
  beamLossDb: number | null
  /** The shares of links whose strongest beam is the predicted one, or among the best three. */
  top1: number | null
  top3: number | null
}

/** Held-out links with what was predicted for them, for tables and plots. */
export interface HeldOut {
  /** Indices into the survey. */
  link: Int32Array
  predictedDb: Float32Array
  sdDb: Float32Array
  pLos: Float32Array
  /** The baselines' predictions. */
  logDistanceDb: Float32Array
  knnDb: Float32Array
}

export interface HeldOutScores extends ErrorStats, BeamScores {
  /** What was held out, in words. */
  split: string
  /** The share of held-out measurements inside their 90 % interval. */
  coverage90: number
  /** Fitted and scored on the same split. */
  baselines: { logDistance: ErrorStats; knn: ErrorStats & BeamScores }
}

/** The scores are for the surveyed sites across the map where those are masts, and otherwise from a new position. */
export interface Validation extends HeldOutScores {
  heldOut: HeldOut
  /** From a position that was never surveyed. Null where none could be held out. */
  newSite: HeldOutScores | null
}

/** What the fit made of each survey link. */
export interface LinkLabels {
  /** Measured gain, eq. (17). NaN where nothing was heard. */
  gainDb: Float32Array
  /** Beam power ratio ω, eq. (13). Null without beams; NaN where nothing was heard. */
  omegaDb: Float32Array | null
  /** The probability that the link was LOS, given its measurement. */
  pLos: Float32Array
}

/** The learned obstacles, one value per ground cell. */
export interface HeightMap {
  grid: GroundGrid
  /** NaN where no link crossed: unknown is neither free nor built. */
  heightM: Float32Array
  heightSdM: Float32Array
  /** The lowest any link passed over the cell; below it, the measurements say nothing. NaN where none crossed. */
  lowestRayM: Float32Array
}

/** What every method's model has. A model is plain data (JSON values and typed arrays), so threads and files hold it. */
export interface ModelBase {
  settings: FitSettings
  frame: Frame
  radio: RadioSetup
  /** The ground the survey covered. */
  bounds: Bounds
  links: number
  /** `auto` leaves a law null where the survey holds no such links. */
  los: PathLossLaw | null
  nlos: PathLossLaw | null
  losFraction: number
  /** The prior of eq. (11), P(LOS) = 1 / (1 + exp(ψ2·ω + ψ1)). Null without beams and for `conventional`. */
  psi: [number, number] | null
  labels: LinkLabels
  heights: HeightMap
  /** What validation chose, as label and value for the user. */
  choices: { label: string; value: string }[]
  validation: Validation
  warnings: string[]
  /** Those of the terrain and buildings that it was made with. */
  credits?: Credit[]
}
