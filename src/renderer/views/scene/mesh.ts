import type { Rgb } from '../../../core/present/export/palette'

/** Triangles or lines, in metres east, north and up from the scene's south-west corner: Float32 can't hold UTM values. */
export interface Mesh {
  positions: Float32Array
  indices: Uint32Array
  /** The indices pair up into lines. */
  lines?: boolean
  /** What is behind it shows through, by its colours' or its picture's alpha. */
  sheer?: boolean
  /** RGBA from 0 to 1 per vertex, with the light already in them. */
  colours: Float32Array | null
  /** `uv` is each vertex's place in it.  */
  picture: { canvas: HTMLCanvasElement; uv: Float32Array } | null
}

type Corner = [x: number, y: number, z: number]

/** A picture on a sheet of quads. `cornerAt` takes shares of its width and height, from the bottom left. */
export function pictureMesh(
  cornerAt: (u: number, v: number) => Corner,
  [across, up]: [number, number],
  canvas: HTMLCanvasElement,
): Mesh {
  const shares = Array.from({ length: (across + 1) * (up + 1) }, (_, i) => [
    (i % (across + 1)) / across,
    Math.floor(i / (across + 1)) / up,
  ])
  const quads = Array.from({ length: across * up }, (_, quad) => quad + Math.floor(quad / across))
  return {
    positions: Float32Array.from(shares.flatMap(([u, v]) => cornerAt(u, v))),
    indices: Uint32Array.from(quads.flatMap((i) => [i, i + 1, i + across + 2, i, i + across + 2, i + across + 1])),
    colours: null,
    picture: { canvas, uv: Float32Array.from(shares.flat()) },
  }
}

/** `ends` pair up into lines. */
export function linesMesh(ends: number[][], colour: Rgb): Mesh {
  const rgba = [...colour.map((part) => part / 255), 1]
  const [positions, colours] = [Float32Array.from(ends.flat()), Float32Array.from(ends.flatMap(() => rgba))]
  return { positions, colours, indices: Uint32Array.from(ends.keys()), lines: true, picture: null }
}

/** Towards the light, on the ground. It comes from the south-west, so the two walls seen at first differ. */
const LIGHT = { x: -0.55, y: -0.835 }
/** Walls darken towards the street, as if it hid part of the sky. */
const SHADE_AT_GROUND = 0.72

/**
 * Collects flat-roofed solids. Lighting them here, once, leaves the GPU only colours to fill in,
 * which keeps the view smooth under software rendering.
 */
export class SolidBuilder {
  private readonly positions: number[] = []
  private readonly colours: number[] = []
  private readonly indices: number[] = []

  /** `fullLightM` is the height at which a wall gets all its light. */
  constructor(
    private readonly fullLightM: number,
    private readonly opacity = 1,
  ) {}

  /** `outline` holds x, y of each corner; `triangles` index the corners. */
  roof(outline: number[], triangles: number[], z: number, colour: Rgb): void {
    const first = this.positions.length / 3
    // Low roofs are a little darker, which tells them from the tall ones behind.
    const light = 0.87 + 0.13 * Math.min(1, z / this.fullLightM)
    for (let i = 0; i < outline.length; i += 2) this.vertex(outline[i], outline[i + 1], z, colour, light)
    for (const corner of triangles) this.indices.push(first + corner)
  }

  /** A wall along x0, y0, x1, y1 with the outside on its right. Its top slopes to `endZ`. */
  wall([x0, y0, x1, y1]: number[], lowZ: number, highZ: number, colour: Rgb, endZ = highZ): void {
    const facing = ((y1 - y0) * LIGHT.x - (x1 - x0) * LIGHT.y) / (Math.hypot(x1 - x0, y1 - y0) || 1)
    const lightAt = (z: number): number =>
      (0.7 + 0.15 * facing) * (SHADE_AT_GROUND + (1 - SHADE_AT_GROUND) * Math.min(1, z / this.fullLightM))
    const first = this.positions.length / 3
    this.vertex(x0, y0, lowZ, colour, lightAt(lowZ))
    this.vertex(x1, y1, lowZ, colour, lightAt(lowZ))
    this.vertex(x1, y1, endZ, colour, lightAt(endZ))
    this.vertex(x0, y0, highZ, colour, lightAt(highZ))
    this.indices.push(first, first + 1, first + 2, first, first + 2, first + 3)
  }

  build(): Mesh {
    const [positions, colours] = [Float32Array.from(this.positions), Float32Array.from(this.colours)]
    return { positions, colours, indices: Uint32Array.from(this.indices), sheer: this.opacity < 1, picture: null }
  }

  private vertex(x: number, y: number, z: number, [red, green, blue]: Rgb, light: number): void {
    this.positions.push(x, y, z)
    this.colours.push((red * light) / 255, (green * light) / 255, (blue * light) / 255, this.opacity)
  }
}
