import { formatByName, formatByStart, isSidecar, TERRAIN_FORMATS } from '../../core/world/file-formats'
import { decodeText, stemOf } from '../../core/world/source-file'
import type { InputFile } from '../import/read-survey'
import type { GroundKind } from '../../core/project/wire/file-kinds'
import { contentHead, GroundFileSet, isGzip, isZip, kindByName } from './ground-files'

/** What a dropped file is for. Anything unfamiliar is taken for measurements. */
export type FileUse = GroundKind | 'background' | 'measurements'

const isCompanion = (name: string): boolean => isSidecar(name) || /\.(pgw|pngw|jgw|jpgw|jpegw)$/i.test(name)

/** Enough to get past the styles that a KML starts with. */
const SHAPES_BYTES = 1 << 20
/** A mebibyte of gzip could unpack to a gigabyte. */
const PACKED_BYTES = 1 << 16

/** Points and tracks are measurements. Beside polygons, they are so only if they are most of the file and name a power. */
function useOfShapes(start: Uint8Array): FileUse {
  const text = decodeText(start)
  const points = text.match(/"type"\s*:\s*"Point"|<(\w+:)?(Point|Track)[\s>]/g)?.length ?? 0
  const polygons = text.match(/"(Multi)?Polygon"|<(\w+:)?Polygon[\s>]/g)?.length ?? 0
  const namesPower = /rsrp|rssi|dbm\b/i.test(text)
  // A tool's own JSON has no shapes at all. The import says what to do with it.
  const isMeasured = polygons === 0 ? points > 0 || namesPower : points > polygons && namesPower
  return isMeasured ? 'measurements' : 'buildings'
}

async function useOf(given: InputFile, files: GroundFileSet): Promise<FileUse> {
  if (/\.(png|jpe?g|webp)$/i.test(given.name)) return 'background'
  const file = await files.plain(given)
  if (isZip(file.head)) {
    const entries = await files.entries(file.handle, file.name).catch(() => [])
    const names = entries.map(({ name }) => name)
    // Terrain comes with its outline as a Shapefile, and a drive test with its track as KML.
    if (names.some((name) => kindByName(name) === 'terrain')) return 'terrain'
    if (names.some((name) => formatByName(name) === 'shp')) return 'buildings'
    const hasTables = names.some((name) => /\.(csv|tsv|txt|xlsx)$/i.test(name))
    const shapes = hasTables ? undefined : entries.find(({ name }) => kindByName(name) === 'buildings')
    return shapes ? useOfShapes(await shapes.read(0, SHAPES_BYTES)) : 'measurements'
  }
  // Instruments export their readings as .asc too.
  const named = formatByName(file.name.replace(/\.gz$/i, ''))
  const format = (named === 'asc' ? null : named) ?? formatByStart(contentHead(file.head))
  if (format === 'tiff' && /\.tiff?$/i.test(file.name)) {
    const { holdsHeights, openTiff, readingTiff } = await import('../../core/world/raster/tiff')
    return readingTiff(file.name, async () => (holdsHeights((await openTiff(file))[0]) ? 'terrain' : 'background'))
  }
  if (format === 'json' || format === 'kml')
    return useOfShapes(contentHead(await file.read(0, isGzip(file.head) ? PACKED_BYTES : SHAPES_BYTES), SHAPES_BYTES))
  return format === null ? 'measurements' : TERRAIN_FORMATS.includes(format) ? 'terrain' : 'buildings'
}

/** Each file's use, by its name and its first bytes. A .prj or the like goes with the file of its name. */
export const usesOf = (given: readonly InputFile[]): Promise<FileUse[]> =>
  GroundFileSet.using(async (files) => {
    const uses: (FileUse | null)[] = []
    for (const file of given) uses.push(isCompanion(file.name) ? null : await useOf(file, files))
    const ownerOf = (name: string): FileUse | null | undefined =>
      uses.find((use, i) => use && name.toLowerCase().startsWith(`${stemOf(given[i].name).toLowerCase()}.`)) ??
      uses.find(Boolean)
    const alone = (name: string): FileUse => (/\.(dbf|shx|cpg)$/i.test(name) ? 'buildings' : 'background')
    return given.map(({ name }, i) => uses[i] ?? ownerOf(name) ?? alone(name))
  })
