import { applyAffine, type Affine } from '../../world/raster/affine'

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

export const cornersOf = (affine: Affine, width: number, height: number): Picture['corners'] => ({
  topLeft: applyAffine(affine, 0, 0),
  topRight: applyAffine(affine, width, 0),
  bottomLeft: applyAffine(affine, 0, height),
})
