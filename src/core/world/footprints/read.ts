import { InputError } from '../../common/errors'
import { looksLikeDegrees } from '../buildings'
import { parseGeoJsonPolygons, polygonsOf, type GeoJsonPolygons } from '../buildings-geojson'
import { createProjection } from '../crs'
import { crsAt, resolveFileCrs, shiftWarnings } from '../file-crs'
import { formatOf, isSidecar, layersName } from '../file-formats'
import { decodeText, readWhole, type SourceFile } from '../source-file'
import { checkCornerCount, checkFootprintCount, MAX_FOOTPRINT_BYTES, MAX_KML_BYTES } from './limits'
import { osmXmlFeatures } from './osm'
import { standingShapes } from './osm-tags'

/** The shapes of one or more files, in longitude and latitude where their coordinate system is known. */
export interface Footprints extends GeoJsonPolygons {
  name: string
}

async function parse(file: SourceFile, all: readonly SourceFile[]): Promise<GeoJsonPolygons> {
  const { name } = file
  const text = async (mostBytes = MAX_FOOTPRINT_BYTES): Promise<string> => decodeText(await readWhole(file, mostBytes))
  const format = await formatOf(file)
  if (format === 'json') return parseGeoJsonPolygons(await text(), name)
  if (format === 'osm') return polygonsOf(osmXmlFeatures(await text(), name), name)
  if (format === 'shp') return (await import('./shapefile')).parseShapefile(file, all)
  if (format === 'kml') return (await import('./kml')).parseKml(await text(MAX_KML_BYTES), name)
  throw unfit(file)
}

const unfit = ({ name }: SourceFile): InputError =>
  new InputError(`${name} is not a file of buildings. Give GeoJSON, a Shapefile, KML, or OpenStreetMap's XML or JSON.`)

async function inDegrees(file: GeoJsonPolygons, name: string, keepGrid: boolean): Promise<GeoJsonPolygons> {
  if (file.crs === null) return file
  // A local survey takes the numbers as they are, so it has no need to understand the system.
  const named = await resolveFileCrs(file.crs, name).catch((error: unknown) =>
    keepGrid ? null : Promise.reject(error),
  )
  if (!named || (keepGrid && !named.geographic)) return file
  const [firstX, firstY] = file.polygons[0].rings[0]
  const crs = crsAt(named, firstX, firstY)
  const projection = createProjection(crs.definition)
  const convert = (ring: number[]): number[] =>
    ring.flatMap((x, i) => {
      if (i % 2 === 1) return []
      const { latDeg, lonDeg } = projection.toLatLon(x, ring[i + 1])
      if (Math.abs(latDeg) <= 90 && Math.abs(lonDeg) <= 180) return [lonDeg, latDeg]
      throw new InputError(
        `${name} has a corner at ${x}, ${ring[i + 1]}, outside its own coordinate system. Export it again.`,
      )
    })
  const inFeet = !crs.geographic && crs.unitM !== 1
  const advice = `${name} is on a grid in feet, but plain heights were taken as metres. If they are feet, name their field height_ft.`
  return {
    ...file,
    polygons: file.polygons.map((polygon) => ({ ...polygon, rings: polygon.rings.map(convert) })),
    crs: null,
    warnings: [...file.warnings, ...shiftWarnings(crs, name), ...(inFeet ? [advice] : [])],
  }
}

/** Reads files of buildings as one. With `keepGrid`, which suits a survey in local metres, a grid's x and y stay as they are. */
export async function readFootprints(files: readonly SourceFile[], keepGrid = false): Promise<Footprints> {
  const layers = files.filter(({ name }) => !isSidecar(name))
  if (layers.length === 0) throw unfit(files[0])
  const name = layersName(layers)
  const read: GeoJsonPolygons[] = []
  let [count, corners] = [0, 0]
  for (const layer of layers) {
    const shapes = standingShapes(await parse(layer, files), layer.name)
    if (shapes.polygons.length === 0)
      throw new InputError(`${layer.name} holds no footprint of a building. Give polygons that have an area.`)
    for (const { rings } of shapes.polygons) for (const ring of rings) corners += ring.length / 2
    checkFootprintCount((count += shapes.polygons.length), name)
    checkCornerCount(corners, name)
    read.push(await inDegrees(shapes, layer.name, keepGrid))
  }
  if (new Set(read.map(looksLikeDegrees)).size > 1)
    throw new InputError(
      `Of ${name}, only some say where on Earth they lie. Give each its .prj, or export all as WGS 84.`,
    )
  return {
    name,
    polygons: read.flatMap(({ polygons }) => polygons),
    skipped: read.reduce((sum, { skipped }) => sum + skipped, 0),
    crs: read[0].crs,
    warnings: read.flatMap(({ warnings }) => warnings),
  }
}
