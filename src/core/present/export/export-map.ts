import type { WorkContext } from '../../common/context'
import { InputError } from '../../common/errors'
import type { Model } from '../../model/model'
import { beamCountOf } from '../../radio/beams'
import type { Frame } from '../../world/types'
import { summariseCoverage } from '../../plan/maps/coverage'
import { resolutionOf } from '../../plan/maps/extent'
import { captionOf, LAYER_NAMES, LAYERS, type LayerName } from '../../plan/maps/layers'
import { mapBounds } from '../../plan/maps/map'
import { predictPixels } from '../../plan/maps/pixels'
import type { Coverage, MapLayers, MapRequest } from '../../plan/maps/types'
import { csvChunks, rounded, type CsvCell } from './csv'
import { writeRegions, type Region } from './geojson'
import { layOver, type Layout } from './layout'
import { describePosition, modelNotes } from './notes'
import type { ColourScale } from '../../plan/maps/scale'
import { ownCoordinates } from './points'
import { crsName, type Notes } from './raster'
import { crsFor, RASTER_WRITERS } from './raster-formats'
import { utf8 } from './text'
import type { ExportedFile, ExportRequest } from './types'

export type MapExportRequest = Extract<ExportRequest, { what: 'map' }>

export interface MapExport {
  files: ExportedFile[]
  columns: number
  rows: number
  resolutionM: number
  /** Null for local metres. */
  crs: string | null
  coverage: Coverage
}

const mapNotes = (model: Model, { title, map }: MapExportRequest, layout: Layout): Notes => ({
  ...modelNotes(model, title),
  [`${map.fixed}_sites`]: map.sites
    .map((site) => `${site.name ?? ''} ${describePosition(model, site)}`.trim())
    .join('; '),
  pixel_height_m: String(map.heightM),
  tx_yaw_deg: String(map.yawDeg),
  resolution_m: String(layout.resolutionM),
  threshold_dbm: String(map.thresholdDbm),
})

/** One row per pixel, with both ends in the survey's own coordinates: it is also a valid input for `predict`. */
function mapCsv(model: Model, map: MapRequest, layout: Layout, layers: MapLayers, notes: Notes): Uint8Array {
  const own = ownCoordinates(model.frame)
  const [pixelEnd, siteEnd] = map.fixed === 'tx' ? ['rx_', 'tx_'] : ['tx_', 'rx_']
  const named = map.sites.some((site) => site.name !== undefined)
  const siteHeader = [...own.header(siteEnd), ...(named ? [`${siteEnd}id`] : []), 'tx_yaw_deg']
  const siteCells = map.sites.map((site) => [...own.of(site), ...(named ? [site.name ?? ''] : []), map.yawDeg])
  function* rows(): Generator<CsvCell[]> {
    for (let pixel = 0; pixel < layout.count; pixel++) {
      const { x, y } = layout.centreOf(pixel)
      const values = LAYER_NAMES.map((name) => rounded(layers[name][pixel], 4))
      const site = siteCells[layers.best_server[pixel] - 1]
      yield [...own.of({ x, y, z: map.heightM }), ...site, ...values, map.thresholdDbm, notes.model]
    }
  }
  return utf8(csvChunks([...own.header(pixelEnd), ...siteHeader, ...LAYER_NAMES, 'threshold_dbm', 'model'], rows()))
}

/** The covered ground, the part of it that is covered with 90 % probability, and with several sites each one's share. */
function coverageRegions({ sites, thresholdDbm }: MapRequest, layers: MapLayers): Region[] {
  const region = (name: string, values: Float32Array, level: number, more = {}): Region => ({
    values,
    level,
    properties: { region: name, threshold_dbm: thresholdDbm, ...more },
  })
  const served = (sites.length > 1 ? sites : []).map((site, i) => {
    const own = layers.rsrp_dbm.map((dbm, pixel) => Number(dbm >= thresholdDbm && layers.best_server[pixel] === i + 1))
    return region('best_server', own, 0.5, { best_server: i + 1, site: site.name ?? '' })
  })
  return [region('covered', layers.rsrp_dbm, thresholdDbm), region('covered_90', layers.p_coverage, 0.9), ...served]
}

/** An index layer's range is what it can hold; the others are fixed. */
function defaultScale({ radio: { antenna } }: Model, map: MapRequest, layer: LayerName): ColourScale {
  const { scale } = LAYERS[layer]
  if (layer === 'best_server') return { ...scale, max: map.sites.length }
  if (layer !== 'best_beam' || !antenna) return scale
  return { ...scale, max: beamCountOf(antenna) - 1 }
}

/**
 * Predicts at the centres of the format's own pixels, in the format's own CRS. Nothing is resampled, so a pixel is
 * exactly what the point query gives there.
 */
export async function exportMap(
  model: Model,
  frame: Frame,
  request: MapExportRequest,
  context: WorkContext,
): Promise<MapExport> {
  const { map, format, layer } = request
  if (layer === 'best_beam' && !model.radio.antenna) {
    throw new InputError('This model has no antenna, so it has no best beam. Choose another layer.')
  }
  const bounds = mapBounds(model, map)
  const layout = layOver(crsFor(format, frame), bounds, resolutionOf(map, bounds))
  const layers = await predictPixels(model, map, layout, context)
  const notes = mapNotes(model, request, layout)
  context.progress(1, 'Writing the map')

  function write(): ExportedFile[] {
    if (format === 'csv') return [{ suffix: '.csv', bytes: mapCsv(model, map, layout, layers, notes) }]
    if (format === 'geojson') {
      return [{ suffix: '.geojson', bytes: writeRegions(coverageRegions(map, layers), layout, notes) }]
    }
    return RASTER_WRITERS[format]({
      layout,
      bands: [{ name: layer, quantity: LAYERS[layer], values: layers[layer] }],
      notes: { ...notes, quantity: captionOf(LAYERS[layer]) },
      scale: request.scale ?? defaultScale(model, map, layer),
      evidence: layer === 'evidence' ? undefined : layers.evidence,
    })
  }
  const { columns, rows, resolutionM, crs } = layout
  const coverage = summariseCoverage(layers, layout.pixelAreaM2, map.thresholdDbm)
  return { files: write(), columns, rows, resolutionM, crs: crs.epsg === null ? null : crsName(crs.epsg), coverage }
}
