import type { ErrorStats } from '../../learn/types'

export const LINK_CLASSES = ['los', 'nlos'] as const
export type LinkClass = (typeof LINK_CLASSES)[number]
export const CLASS_LABELS: Record<LinkClass, string> = { los: 'LOS', nlos: 'NLOS' }

export const classOf = (pLos: number): LinkClass => (pLos >= 0.5 ? 'los' : 'nlos')

/** x and y, in the units of the chart. */
export type Pair = [number, number]

/** A random sample of the links, small enough to draw. */
export interface Scatter extends Record<LinkClass, Pair[]> {
  /** How many links it was drawn from. */
  links: number
}

/** Bin `i` of both classes starts at `from + i · width`. */
export interface Histogram extends Record<LinkClass, number[]> {
  from: number
  width: number
}

/** The errors of one group of held-out links, beside those of the baselines on the same links. */
export interface ErrorGroup {
  label: string
  model: ErrorStats
  knn: ErrorStats
  logDistance: ErrorStats
}

export interface PatternPlots {
  /** Whether the beams point down, so that angles are from straight down rather than azimuth and elevation. */
  isDownward: boolean
  noiseFloorDbm: number | null
  /** The two angles [°] of each beam. */
  centres: Pair[]
  /** The first angle [°] and the gain [dB] of some beams. */
  curves: { beam: number; points: Pair[] }[]
}

/** What the plots and tables of a model show: plain JSON of a few tens of kilobytes, whatever the survey's size. */
export interface Diagnostics {
  /** Links by beam power ratio ω [dB] and estimated class. Null without beams. */
  beamRatio: Histogram | null
  /** Null unless the beams were learned. */
  patterns: PatternPlots | null
  /** Range [m] and measured gain [dB], by estimated class. */
  gainByRange: Scatter
  /** Measured and predicted gain [dB] of held-out links, by predicted class. */
  predictedByMeasured: Scatter
  /** By predicted class: a class estimated from the measurement would select links by their own error. */
  errorByClass: ErrorGroup[]
  /** Nearest first. Groups with no links are left out, here and above. */
  errorByRange: ErrorGroup[]
}
