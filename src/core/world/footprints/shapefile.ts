// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- the package has no types of its own
/// <reference path="./shpjs.d.ts" />
import { parseDbf, parseShp } from 'shpjs'
import { InputError } from '../../common/errors'
import { polygonsOf, type GeoJsonPolygons } from '../buildings-geojson'
import { readWhole, sidecarOf, sidecarText, type SourceFile } from '../source-file'
import { checkFootprintCount, MAX_FOOTPRINT_BYTES } from './limits'

const FILE_CODE = 9994

/** shpjs trusts the counts in a header, and stops without a word where a file is cut short. */
async function parsed<Rows>(
  file: SourceFile,
  isWhole: (view: DataView) => boolean,
  parse: (bytes: Uint8Array) => Rows,
): Promise<Rows> {
  const bytes = await readWhole(file, MAX_FOOTPRINT_BYTES)
  try {
    if (isWhole(new DataView(bytes.buffer))) return parse(bytes)
  } catch {
    // The same message serves.
  }
  throw new InputError(`${file.name} is damaged or incomplete. Download or export the Shapefile again.`)
}

const isWholeShp = (view: DataView): boolean =>
  view.getInt32(0) === FILE_CODE && 2 * view.getInt32(24) <= view.byteLength

function isWholeDbf(view: DataView): boolean {
  const [records, headerBytes, recordBytes] = [
    view.getUint32(4, true),
    view.getUint16(8, true),
    view.getUint16(10, true),
  ]
  return recordBytes > 0 && headerBytes + records * recordBytes <= view.byteLength
}

export async function parseShapefile(shp: SourceFile, all: readonly SourceFile[]): Promise<GeoJsonPolygons> {
  const dbf = sidecarOf(shp, all, '.dbf')
  const geometries = await parsed(shp, isWholeShp, parseShp)
  checkFootprintCount(geometries.length, shp.name)
  const rows = dbf && (await parsed(dbf, isWholeDbf, parseDbf))
  if (dbf && rows?.length !== geometries.length)
    throw new InputError(`${shp.name} and ${dbf.name} differ in their number of records. Export the Shapefile again.`)
  const features = geometries.map((geometry, index) => ({ geometry, properties: rows?.[index] }))
  return {
    ...polygonsOf(features, shp.name),
    crs: await sidecarText(shp, all, '.prj'),
    warnings: dbf ? [] : [`${shp.name} came without its .dbf, which holds the heights.`],
  }
}
