import { z } from 'zod'
import type { GroundGrid } from '../../world/types'
import { LAYER_NAMES, type LayerName } from './layers'
import { serviceSchema } from './service'

export const DEFAULT_THRESHOLD_DBM = -100
export const MAX_SITES = 256
export const MAX_AREAS = 1000
export const DEFAULT_UE_HEIGHT_M = 1.5

/** A position in the model's frame. */
export const positionSchema = z.object({ x: z.number(), y: z.number(), z: z.number() })

export const extentSchema = z
  .object({ minX: z.number(), minY: z.number(), maxX: z.number(), maxY: z.number() })
  .refine((box) => box.maxX > box.minX && box.maxY > box.minY, 'The extent has no area.')

/** The outline, then any holes, each as x0, y0, x1, y1 … in the model's frame, without the first corner repeated. */
export const polygonSchema = z.object({ rings: z.array(z.array(z.number()).min(6)).min(1) })

export const siteSchema = positionSchema.extend({
  /** The survey's `tx_id` or `rx_id` applies that device's learned offset; any other name is only a label. */
  name: z.string().optional(),
})
export type Site = z.infer<typeof siteSchema>

export const mapRequestSchema = z.object({
  /** The end that stands at `sites`; the other is at each pixel. `tx` maps the ground under a relay, `rx` the sky over a UE. */
  fixed: z.enum(['tx', 'rx']).default('tx'),
  /** With several, each pixel shows its best server. */
  sites: z.array(siteSchema).min(1).max(MAX_SITES),
  /** Of the pixels, above ground. */
  heightM: z.number().min(0).max(20_000).default(DEFAULT_UE_HEIGHT_M),
  /** The array's heading, clockwise from north. At 0, each of the survey's sectors faces its own azimuth. */
  yawDeg: z.number().default(0),
  /** Null is the ground the survey covered. */
  bounds: extentSchema.nullable().default(null),
  /** Null picks a round size that gives about `pixelsAcross` pixels on the longer side. */
  resolutionM: z.number().positive().max(10_000).nullable().default(null),
  pixelsAcross: z.number().int().min(4).max(2000).default(200),
  /** The RSRP that counts as covered. */
  thresholdDbm: z.number().default(DEFAULT_THRESHOLD_DBM),
  /** These two choose the pixels of `Coverage.counted`. No areas is the whole map. */
  areas: z.array(polygonSchema).max(MAX_AREAS).default([]),
  outdoorOnly: z.boolean().default(false),
  service: serviceSchema.prefault({}),
})
export type MapRequest = z.infer<typeof mapRequestSchema>

export const layerNameSchema = z.enum(LAYER_NAMES)

/** One value per pixel for every layer. `best_beam` is NaN without an antenna. */
export type MapLayers = Record<LayerName, Float32Array> & {
  /** 1 where the pixel is in `Coverage.counted`. */
  counted: Uint8Array
}

/** The figures that go with the picture. Covered, uncovered and unknown add up to 1, or to 0 where nothing counts. */
export interface CountedCoverage {
  areaM2: number
  /** What told indoors from out. Null where both count. */
  outdoorsBy: 'buildings' | 'learned obstacles' | null
  /** Known ground whose signal reaches the threshold. */
  coveredShare: number
  uncoveredShare: number
  unknownShare: number
  /** What is covered if the model's guess is believed on unknown ground too. */
  guessedShare: number
  /** The share of spot measurements expected to reach the threshold, with unknown ground as none. */
  meanProbability: number
  /** Over the known ground: 101 values, at 0, 1 … 100 %. Null where there is none. */
  percentiles: { signal_dbm: number[]; sinr_db: number[]; throughput_mbps: number[] } | null
}

/** All but `counted` are over every pixel, known or not. */
export interface Coverage {
  thresholdDbm: number
  areaM2: number
  /** Where the expected RSRP reaches the threshold. */
  coveredM2: number
  coveredShare: number
  /** The mean of `p_coverage`: the share of spot measurements expected to reach the threshold. */
  meanProbability: number
  /** The share of the area whose paths no measurement touched. */
  unknownShare: number
  /** The CDF over the area: 101 values, at 0, 1 … 100 %. */
  percentiles: { gain_db: number[]; rsrp_dbm: number[] }
  counted: CountedCoverage
}

export interface RadioMap {
  request: MapRequest
  /** In the model's frame; row 0 is the southernmost. */
  grid: GroundGrid
  layers: MapLayers
  coverage: Coverage
  /** What `sinr_db` and `throughput_mbps` assume, in words. */
  assumptions: string
  warnings: string[]
}
