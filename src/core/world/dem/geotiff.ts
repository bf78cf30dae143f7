import type { GeoTIFFImage } from 'geotiff'
import { InputError } from '../../common/errors'
import { FOOT_M } from '../../common/math'
import { crsOfAuxXml, parseWorldFile, type Affine } from '../raster/affine'
import { checkDecodable, openTiff, placeOfTiff, readingTiff } from '../raster/tiff'
import { sidecarText, type SourceFile } from '../source-file'
import { BAND_PIXELS, groundOrNaN, type Dem, type DemLevel } from './dem'
import { heightUnitOf, unitMOf, US_FOOT_M } from './height-unit'

/** Metres per unit, by the EPSG code of a unit, or of a vertical system that is in feet. */
const UNIT_M: Record<number, number> = {
  ...{ 9001: 1, 9002: FOOT_M, 9003: US_FOOT_M },
  ...{ 5702: US_FOOT_M, 5754: FOOT_M, 6360: US_FOOT_M, 8050: FOOT_M, 8052: US_FOOT_M, 8228: FOOT_M },
  ...{ 3855: 1, 5703: 1, 5773: 1 },
}

const LERC = 34887

/** A stored value times `scaleM` plus `offsetM` is a height. */
interface Encoding {
  scaleM: number
  offsetM: number
  noData: number | null
}

function levelOf(image: GeoTIFFImage, affine: Affine, { scaleM, offsetM, noData }: Encoding, name: string): DemLevel {
  const [blockColumns, blockRows] = [image.getTileWidth(), image.getTileHeight()]
  const span = (from: number, to: number, block: number): number =>
    block * (Math.ceil(to / block) - Math.floor(from / block))
  const samples = image.getSamplesPerPixel() === 2 && image.fileDirectory.getValue('ExtraSamples')?.[0] ? [0, 1] : [0]
  const isSingle = image.getSampleFormat() === 3 && image.getBitsPerSample() === 32
  // LERC keeps NaN in a mask, which geotiff drops, leaving exactly 0.
  const isMasked = Number.isNaN(noData) && image.fileDirectory.getValue('Compression') === LERC
  const blank = isMasked ? 0 : isSingle && noData !== null ? Math.fround(noData) : noData
  // geotiff fills a tile that the file leaves out with this value, but with 0 for NaN.
  image.getGDALNoData = () => (Number.isNaN(noData) ? -Infinity : noData)
  return {
    columns: image.getWidth(),
    rows: image.getHeight(),
    affine,
    cost: ({ left, top, right, bottom }) => span(left, right, blockColumns) * span(top, bottom, blockRows),
    async *read({ left, top, right, bottom }) {
      const bandRows = blockRows * Math.ceil(BAND_PIXELS / blockRows / span(left, right, blockColumns))
      for (let from = top - (top % blockRows); from < bottom; from += bandRows) {
        const window = [left, Math.max(from, top), right, Math.min(from + bandRows, bottom)]
        const [values, alpha] = await readingTiff(name, () => image.readRasters({ window, samples }))
        const heightM = new Float32Array(values.length)
        for (let i = 0; i < values.length; i++)
          heightM[i] = values[i] === blank || alpha?.[i] === 0 ? NaN : groundOrNaN(values[i] * scaleM + offsetM)
        yield heightM
      }
    },
  }
}

export const openGeoTiffDem = (file: SourceFile, all: readonly SourceFile[]): Promise<Dem> =>
  readingTiff(file.name, async () => {
    const { name } = file
    const images = await openTiff(file)
    const [full] = images
    if (full.getSamplesPerPixel() > 2 || full.fileDirectory.hasTag('ColorMap')) {
      throw new InputError(`${name} holds colours, not heights. Terrain is one band of heights above sea level.`)
    }
    for (const image of images) checkDecodable(image, name)
    const place = await placeOfTiff(full)
    const world = place.affine ? null : await sidecarText(file, all, '.tfw', '.tifw', '.wld')
    const affine = world === null ? place.affine : parseWorldFile(world, `The world file of ${name}`)
    if (!affine) throw new InputError(`${name} has no location. Give it together with its world file (.tfw).`)
    const crs =
      place.crs ??
      (await sidecarText(file, all, '.prj')) ??
      crsOfAuxXml((await sidecarText(file, all, '.aux.xml')) ?? '')

    const band = (await full.getGDALMetadata(0)) ?? {}
    const keys = full.getGeoKeys()
    const statedM =
      unitMOf(String(band.UNITTYPE ?? '')) ?? UNIT_M[keys?.VerticalUnitsGeoKey] ?? UNIT_M[keys?.VerticalCSTypeGeoKey]
    const { unitM, warnings } = await heightUnitOf(name, crs, statedM ?? null)
    const encoding = {
      scaleM: unitM * Number(band.SCALE ?? 1),
      offsetM: unitM * Number(band.OFFSET ?? 0),
      noData: full.getGDALNoData(),
    }
    const levels = images.map((image) => {
      const [across, down] = [full.getWidth() / image.getWidth(), full.getHeight() / image.getHeight()]
      const { a, b, d, e } = affine
      return levelOf(image, { ...affine, a: a * across, d: d * across, b: b * down, e: e * down }, encoding, name)
    })
    return { name, crs, levels, warnings }
  })
