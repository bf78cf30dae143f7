import { decodeText, type SourceFile } from './source-file'

export type GroundFormat = 'tiff' | 'hgt' | 'asc' | 'shp' | 'kml' | 'osm' | 'json'

export const TERRAIN_FORMATS: readonly (GroundFormat | null)[] = ['tiff', 'hgt', 'asc']
export const HEAD_BYTES = 4096

const BY_ENDING: [GroundFormat, RegExp][] = [
  ['tiff', /\.tiff?$/i],
  ['hgt', /\.hgt$/i],
  ['asc', /\.asc$/i],
  ['shp', /\.shp$/i],
  ['kml', /\.kml$/i],
  ['osm', /\.osm$/i],
  ['json', /\.(geojson(l|s|seq)?|json)$/i],
]
/** Grids come as .txt, and Microsoft's GeoJSON lines as .csv.gz. */
const BY_START: [GroundFormat, RegExp][] = [
  ['tiff', /^(II[*+]\0|MM\0[*+])/],
  ['asc', /^\s*n(cols|rows)\s/i],
  ['kml', /^\s*<[^]*<kml[\s>]/],
  ['osm', /^\s*<[^]*<osm[\s>]/],
  ['json', /^\W*\{[^]*("Feature(Collection)?"|"(Multi)?Polygon"|"elements")/],
]

/** A file that only describes another. */
export const isSidecar = (name: string): boolean =>
  /\.(prj|tfw|tifw|wld|ovr|dbf|shx|cpg|sbn|sbx|qix|qpj|qmd|(aux|shp|tif|hgt)\.xml)$/i.test(name)

export const formatByName = (name: string): GroundFormat | null =>
  BY_ENDING.find(([, ending]) => ending.test(name))?.[0] ?? null

export function formatByStart(head: Uint8Array): GroundFormat | null {
  const text = decodeText(head)
  return BY_START.find(([, start]) => start.test(text))?.[0] ?? null
}

export const formatOf = async (file: SourceFile): Promise<GroundFormat | null> =>
  formatByName(file.name) ?? formatByStart(await file.read(0, HEAD_BYTES))

/** What a set of files is called, leaving out their sidecars. */
export function layersName(files: readonly { name: string }[]): string {
  const names = files.map(({ name }) => name).filter((name) => !isSidecar(name))
  return names.length > 3 ? `${names[0]} and ${names.length - 1} more` : names.join(', ')
}
