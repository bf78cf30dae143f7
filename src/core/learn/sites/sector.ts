import { z } from 'zod'
import { clamp, RAD_PER_DEG } from '../../common/math'
import { cholesky, solveUpper } from '../../common/regress/cholesky'
import { aroundCircle } from '../../radio/pattern'
import type { Point3 } from '../../world/types'
import type { Patches } from './patches'

/** A sector's pattern as its readings show it, against a usual site. It holds whatever else depends on direction alone. */
export const learnedSectorSchema = z.object({
  /** Once round the compass from north, in even steps. */
  azimuthDb: z.array(z.number()).min(1),
  /** Straight down, where `elevationDb` is empty. */
  underDb: z.number(),
  /** How many times `overheadDb` the level falls under the main beam. */
  overhead: z.number().default(0),
  /** What is added toward east and toward north, as far as `steepShare` says. */
  steepDb: z.tuple([z.number(), z.number()]).default([0, 0]),
  /** At each of `ELEVATIONS_DEG`. Empty unless the readings were taken at many heights. */
  elevationDb: z.array(z.number()),
})
export type LearnedSector = z.infer<typeof learnedSectorSchema>

/** Close near the horizon, where a mast's main lobe ends. */
const ELEVATIONS_DEG = [-30, -15, -8, -3, 0, 3, 6, 10, 15, 22, 32, 45, 65]
const AZIMUTH_STEPS = 72

/** The priors, as a mean and a standard deviation. The pattern's are those of its harmonics, in dB. */
const SHADOWING_DB = 7
const SHADOWING_WEIGHT = 6
const ALPHA = { ground: { mean: 3.2, sd: 0.6 }, air: { mean: 2.2, sd: 0.6 } }
const LOBE = { mean: 0.6, sd: 0.3 }
const OVERHEAD = { mean: 1.5, sd: 0.5 }
const STEEP = { mean: 0, sd: 8 }
const HARMONIC_SD_DB = { free: [6, 2.5, 1], aimed: [3, 2, 1] }
const ELEVATION_STEP_SD_DB = 3

/** TR 38.901 Table 7.3-1, levelling off sooner: in a street, scatter fills the back of a sector. */
const lobeDb = (offAxisDeg: number): number => -Math.min(12 * (offAxisDeg / 65) ** 2, 25)

/** A cosecant-squared pattern: the main beam passes over the nearest streets, and the roof's edge hides them. */
const overheadDb = (sinElevation: number): number => -10 * Math.log10(1 + (3 * sinElevation) ** 2)

/** Slopes of a path: a shallower one runs through the clutter, and a steeper one has hardly any azimuth. */
const SLOPES = { clutter: 0.15, nadir: 3 }

/**
 * Far off, scatter fills the back of a sector. A steep path is direct, and shows the antenna's whole front-to-back ratio
 * and the shadow of its own roof. This is how far a path is of that kind, from 0 to 1.
 */
function steepShare(levelM: number, dz: number): number {
  const overClutter = (dz * dz) / (dz * dz + (SLOPES.clutter * levelM) ** 2)
  return (overClutter * levelM) / Math.hypot(levelM, dz / SLOPES.nadir)
}

/** How far an elevation has come along one step of the table, from 0 to 1. */
const alongStep = (step: number, elevationDeg: number): number =>
  clamp((elevationDeg - ELEVATIONS_DEG[step]) / (ELEVATIONS_DEG[step + 1] - ELEVATIONS_DEG[step]), 0, 1)

export function sectorGainDb(
  { azimuthDb, underDb, overhead, steepDb, elevationDb }: LearnedSector,
  azimuthDeg: number,
  elevationDeg: number,
): number {
  const levelDb = aroundCircle(azimuthDb, azimuthDeg)
  // As in the regression, azimuth counts for less and less under the mast.
  const rad = elevationDeg * RAD_PER_DEG
  if (elevationDb.length === 0) {
    const [cos, sin] = [Math.cos(rad), Math.sin(rad)]
    const aheadDb = steepDb[0] * Math.sin(azimuthDeg * RAD_PER_DEG) + steepDb[1] * Math.cos(azimuthDeg * RAD_PER_DEG)
    return underDb + cos * (levelDb - underDb) + overhead * overheadDb(sin) + aheadDb * steepShare(cos, sin)
  }
  let gainDb = levelDb + elevationDb[0]
  for (let step = 0; step + 1 < elevationDb.length; step++)
    gainDb += alongStep(step, elevationDeg) * (elevationDb[step + 1] - elevationDb[step])
  return gainDb
}

export interface SectorShape {
  /** The stated azimuth, about which the usual lobe is expected. */
  azimuthDeg: number | null
  /** From the air, paths are mostly clear, and the pattern over elevation can be told from range. */
  airborne: boolean
  /** Whether the site's position was given, so that it is known which readings were taken under it. */
  isPlaced?: boolean
  /** A stated pattern's gain toward east, north and up, which takes the place of a learned one. */
  statedDb?: (dx: number, dy: number, dz: number) => number
}

/**
 * Bayesian regression of a site's powers on range and direction, under correlated shadowing:
 * P = β − α·10·log10(range) + lobe + harmonics of azimuth + steps of elevation, or what steep paths add. It is
 * linear once the site's position is fixed, so the evidence for a position has a closed form.
 */
export class SectorRegression {
  private readonly priors: { mean: number; sd: number }[]
  /** A row for each patch: the regressors, then the power. */
  private readonly table: Float64Array
  private readonly gram: Float64Array
  private readonly harmonics: number
  private readonly hasElevation: boolean
  private readonly hasOverhead: boolean

  constructor(
    private readonly patches: Patches,
    private readonly shape: SectorShape,
  ) {
    const harmonicsDb = shape.statedDb ? [2] : HARMONIC_SD_DB[shape.azimuthDeg === null ? 'free' : 'aimed']
    this.hasElevation = shape.airborne && !shape.statedDb
    this.hasOverhead = !shape.airborne && !!shape.isPlaced
    this.harmonics = harmonicsDb.length
    this.priors = [
      { mean: 0, sd: 300 },
      shape.airborne ? ALPHA.air : ALPHA.ground,
      LOBE,
      ...harmonicsDb.flatMap((sd) => [sd, sd]).map((sd) => ({ mean: 0, sd })),
      ...(this.hasElevation ? ELEVATIONS_DEG.slice(1) : []).map(() => ({ mean: 0, sd: ELEVATION_STEP_SD_DB })),
      ...(this.hasOverhead ? [OVERHEAD, STEEP, STEEP] : []),
    ]
    this.table = new Float64Array(patches.count * (this.priors.length + 1))
    this.gram = new Float64Array((this.priors.length + 1) ** 2)
  }

  private writeRegressors(dx: number, dy: number, dz: number, out: Float64Array, at: number): void {
    const { azimuthDeg, statedDb } = this.shape
    const elevation = this.hasElevation
    const levelM = Math.sqrt(dx * dx + dy * dy) + 1e-9
    const [east, north] = [dx / levelM, dy / levelM]
    // Under a mast, every sector is alike.
    const reach = levelM / Math.sqrt(levelM * levelM + (elevation ? 0 : dz * dz))
    out[at++] = 1
    out[at++] = -5 * Math.log10(Math.max(1, levelM * levelM + dz * dz))
    if (statedDb) out[at++] = statedDb(dx, dy, dz)
    else if (azimuthDeg === null) out[at++] = 0
    else {
      const ahead = east * Math.sin(azimuthDeg * RAD_PER_DEG) + north * Math.cos(azimuthDeg * RAD_PER_DEG)
      out[at++] = lobeDb(Math.acos(clamp(ahead * reach, -1, 1)) / RAD_PER_DEG)
    }
    for (let k = 0, sin = east, cos = north; k < this.harmonics; k++) {
      out[at++] = sin * reach
      out[at++] = cos * reach
      ;[sin, cos] = [sin * north + cos * east, cos * north - sin * east]
    }
    const elevationDeg = elevation ? Math.atan2(dz, levelM) / RAD_PER_DEG : 0
    for (let step = 0; elevation && step + 1 < ELEVATIONS_DEG.length; step++) out[at++] = alongStep(step, elevationDeg)
    if (!this.hasOverhead) return
    const steep = steepShare(levelM, dz)
    out.set([overheadDb(dz / Math.sqrt(levelM * levelM + dz * dz)), steep * east, steep * north], at)
  }

  /** ln p(powers | the site is here), up to a constant, with the coefficients and the shadowing's size integrated out. */
  logEvidence({ x, y, z }: Point3): number {
    const { patches, priors, table, gram } = this
    const { count, spots, dbm, factor } = patches
    const terms = priors.length
    const width = terms + 1
    gram.fill(0)
    for (let i = 0, at = 0; i < count; i++, at += width) {
      this.writeRegressors(spots[3 * i] - x, spots[3 * i + 1] - y, spots[3 * i + 2] - z, table, at)
      let restDb = dbm[i]
      for (let k = 0; k < terms; k++) {
        restDb -= priors[k].mean * table[at + k]
        table[at + k] *= priors[k].sd / SHADOWING_DB
      }
      table[at + terms] = restDb / SHADOWING_DB
      for (let k = 0; k < width; k++) {
        let value = table[at + k]
        for (let j = 0; j < i; j++) value -= factor[i * count + j] * table[j * width + k]
        table[at + k] = value /= factor[i * count + i]
        for (let other = 0; other <= k; other++) gram[k * width + other] += value * table[at + other]
      }
    }
    for (let k = 0; k < terms; k++) gram[k * width + k]++
    // With the powers as a last column, the factor's last entry is the root of what the regression leaves.
    cholesky(gram, width)
    let logRootDeterminant = 0
    for (let k = 0; k < terms; k++) logRootDeterminant += Math.log(gram[k * width + k])
    return (
      -logRootDeterminant - 0.5 * (count + SHADOWING_WEIGHT) * Math.log(SHADOWING_WEIGHT + gram[width * width - 1] ** 2)
    )
  }

  /** The most probable pattern for a site at this position. */
  pattern(site: Point3): LearnedSector {
    this.logEvidence(site)
    const { priors, gram } = this
    const terms = priors.length
    const width = terms + 1
    // The factor's last row has the whitened powers. A 0 in its own place keeps that row out of the solve.
    const scores = solveUpper(gram, gram.slice(terms * width).fill(0, terms))
    const coefficients = priors.map(({ mean, sd }, k) => mean + sd * scores[k])
    const firstStep = 3 + 2 * this.harmonics
    const row = new Float64Array(terms)
    const azimuthDb = Array.from({ length: AZIMUTH_STEPS }, (_, step) => {
      const angle = (2 * Math.PI * step) / AZIMUTH_STEPS
      this.writeRegressors(Math.sin(angle), Math.cos(angle), 0, row, 0)
      return coefficients.slice(2, firstStep).reduce((sum, each, k) => sum + each * row[2 + k], 0)
    })
    let levelDb = 0
    const stepsDb = this.hasElevation ? coefficients.slice(firstStep) : []
    const [overhead, eastDb, northDb] = this.hasOverhead ? coefficients.slice(firstStep) : [0, 0, 0]
    const underDb = this.shape.azimuthDeg === null ? 0 : coefficients[2] * lobeDb(90)
    return {
      azimuthDb,
      underDb,
      overhead,
      steepDb: [eastDb, northDb],
      elevationDb: stepsDb.length > 0 ? [0, ...stepsDb.map((db) => (levelDb += db))] : [],
    }
  }
}

/** Where a learned sector points. */
export const peakAzimuthDeg = ({ azimuthDb }: LearnedSector): number =>
  (360 * azimuthDb.indexOf(Math.max(...azimuthDb))) / azimuthDb.length
