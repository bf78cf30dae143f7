/** How an array is held. The link's yaw turns either kind clockwise, seen from above. */
export type Mounting = { kind: 'down' } | { kind: 'tilted'; azimuthDeg: number; downtiltDeg: number }

/** One beam of a codebook, at yaw 0. Azimuth is clockwise from north; elevation is above the horizon. */
export interface CodebookBeam {
  azimuthDeg: number
  elevationDeg: number
  /** Full widths at half power. */
  azimuthWidthDeg: number
  elevationWidthDeg: number
  peakGainDb: number
}

export type Antenna =
  /** Half-wavelength spacing and orthogonal DFT beams; beam `columns · iy + ix`. */
  | { kind: 'array'; columns: number; rows: number; mounting: Mounting; element: 'isotropic' | 'tr38901' }
  | { kind: 'codebook'; beams: CodebookBeam[] }
  /** Beams that nobody described, and that are too few or too many for the default array. `auto` learns them. */
  | { kind: 'unknown'; beamCount: number }

/** Directions in the platform's frame. Node `row · columns + column` is that many steps from the first. */
export interface DirectionGrid {
  firstAzimuthDeg: number
  firstElevationDeg: number
  stepDeg: number
  columns: number
  rows: number
}

/** Beam patterns as a survey showed them. Only the beams' shares are known, so their gains sum to their count. */
export interface LearnedBeams {
  beamCount: number
  /** What a beam reads with no signal. Null where the survey shows none. */
  noiseFloorDbm: number | null
  grid: DirectionGrid
  /** Every beam's amplitude at each node in turn, to any scale. */
  amplitudes: Uint16Array
  /** 1 for a node among the directions of clear links. The others repeat the nearest of those. */
  measured: Uint8Array
}

export interface RadioSetup {
  /** Per resource element, before beam gain. Null if unknown: 0 dBm is used, and gain is off by a constant. */
  txPowerDbm: number | null
  /** Null if the powers include no beam gain. */
  antenna: Antenna | null
  /** Takes the place of `antenna` in a model that learned its beams. */
  learned?: LearnedBeams
  /** The weakest power the receiver reports. */
  sensitivityDbm: number | null
  /** The carrier, where it is known. */
  frequencyGhz: number | null
}

/** Paper eq. (5). */
export interface PathLossLaw {
  alpha: number
  betaDb: number
  sigmaDb: number
}
