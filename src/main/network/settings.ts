import { z } from 'zod'
import { latLonSchema } from '../../core/world/frame'

export const DEFAULT_SERVICES = {
  streets: 'https://tile.openstreetmap.org/{z}/{x}/{y}.png',
  elevation: 'https://s3.amazonaws.com/elevation-tiles-prod/terrarium/{z}/{x}/{y}.png',
  overpass: 'https://overpass-api.de/api/interpreter',
}
export type Service = keyof typeof DEFAULT_SERVICES

/** An address that is left out is the default. One that is mistyped stays, and is refused when it is used. */
export const servicesSchema = z.object({
  streets: z.string().optional(),
  elevation: z.string().optional(),
  overpass: z.string().optional(),
  /** For elevation tiles that are not a copy of the default ones. */
  elevationCredit: z.string().max(500).optional(),
})
export type Services = z.infer<typeof servicesSchema>

export const MAX_TILE_ZOOM = 24
const zoom = z.int().min(0).max(MAX_TILE_ZOOM)
const named = z.object({ id: z.string(), name: z.string(), credit: z.string(), maxZoom: zoom })

const baseMapSchema = z.discriminatedUnion('kind', [
  named.extend({ kind: z.literal('xyz'), address: z.string() }),
  named.extend({
    kind: z.literal('pmtiles'),
    path: z.string(),
    minZoom: zoom,
    /** West, south, east and north. */
    boundsDeg: z.array(z.number()).length(4),
  }),
])
export type KeptBaseMap = z.infer<typeof baseMapSchema>

/** A list that loses only its damaged entries. */
const listOf = <Entry>(entry: z.ZodType<Entry>): z.ZodType<Entry[]> =>
  z
    .array(z.unknown())
    .transform((entries) => entries.flatMap((each) => entry.safeParse(each).data ?? []))
    .catch([])

/** The network's part of the profile. No project holds any of it. */
export const networkPreferences = {
  services: servicesSchema.catch({}),
  /** The user's own, beside OpenStreetMap. */
  baseMaps: listOf(baseMapSchema),
  baseMapId: z.string().nullable().catch(null),
  /** Which host the user has allowed to learn of which place. */
  consents: listOf(z.object({ host: z.string(), place: latLonSchema })),
}
