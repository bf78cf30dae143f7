export const PROJECT_EXTENSION = '.beamscape'

/** What the file dialogs of both hosts offer. */
export const FILE_KINDS = {
  project: { label: 'Beamscape project', extensions: ['beamscape'] },
  measurements: {
    label: 'Measurements',
    extensions: ['csv', 'tsv', 'txt', 'gz', 'xlsx', 'geojson', 'json', 'kml', 'kmz'],
  },
  flightLog: { label: 'Flight log', extensions: ['csv', 'txt', 'gpx', 'kml', 'kmz', 'gz', 'xlsx'] },
  table: { label: 'Table', extensions: ['csv', 'tsv', 'txt', 'xlsx'] },
  antenna: { label: 'Antenna pattern (MSI, Planet)', extensions: ['msi', 'pln', 'txt', 'prn', 'ant'] },
  geojson: { label: 'GeoJSON', extensions: ['geojson', 'json'] },
  buildings: {
    label: 'Buildings',
    extensions: [
      'geojson',
      'json',
      'geojsonl',
      'geojsons',
      'ndjson',
      'jsonl',
      'zip',
      'shp',
      'dbf',
      'prj',
      'kml',
      'kmz',
      'osm',
      'gz',
    ],
  },
  terrain: { label: 'Terrain', extensions: ['tif', 'tiff', 'hgt', 'asc', 'txt', 'prj', 'tfw', 'zip', 'gz'] },
  tiles: { label: 'Raster PMTiles', extensions: ['pmtiles'] },
  json: { label: 'JSON', extensions: ['json'] },
  image: {
    label: 'Georeferenced image',
    extensions: ['tif', 'tiff', 'png', 'pgw', 'jpg', 'jpeg', 'jgw', 'tfw', 'wld', 'prj', 'xml'],
  },
} as const satisfies Record<string, { label: string; extensions: readonly string[] }>

export type FileKind = keyof typeof FILE_KINDS

/** A file that the user chose. Only the main process knows where it is. */
export interface FileRef {
  id: string
  name: string
  sizeBytes: number
}

export type GroundKind = 'terrain' | 'buildings'
