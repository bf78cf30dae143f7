export interface NamedBytes {
  name: string
  bytes: Uint8Array
}

/** An image that a page can show, and where it lies. */
export interface PlacedImage {
  mediaType: 'image/png' | 'image/jpeg' | 'image/webp'
  /** The encoded image file. */
  bytes: Uint8Array
  /** Three of the image's outer corners as x, y; they allow a rotated image. */
  corners: { topLeft: [number, number]; topRight: [number, number]; bottomLeft: [number, number] }
}

/** An image in the coordinates of its file. */
export interface Picture extends PlacedImage {
  /** An EPSG code or WKT. Null if the file names none. */
  crs: string | null
}

/** The most that is decoded: 400 MB as RGBA. */
export const MAX_PIXELS = 100_000_000

/** x = a·column + b·row + x0 and y = d·column + e·row + y0, from the outer corner of the first pixel. */
export type Affine = Record<'a' | 'b' | 'd' | 'e' | 'x0' | 'y0', number>

export const cornersOf = ({ a, b, d, e, x0, y0 }: Affine, width: number, height: number): Picture['corners'] => ({
  topLeft: [x0, y0],
  topRight: [x0 + a * width, y0 + d * width],
  bottomLeft: [x0 + b * height, y0 + e * height],
})

/** For a transform that starts from the centre of the first pixel. */
export const fromPixelCentre = (affine: Affine): Affine => ({
  ...affine,
  x0: affine.x0 - (affine.a + affine.b) / 2,
  y0: affine.y0 - (affine.d + affine.e) / 2,
})
