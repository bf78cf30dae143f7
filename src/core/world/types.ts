/** A position in a frame's metres: x east, y north, z above ground. */
export interface Point3 {
  x: number
  y: number
  z: number
}

export interface LatLon {
  latDeg: number
  lonDeg: number
}

/** A rectangle on the ground, in a frame's metres. */
export interface Bounds {
  minX: number
  minY: number
  maxX: number
  maxY: number
}

/**
 * How a survey's own coordinates relate to the metres all the maths runs in.
 * `local` metres are used as they are. The other kinds use a plane that touches the ellipsoid at `origin`,
 * so y is true north and a metre is a metre, whatever the file's CRS.
 */
export type Frame =
  | { kind: 'local' }
  | { kind: 'geographic'; origin: LatLon }
  /** `definition` is the PROJ string of `crs`, kept so that the EPSG table loads only at import. */
  | { kind: 'projected'; origin: LatLon; crs: string; definition?: string }

/** Square ground cells. Cell `row · columns + column` has its south-west corner at (minX, minY) + (column, row) · cellM. */
export interface GroundGrid {
  minX: number
  minY: number
  cellM: number
  columns: number
  rows: number
}

/** The ground's height above sea level at the centre of each cell, in a frame's metres. It has no holes. */
export interface Terrain {
  grid: GroundGrid
  heightM: Float32Array
}

/** A flat-roofed prism in a frame's metres. */
export interface Building {
  /** The outline, then any holes, each as x0, y0, x1, y1 … without the first corner repeated. */
  rings: number[][]
  /** Null where the source gives a footprint only. */
  heightM: number | null
}

/** Pairs of positions in a frame's metres. `tx` and `rx` hold x, y, z for each link in turn. */
export interface Links {
  count: number
  /** The beamforming end. */
  tx: Float64Array
  rx: Float64Array
  /** The array's heading, clockwise from north. Null means 0 throughout. */
  yawDeg: Float32Array | null
  /** Nose up is positive, after the yaw. Absent means level. */
  pitchDeg?: Float32Array
  /** Right side down is positive, after the pitch. Absent means level. */
  rollDeg?: Float32Array
  txIds: DeviceIds | null
  rxIds: DeviceIds | null
}

/** A name for each link's end: `names[index[link]]`, or none where the index is −1. */
export interface DeviceIds {
  names: string[]
  index: Int32Array
}

/** A piece of the world: what a survey or a model covers, or else terrain or buildings by themselves. */
export interface Ground {
  frame: Frame
  bounds: Bounds
}

/** Ground with what is known to be on it. */
export interface KnownGround extends Ground {
  buildings: Building[] | null
  terrain: Terrain | null
}

/** Terrain as it was read from files. `bounds` is the ground that it was read for; its grid may reach beyond that. */
export interface PlacedTerrain extends Ground {
  terrain: Terrain
  /** The names of the files that gave heights. */
  files: string[]
  /** The finest of their pixels. */
  sourceCellM: number
  warnings: string[]
}
