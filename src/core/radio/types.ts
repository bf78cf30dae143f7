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

export interface RadioSetup {
  /** Per resource element, before beam gain. Null if unknown: 0 dBm is used, and gain is off by a constant. */
  txPowerDbm: number | null
  /** Null if the powers include no beam gain. */
  antenna: Antenna | null
  /** The weakest power the receiver reports. */
  sensitivityDbm: number | null
  /** Only the Fresnel zone uses it. */
  frequencyGhz: number | null
}

/** Paper eq. (5). */
export interface PathLossLaw {
  alpha: number
  betaDb: number
  sigmaDb: number
}
