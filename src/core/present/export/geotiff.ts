import { captionOf } from '../../plan/maps/layers'
import { northOf } from './layout'
import { NO_DATA, rowsFromNorth, type Raster } from './raster'
import { escapeXml, utf8 } from './text'

// Written here because the geotiff package's writer holds no metadata past a 1,000-byte header, and gives a raster
// with no CRS a false one. Tags are those of TIFF 6.0 and OGC GeoTIFF 1.1.

type TagValues = Uint8Array | Uint16Array | Uint32Array | Float64Array

/** TIFF's ASCII, SHORT, LONG and DOUBLE, by the bytes in a value. */
const FIELD_TYPES: Record<number, number> = { 1: 2, 2: 3, 4: 4, 8: 12 }
const HEADER_BYTES = 8
const ENTRY_BYTES = 12

const bytesOf = (values: TagValues | Float32Array): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset, values.byteLength)

const ascii = (text: string): Uint8Array => utf8(`${text}\0`)

function geoKeys(epsg: number): Uint16Array {
  const keys = [
    [1024, 0, 1, 1], // GTModelType: projected
    [1025, 0, 1, 1], // GTRasterType: a pixel is an area
    [3072, 0, 1, epsg], // ProjectedCRS
  ]
  return Uint16Array.of(1, 1, 0, keys.length, ...keys.flat())
}

function gdalMetadata({ notes, bands }: Raster): string {
  // GDAL unescapes these values twice.
  const item = (attributes: string, value: string): string =>
    `<Item ${attributes}>${escapeXml(escapeXml(value))}</Item>`
  const items = [
    ...Object.entries(notes).map(([key, value]) => item(`name="${key}"`, value)),
    ...bands.flatMap(({ name, quantity }, band) => [
      item(`name="DESCRIPTION" sample="${band}" role="description"`, name),
      item(`name="QUANTITY" sample="${band}"`, captionOf(quantity)),
      ...(quantity.unit ? [item(`name="UNITTYPE" sample="${band}" role="unittype"`, quantity.unit)] : []),
    ]),
  ]
  return `<GDALMetadata>${items.join('')}</GDALMetadata>`
}

/** In rising order of tag, as TIFF requires. The pixels follow the header, one strip per row and band after band. */
function tagsOf(raster: Raster): [number, TagValues | null][] {
  const { layout, bands } = raster
  const rowBytes = 4 * layout.columns
  const strips = layout.rows * bands.length
  const perBand = (value: number): Uint16Array => new Uint16Array(bands.length).fill(value)
  return [
    [256, Uint32Array.of(layout.columns)],
    [257, Uint32Array.of(layout.rows)],
    [258, perBand(32)], // BitsPerSample
    [259, Uint16Array.of(1)], // Compression: none
    [262, Uint16Array.of(1)], // PhotometricInterpretation: black is zero
    [273, Uint32Array.from({ length: strips }, (_, strip) => HEADER_BYTES + strip * rowBytes)], // StripOffsets
    [277, Uint16Array.of(bands.length)], // SamplesPerPixel
    [278, Uint32Array.of(1)], // RowsPerStrip
    [279, new Uint32Array(strips).fill(rowBytes)], // StripByteCounts
    [284, Uint16Array.of(bands.length > 1 ? 2 : 1)], // PlanarConfiguration
    [305, ascii('Beamscape')], // Software
    [338, bands.length > 1 ? new Uint16Array(bands.length - 1) : null], // ExtraSamples
    [339, perBand(3)], // SampleFormat: float
    [33550, Float64Array.of(layout.pixelWidth, layout.pixelHeight, 0)], // ModelPixelScale
    [33922, Float64Array.of(0, 0, 0, layout.west, northOf(layout), 0)], // ModelTiepoint
    [34735, layout.crs.epsg === null ? null : geoKeys(layout.crs.epsg)], // GeoKeyDirectory
    [42112, ascii(gdalMetadata(raster))],
    [42113, ascii(String(NO_DATA))],
  ]
}

/** A little-endian Float32 GeoTIFF. In local metres it has coordinates but no CRS. */
export function writeGeoTiff(raster: Raster): Uint8Array {
  const tags = tagsOf(raster).flatMap(([tag, values]) => (values ? [{ tag, values }] : []))
  const directoryAt = HEADER_BYTES + 4 * raster.layout.count * raster.bands.length
  let spillAt = directoryAt + 2 + ENTRY_BYTES * tags.length + 4
  const bytes = new Uint8Array(tags.reduce((size, { values }) => size + values.byteLength + 1, spillAt))
  const view = new DataView(bytes.buffer)
  bytes.set([0x49, 0x49, 42, 0])
  view.setUint32(4, directoryAt, true)

  let rowAt = HEADER_BYTES
  for (const { values } of raster.bands) {
    for (const row of rowsFromNorth(raster.layout, values)) {
      bytes.set(bytesOf(row), rowAt)
      rowAt += row.byteLength
    }
  }

  view.setUint16(directoryAt, tags.length, true)
  tags.forEach(({ tag, values }, i) => {
    const at = directoryAt + 2 + ENTRY_BYTES * i
    view.setUint16(at, tag, true)
    view.setUint16(at + 2, FIELD_TYPES[values.BYTES_PER_ELEMENT], true)
    view.setUint32(at + 4, values.length, true)
    if (values.byteLength <= 4) return bytes.set(bytesOf(values), at + 8)
    view.setUint32(at + 8, spillAt, true)
    bytes.set(bytesOf(values), spillAt)
    spillAt += values.byteLength + (values.byteLength % 2)
  })
  return bytes.subarray(0, spillAt)
}
