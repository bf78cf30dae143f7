import { z } from 'zod'
import type { Quantity } from './maps/layers'
import {
  DEFAULT_THRESHOLD_DBM,
  DEFAULT_UE_HEIGHT_M,
  extentSchema,
  polygonSchema,
  positionSchema,
  siteSchema,
} from './maps/types'
import type { Hop } from './results'

export type Polygon = z.infer<typeof polygonSchema>

export const DEFAULT_CLEARANCE_M = 5
export const MAX_RELAYS = 12
/** Over the ground, where a request leaves the speed to the autopilot. */
export const USUAL_SPEED_MPS = 5

const altitudeSchema = z.number().min(0).max(20_000).nullable().default(null)

/** Where a UAV may fly, and how. */
const airspaceSchema = z.object({
  /** Above ground. A limit left null comes from the altitudes the survey flew. */
  minAltitudeM: altitudeSchema,
  maxAltitudeM: altitudeSchema,
  noFly: z.array(polygonSchema).default([]),
  /** The distance kept from obstacles and slopes, sideways and above. */
  clearanceM: z.number().min(0).max(200).default(DEFAULT_CLEARANCE_M),
  /** Null is the ground the survey covered, with the points of the request. */
  bounds: extentSchema.nullable().default(null),
  /** Where it takes off, with z above 0 on a roof. Null is at the base station, or under the best waypoint. */
  start: positionSchema.nullable().default(null),
  speedMps: z.number().min(0.1).max(100).nullable().default(null),
})
export type AirspaceRequest = z.infer<typeof airspaceSchema>

export const PLACEMENT_SCORES = ['gain', 'served', 'coverage', 'rate'] as const
export type PlacementScore = (typeof PLACEMENT_SCORES)[number]

/** One UE out of reach would hold the worst-UE scores of several relays down, wherever they flew. */
export const usualScoreFor = (relays: number): PlacementScore => (relays > 1 ? 'served' : 'gain')

export const SCORE_QUANTITIES: Record<PlacementScore, Quantity> = {
  gain: {
    label: 'Weaker hop, worst UE',
    unit: 'dB',
    help: 'The expected gain of the weaker hop, for the UE that is worst off.',
    scale: { palette: 'viridis', min: -140, max: -90 },
  },
  served: {
    label: 'UEs served',
    unit: '%',
    help: 'The share of UEs that are served, straight from the base or through a relay, with each hop over the threshold.',
    scale: { palette: 'viridis', min: 0, max: 100 },
  },
  coverage: {
    label: 'UEs above the threshold',
    unit: '%',
    help: 'The expected share of UEs whose two hops both reach the RSRP threshold, as if the base served none itself.',
    scale: { palette: 'viridis', min: 0, max: 100 },
  },
  rate: {
    label: 'Rate, worst UE',
    unit: 'Mbit/s',
    help: 'The expected half-duplex rate under the link budget, for the UE that is worst off.',
    scale: { palette: 'viridis', min: 0, max: 400 },
  },
}

/** The same for both hops. The relay's beam gain comes from the model's antenna. */
const linkBudgetSchema = z.object({
  /** Over the whole bandwidth, unlike the survey's power per resource element. */
  totalPowerDbm: z.number().min(-50).max(100).default(23),
  bandwidthMhz: z.number().positive().max(10_000).default(100),
  noiseFigureDb: z.number().min(0).max(50).default(9),
  /** The far end's antenna gain, less cable and other losses. */
  otherGainDb: z.number().min(-100).max(100).default(0),
})

export const placeRequestSchema = airspaceSchema.extend({
  base: positionSchema,
  ues: z.array(siteSchema).default([]),
  /** Areas to serve, as well as `ues`: they are sampled evenly, outdoors. */
  ueAreas: z.array(polygonSchema).default([]),
  ueHeightM: z.number().min(0).max(1000).default(DEFAULT_UE_HEIGHT_M),
  score: z.enum(PLACEMENT_SCORES).default('gain'),
  thresholdDbm: z.number().default(DEFAULT_THRESHOLD_DBM),
  budget: linkBudgetSchema.prefault({}),
  /** How far the UAV may drift from its position. Scores are averaged over that drift. */
  hoverToleranceM: z.number().min(0).max(100).default(2),
  candidates: z.number().int().min(1).max(20).default(5),
  /** How many fly together, each with its own hop to the base. */
  relays: z.number().int().min(1).max(MAX_RELAYS).default(1),
  /** The least distance between two relays, over the ground. */
  separationM: z.number().min(1).max(10_000).default(20),
  /** The share of UEs that `Placement.relaysNeeded` is for. */
  targetPercent: z.number().min(1).max(100).default(90),
})
export type PlaceRequest = z.infer<typeof placeRequestSchema>

export const suggestRequestSchema = airspaceSchema.extend({
  count: z.number().int().min(1).max(200).default(10),
  /** How long the UAV measures at each waypoint. */
  dwellS: z.number().min(0).max(3600).default(10),
  /** The longest flight, from take-off to landing. Waypoints are left out to keep within it. */
  enduranceMin: z.number().positive().max(6000).nullable().default(null),
  /** Where the other ends will be while it flies. Empty means where they were in the survey. */
  ues: z.array(positionSchema).default([]),
})
export type SuggestRequest = z.infer<typeof suggestRequestSchema>

/** A profile looks this high for a clear path. */
export const HIGHEST_ALTITUDE_M = 500

export const profileRequestSchema = z.object({
  tx: siteSchema,
  rx: siteSchema,
  yawDeg: z.number().default(0),
  /** Null takes the site's or the survey's, or else 28 GHz. */
  frequencyGhz: z.number().positive().max(1000).nullable().default(null),
})
export type ProfileRequest = z.infer<typeof profileRequestSchema>

/** The ground under one stretch of a link. Distances are horizontal, from `tx`. */
export interface ProfileStep {
  fromM: number
  toM: number
  /** Null where no link crossed. */
  heightM: number | null
  heightSdM: number | null
}

export interface LinkProfile extends Hop {
  request: ProfileRequest
  rangeM: number
  groundRangeM: number
  /** Null without an antenna. */
  bestBeam: number | null
  frequencyGhz: number
  hasTerrain: boolean
  /** The obstacles, above the ground, from `tx` to `rx` with no gaps. */
  ground: ProfileStep[]
  /**
   * The direct path at even steps, and the first Fresnel zone's radius about it. `groundM` is the terrain above sea
   * level plus the Earth's bulge, or else 0. `heightM` is above that, and negative inside a hill.
   */
  ray: { distanceM: number; groundM: number; heightM: number; fresnelRadiusM: number }[]
  /** The higher end, which the altitudes below are for. */
  raisedEnd: 'tx' | 'rx'
  /** The lowest altitude at which `p_los` is within a tenth of its highest. Null if blocked from here up to 500 m. */
  clearAltitudeM: number | null
  /** The lowest at which 60 % of the first Fresnel zone also clears the terrain and the obstacles. */
  fresnelClearAltitudeM: number | null
  warnings: string[]
}
