import { z } from 'zod'
import { float32Array } from '../common/schema'
import { gridSchema } from '../world/terrain-schema'
import { positionSchema, siteSchema } from './maps/types'
import { placeRequestSchema, suggestRequestSchema } from './types'

/** A prediction, which need not be finite where a link's two ends meet. */
const figure = z.custom<number>((value) => typeof value === 'number', 'expected a number')
const index = z.int().min(0)

const hopSchema = z.object({ gainDb: figure, gainSdDb: figure, rsrpDbm: figure, pLos: figure, evidence: figure })
export type Hop = z.infer<typeof hopSchema>

const marginSchema = z.object({
  /** The expected RSRP less the threshold. */
  marginDb: figure,
  /** That a measurement reaches the threshold. */
  probability: figure,
})
export type Margin = z.infer<typeof marginSchema>

const budgetSchema = hopSchema.extend(marginSchema.shape)
export type HopBudget = z.infer<typeof budgetSchema>

const routePointSchema = positionSchema.extend({
  /** Above the take-off, as an autopilot counts it. `z` is above the ground at that spot. */
  altitudeM: z.number(),
  /** The waypoint or relay that it is, from 0. Null at a mere turn. */
  stop: index.nullable(),
})
export type RoutePoint = z.infer<typeof routePointSchema>

const routeSchema = z.object({
  /** Joined by straight lines. The first is the take-off, and the second is straight above it. A survey lands there too. */
  points: z.array(routePointSchema).min(2),
  lengthM: z.number(),
  timeS: z.number(),
  /** The part of the length over ground whose obstacles are not known. */
  unknownM: z.number(),
})
export type Route = z.infer<typeof routeSchema>

const relaySchema = positionSchema.extend({
  backhaul: budgetSchema,
  /** How many UEs are served and have this as their best relay. */
  serves: index,
  /** From the take-off to here. Null where no clear one was found. */
  route: routeSchema.nullable(),
})
export type Relay = z.infer<typeof relaySchema>

const ueVerdictSchema = z.object({
  /** Its best relay, from 0, and the hop from there. */
  relay: index,
  access: marginSchema,
  /** That the base reaches it directly or through that relay, over the hover tolerance. */
  probability: figure,
  /** Whether its own link to the base, or else each of those two hops, is likelier than not to hold. */
  served: z.boolean(),
})

const serviceSchema = z.object({
  /** How many UEs are served, and what share of all that is. */
  served: index,
  servedShare: figure,
  /** The share expected to reach the threshold when measured. Thin margins put it below `servedShare`. */
  meanProbability: figure,
})
export type Service = z.infer<typeof serviceSchema>

/** One way to place the relays. Its own position is that of the first. */
const candidateSchema = positionSchema.extend({
  /** In the unit of `SCORE_QUANTITIES[request.score]`; higher is better. */
  score: figure,
  worstUe: index,
  /** The two hops of `ues[worstUe]`. */
  backhaul: budgetSchema,
  access: budgetSchema,
  relays: z.array(relaySchema).min(1),
  ...serviceSchema.shape,
  /** One for each of the placement's UEs. */
  verdicts: z.array(ueVerdictSchema),
  /** About its own hops and routes. Those of the best are among the placement's too. */
  warnings: z.array(z.string()),
})
export type Candidate = z.infer<typeof candidateSchema>

const directSchema = marginSchema.extend({ served: z.boolean(), indoors: z.boolean() })
export type Direct = z.infer<typeof directSchema>

export const placementSchema = z
  .object({
    request: placeRequestSchema,
    /** Best first, and well apart. */
    candidates: z.array(candidateSchema).min(1),
    /** The UEs that were scored: the points, then the samples of the areas. */
    ues: z.array(siteSchema),
    /** Each UE's own link to the base, with no relay. */
    direct: z.array(directSchema),
    /** What 0, 1, 2 … relays can serve, until another adds next to nothing. */
    byRelayCount: z.array(serviceSchema).min(1),
    /** The fewest whose `servedShare` reaches the target. Null if none does. */
    relaysNeeded: index.nullable(),
    minAltitudeM: z.number(),
    maxAltitudeM: z.number(),
    /** One relay's best score over the altitudes at each cell. NaN where the UAV may not fly. */
    scoreMap: z.object({ grid: gridSchema, values: float32Array }),
    warnings: z.array(z.string()),
  })
  .refine(
    ({ candidates, ues, direct, scoreMap: { grid, values } }) =>
      values.length === grid.columns * grid.rows &&
      direct.length === ues.length &&
      candidates.every(
        ({ verdicts, relays, worstUe }) =>
          verdicts.length === ues.length &&
          worstUe < ues.length &&
          verdicts.every(({ relay }) => relay < relays.length),
      ),
    'its UEs, relays or score map do not match up',
  )
export type Placement = z.infer<typeof placementSchema>

const waypointSchema = positionSchema.extend({
  /** 1 is the most informative. */
  rank: z.int(),
  /** Its share of what the whole flight is expected to teach. */
  benefitShare: figure,
  /** The way from the waypoint before, or from the take-off. */
  legM: z.number(),
  /** How often that way turns to stay clear. Null where none was found, and `legM` is the straight distance. */
  legTurns: index.nullable(),
  /** Whether it is a straight line, and so can be flown from the waypoints alone. */
  legClear: z.boolean(),
})
export type Waypoint = z.infer<typeof waypointSchema>

export const suggestionSchema = z.object({
  request: suggestRequestSchema,
  /** In flying order. */
  waypoints: z.array(waypointSchema).min(1),
  /** Up to the last waypoint. */
  lengthM: z.number(),
  /** The whole flight, with the way back. Null where no clear one was found. */
  route: routeSchema.nullable(),
  warnings: z.array(z.string()),
})
export type Suggestion = z.infer<typeof suggestionSchema>
