import { rounded } from './csv'
import { auxiliaryXml, NO_DATA, rowsFromNorth, type Raster } from './raster'
import { utf8 } from './text'
import type { ExportedFile } from './types'

/** A WGS 84 UTM zone in ESRI's dialect of WKT. */
function utmWkt(epsg: number): string {
  const [zone, south] = [epsg % 100, epsg > 32700]
  return (
    `PROJCS["WGS_1984_UTM_Zone_${zone}${south ? 'S' : 'N'}",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",` +
    'SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],' +
    'PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],' +
    `PARAMETER["False_Northing",${south ? 10_000_000 : 0}.0],PARAMETER["Central_Meridian",${6 * zone - 183}.0],` +
    'PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]'
  )
}

function* gridText({ layout, bands }: Raster): Generator<string> {
  const { columns, rows, west, south, pixelWidth } = layout
  yield `ncols ${columns}\nnrows ${rows}\nxllcorner ${west}\nyllcorner ${south}\n`
  yield `cellsize ${pixelWidth}\nNODATA_value ${NO_DATA}\n`
  for (const row of rowsFromNorth(layout, bands[0].values)) {
    yield `${Array.from(row, (value) => rounded(value, 4)).join(' ')}\n`
  }
}

/** An ESRI ASCII grid, in UTM or local metres. */
export function writeAsciiGrid(raster: Raster): ExportedFile[] {
  const { epsg } = raster.layout.crs
  return [
    { suffix: '.asc', bytes: utf8(gridText(raster)) },
    // The .prj is written even when empty, so that one left by an earlier export can't lend this a false CRS.
    { suffix: '.prj', bytes: utf8(epsg === null ? '' : utmWkt(epsg)) },
    { suffix: '.asc.aux.xml', bytes: utf8(auxiliaryXml(raster)) },
  ]
}
