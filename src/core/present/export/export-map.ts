import type { WorkContext } from '../../common/context'
import { InputError } from '../../common/errors'
import type { Model } from '../../model/model'
import { beamCountOf } from '../../radio/beams'
import type { Building, Frame } from '../../world/types'
import { resolutionOf } from '../../plan/maps/extent'
import { captionOf, isServiceLayer, LAYER_NAMES, LAYERS, type LayerName } from '../../plan/maps/layers'
import { mapBounds, mapPixels } from '../../plan/maps/map'
import { headingOf } from '../../plan/maps/servers'
import { throughputMbps } from '../../plan/maps/service'
import type { Coverage, MapLayers, MapRequest, Site } from '../../plan/maps/types'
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
  /** What `sinr_db` and `throughput_mbps` assume, in words. */
  assumptions: string
  warnings: string[]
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

/** Scripts may count columns, so the layers after these come last. */
const FIRST_LAYERS = LAYER_NAMES.indexOf('best_server') + 1

/** One row per pixel, with both ends in the survey's own coordinates: it is also a valid input for `predict`. */
function mapCsv(model: Model, map: MapRequest, layout: Layout, layers: MapLayers, notes: Notes): Uint8Array {
  const own = ownCoordinates(model.frame)
  const [pixelEnd, siteEnd] = map.fixed === 'tx' ? ['rx_', 'tx_'] : ['tx_', 'rx_']
  const named = map.sites.some((site) => site.name !== undefined)
  const siteHeader = [...own.header(siteEnd), ...(named ? [`${siteEnd}id`] : []), 'tx_yaw_deg']
  const yawOf = (site: Site): number => (map.fixed === 'tx' ? headingOf(model, site, map.yawDeg) : map.yawDeg)
  const siteCells = map.sites.map((site) => [...own.of(site), ...(named ? [site.name ?? ''] : []), yawOf(site)])
  const around = <Cell>(layerCells: Cell[], ...between: Cell[]): Cell[] => [
    ...layerCells.slice(0, FIRST_LAYERS),
    ...between,
    ...layerCells.slice(FIRST_LAYERS),
  ]
  function* rows(): Generator<CsvCell[]> {
    for (let pixel = 0; pixel < layout.count; pixel++) {
      const { x, y } = layout.centreOf(pixel)
      const values = LAYER_NAMES.map((name) => rounded(layers[name][pixel], 4))
      const site = siteCells[layers.best_server[pixel] - 1]
      yield [
        ...own.of({ x, y, z: map.heightM }),
        ...site,
        ...around<CsvCell>(values, map.thresholdDbm, notes.model),
        layers.counted[pixel],
      ]
    }
  }
  return utf8(
    csvChunks(
      [...own.header(pixelEnd), ...siteHeader, ...around([...LAYER_NAMES], 'threshold_dbm', 'model'), 'counted'],
      rows(),
    ),
  )
}

/**
 * The covered ground, the part of it that is covered with 90 % probability, with several sites each one's share, and
 * where they differ from that, the unknown ground and the covered ground that the figures count.
 */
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
  const counted = layers.signal_dbm.map(
    (dbm, pixel) => Number(dbm >= thresholdDbm && !layers.unknown[pixel]) * layers.counted[pixel],
  )
  const differs = counted.some((value, pixel) => value !== Number(layers.rsrp_dbm[pixel] >= thresholdDbm))
  return [
    region('covered', layers.rsrp_dbm, thresholdDbm),
    region('covered_90', layers.p_coverage, 0.9),
    ...served,
    ...(layers.unknown.includes(1) ? [region('unknown', layers.unknown, 0.5)] : []),
    ...(differs ? [region('covered_counted', counted, 0.5)] : []),
  ]
}

/** An index layer's range is what it can hold; the others are fixed. */
function defaultScale({ radio: { antenna } }: Model, map: MapRequest, layer: LayerName): ColourScale {
  const { scale } = LAYERS[layer]
  if (layer === 'best_server') return { ...scale, max: map.sites.length }
  if (layer === 'throughput_mbps') return { ...scale, max: throughputMbps(Infinity, map.service) }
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
  buildings: readonly Building[] | null = null,
): Promise<MapExport> {
  const { map, format, layer } = request
  if (layer === 'best_beam' && !model.radio.antenna) {
    throw new InputError('This model has no antenna, so it has no best beam. Choose another layer.')
  }
  const bounds = mapBounds(model, map)
  const layout = layOver(crsFor(format, frame), bounds, resolutionOf(map, bounds))
  const { layers, ...figures } = await mapPixels(model, map, layout, context, buildings)
  const notes = {
    ...mapNotes(model, request, layout),
    ...(isServiceLayer(layer) && { assumptions: figures.assumptions }),
  }
  context.progress(1, 'Writing the map')

  async function write(): Promise<ExportedFile[]> {
    if (format === 'csv') return [{ suffix: '.csv', bytes: mapCsv(model, map, layout, layers, notes) }]
    if (format === 'geojson') {
      return [{ suffix: '.geojson', bytes: writeRegions(coverageRegions(map, layers), layout, notes) }]
    }
    return RASTER_WRITERS[format]({
      layout,
      bands: [{ name: layer, quantity: LAYERS[layer], values: layers[layer] }],
      notes: { ...notes, quantity: captionOf(LAYERS[layer]) },
      scale: request.scale ?? defaultScale(model, map, layer),
      unknown: layer === 'evidence' || layer === 'unknown' ? undefined : layers.unknown,
    })
  }
  const { columns, rows, resolutionM, crs } = layout
  return {
    files: await write(),
    columns,
    rows,
    resolutionM,
    crs: crs.epsg === null ? null : crsName(crs.epsg),
    ...figures,
  }
}
