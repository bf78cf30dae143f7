import { InputError } from '../../common/errors'

/** x = a·column + b·row + x0 and y = d·column + e·row + y0, from the outer corner of the first pixel. */
export type Affine = Record<'a' | 'b' | 'd' | 'e' | 'x0' | 'y0', number>

export const applyAffine = ({ a, b, d, e, x0, y0 }: Affine, column: number, row: number): [number, number] => [
  x0 + a * column + b * row,
  y0 + d * column + e * row,
]

export function invertAffine({ a, b, d, e, x0, y0 }: Affine): Affine {
  const det = a * e - b * d
  return { a: e / det, b: -b / det, d: -d / det, e: a / det, x0: (b * y0 - e * x0) / det, y0: (d * x0 - a * y0) / det }
}

/** For a transform that starts from the centre of the first pixel. */
export const fromPixelCentre = (affine: Affine): Affine => ({
  ...affine,
  x0: affine.x0 - (affine.a + affine.b) / 2,
  y0: affine.y0 - (affine.d + affine.e) / 2,
})

export function parseWorldFile(text: string, fileName: string): Affine {
  const values = text.replaceAll(',', '.').split(/\s+/).map(Number)
  const [a, d, b, e, x0, y0] = values
  if (values.length !== 6 || !values.every(Number.isFinite) || a * e === b * d) {
    throw new InputError(`${fileName} is not a world file: it needs six numbers, with a pixel size that is not 0.`)
  }
  return fromPixelCentre({ a, b, d, e, x0, y0 })
}

/** The coordinate system in the .aux.xml that GDAL and QGIS write. */
export const crsOfAuxXml = (xml: string): string | null =>
  /<SRS[^>]*>([^<]+)</.exec(xml)?.[1].replaceAll('&quot;', '"') ?? null
