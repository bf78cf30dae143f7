import type { Quantity } from '../../plan/maps/layers'
import type { Layout } from './layout'
import type { ColourScale } from '../../plan/maps/scale'
import { escapeXml } from './text'

export const NO_DATA = -9999

/** What an export says of itself: the model and settings behind it, by name. */
export type Notes = Record<string, string>

/** A band of a raster. `values` is NaN where there is no data. */
export interface Band {
  /** As on the command line, such as `gain_db`. */
  name: string
  quantity: Quantity
  values: Float32Array
}

export interface Raster {
  layout: Layout
  /** Formats with one band take the first. */
  bands: Band[]
  notes: Notes
  /** For pictures. */
  scale: ColourScale
  /** Marks unknown ground in pictures. */
  unknown?: Float32Array
}

/** The rows of a band from north to south, as raster files hold them, with NaN as `NO_DATA`. */
export function* rowsFromNorth({ columns, rows }: Layout, values: Float32Array): Generator<Float32Array> {
  for (let row = rows - 1; row >= 0; row--) {
    yield values.slice(row * columns, (row + 1) * columns).map((value) => (Number.isNaN(value) ? NO_DATA : value))
  }
}

const LOCAL_WKT = 'LOCAL_CS["Survey local metres",UNIT["metre",1],AXIS["Easting",EAST],AXIS["Northing",NORTH]]'

/** A name that GDAL reads. Local metres are named as such: with no name at all, GeoJSON would be taken for WGS 84. */
export const crsName = (epsg: number | null): string => (epsg === null ? LOCAL_WKT : `EPSG:${epsg}`)

/** The `.aux.xml` in which GDAL, QGIS and ArcGIS look for what a format can't hold itself. */
export function auxiliaryXml({ layout, notes }: Raster): string {
  const items = Object.entries(notes).map(([key, value]) => `    <MDI key="${key}">${escapeXml(value)}</MDI>\n`)
  const srs = layout.crs.epsg === null ? '' : `  <SRS>${crsName(layout.crs.epsg)}</SRS>\n`
  return `<PAMDataset>\n${srs}  <Metadata>\n${items.join('')}  </Metadata>\n</PAMDataset>\n`
}
