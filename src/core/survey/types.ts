import type { Frame, Links } from '../world/types'
import type { Network } from '../radio/sites'
import type { RadioSetup } from '../radio/types'

/** Measurements, one entry per link, in flat arrays that threads share. */
export interface Survey extends Links {
  frame: Frame
  radio: RadioSetup
  /** Values per link in `powerDbm`: the antenna's beams, or 1. One value with an antenna is the best beam's power. */
  beamCount: number
  /**
   * Received power, `count × beamCount`. NaN where a beam wasn't reported; a link that is all NaN heard nothing.
   * A file's gain or path loss is held as transmit power plus gain.
   */
  powerDbm: Float32Array
  /** Set where the files held gain or path loss, so that it is the gain that stays true if the transmit power is wrong. */
  fromGain?: boolean
  /** Milliseconds since 1970, UTC. */
  timeMs: Float64Array | null
  /** 1 LOS, 0 NLOS, −1 not given. Only ever used for scoring. */
  losTruth: Int8Array | null
  /** The sites, where more is known of them than the links show. Read them through `networkOf`. */
  network?: Network
}

/** Rows left out for one reason. */
export interface DroppedRows {
  reason: string
  count: number
  /** The first few, with 1-based line numbers. */
  examples: { file: string; row: number }[]
}

/** Where every row of the files went. */
export interface ImportAccount {
  files: string[]
  rowsRead: number
  rowsKept: number
  links: number
  dropped: DroppedRows[]
  warnings: string[]
  /** Where the files had heights above sea level or take-off: whether terrain gave the ground, or it was taken as flat. */
  ground?: 'terrain' | 'flat'
}
