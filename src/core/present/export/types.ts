import { z } from 'zod'
import { latLonSchema } from '../../world/frame'
import { layerNameSchema, mapRequestSchema } from '../../plan/maps/types'
import { placeRequestSchema, suggestRequestSchema } from '../../plan/types'
import { colourScaleSchema } from '../../plan/maps/scale'

export const FORMATS = {
  geotiff: { label: 'GeoTIFF', extension: '.tif', help: 'Float32 values, georeferenced, for GIS and planning tools' },
  kmz: { label: 'KMZ', extension: '.kmz', help: 'A coloured overlay with its legend, for Google Earth' },
  png: { label: 'PNG with world file', extension: '.png', help: 'A coloured, georeferenced picture' },
  asc: { label: 'ESRI ASCII grid', extension: '.asc', help: 'Values as text, georeferenced' },
  csv: { label: 'CSV', extension: '.csv', help: 'A table in the survey’s own coordinates' },
  geojson: { label: 'GeoJSON', extension: '.geojson', help: 'Vector features, for GIS and web maps' },
  kml: { label: 'KML', extension: '.kml', help: 'Points at their altitude, for Google Earth and flight planners' },
  plan: { label: 'QGroundControl plan', extension: '.plan', help: 'A mission, with the no-fly zones as its fence' },
  waypoints: { label: 'MAVLink waypoints', extension: '.waypoints', help: 'A mission as plain text, with no fence' },
} as const
export type Format = keyof typeof FORMATS

export const MISSION_FORMATS = ['plan', 'waypoints'] as const
export type MissionFormat = (typeof MISSION_FORMATS)[number]
export const isMission = (format: Format): format is MissionFormat => MISSION_FORMATS.some((each) => each === format)

/** The formats each kind of export comes in; the first is the usual one. */
export const FORMATS_OF = {
  map: ['geotiff', 'kmz', 'png', 'asc', 'csv', 'geojson'],
  heights: ['geotiff', 'kmz', 'png', 'asc'],
  links: ['csv'],
  codebook: ['csv'],
  placement: ['csv', 'kml', 'geojson', 'geotiff', 'kmz', 'png', 'asc', ...MISSION_FORMATS],
  verdicts: ['csv'],
  waypoints: ['csv', 'kml', 'geojson', ...MISSION_FORMATS],
} as const satisfies Record<string, readonly Format[]>

/** Missions and Google Earth's formats can't hold local metres, so such a survey must say where it is. */
export const needsOrigin = (format: Format): boolean => format === 'kmz' || format === 'kml' || isMission(format)

const common = z.object({
  /** Shown in the export as its title. */
  title: z.string().max(500).default(''),
  /** Where x = 0, y = 0 of a survey in local metres lies. With it, every format is placed on the Earth. */
  origin: latLonSchema.nullable().default(null),
  /** For pictures. Null is the layer's own. */
  scale: colourScaleSchema.nullable().default(null),
})

/** `candidate` is the one, from 0, whose routes or verdicts are exported. */
const ofPlacement = common.extend({ place: placeRequestSchema, candidate: z.int().min(0).default(0) })

export const exportRequestSchema = z.discriminatedUnion('what', [
  common.extend({
    what: z.literal('map'),
    format: z.enum(FORMATS_OF.map),
    map: mapRequestSchema,
    /** CSV holds every layer; GeoJSON holds the covered area. */
    layer: layerNameSchema.default('gain_db'),
  }),
  common.extend({ what: z.literal('heights'), format: z.enum(FORMATS_OF.heights) }),
  common.extend({ what: z.literal('links'), format: z.enum(FORMATS_OF.links) }),
  common.extend({ what: z.literal('codebook'), format: z.enum(FORMATS_OF.codebook) }),
  ofPlacement.extend({ what: z.literal('placement'), format: z.enum(FORMATS_OF.placement) }),
  ofPlacement.extend({ what: z.literal('verdicts'), format: z.enum(FORMATS_OF.verdicts) }),
  common.extend({ what: z.literal('waypoints'), format: z.enum(FORMATS_OF.waypoints), suggest: suggestRequestSchema }),
])
export type ExportRequest = z.infer<typeof exportRequestSchema>

/** One file of an export. The first is the export itself; any others go beside it, under the same stem. */
export interface ExportedFile {
  /** What follows the stem: `.png`, `.pgw`, `.png.aux.xml`. */
  suffix: string
  bytes: Uint8Array
}
