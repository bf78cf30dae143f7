import { sharedArray } from '../../../common/arrays'
import { clamp, dbToPower, powerToDb } from '../../../common/math'
import type { BeamPattern } from '../../../radio/beams'
import { noiseFloorMw, signalMw } from '../../../radio/noise'
import { PlatformDirection, writeInWorld } from '../../../radio/orientation'
import { readBeamsDbm } from '../../../survey/partial-reports'
import type { Survey } from '../../../survey/types'
import { rangeM } from '../../../world/links'
import { DirectBeams } from '../../rsrp'
import { AmplitudeReader } from '../patterns/amplitudes'
import { LonePathFinder } from '../patterns/lone-path'
import { encodeLevel, type OutcomeBeams, RECORD, RECORD_WIDTH, type RecordLayout } from './beam-map'
import { RESPONSE_LENGTH, RESPONSE_STEP_DB, writePose } from './beam-map'

/** Links of one outcome that heard something. */
export interface OutcomeLinks {
  survey: Survey
  /** For every link of the survey. */
  gainDb: Float32Array
  pattern: BeamPattern
  rows: Int32Array
}

/** How much longer than the direct path a bounce is taken to be. */
const DETOUR = { least: 0.9, most: 2.5 }
/** A direct path's own levels count as this many links. */
const PRIOR_LINKS = 3

/** Calls `visit` with each link's levels under its strongest beam, those of a direct path, and its excess gain. */
function forEachLink(
  { survey, gainDb, pattern, rows }: OutcomeLinks,
  visit: (i: number, levelsDb: Float64Array, directDb: Float64Array, excessDb: number) => void,
): void {
  const direct = new DirectBeams(pattern)
  const levelsDb = new Float64Array(survey.beamCount)
  rows.forEach((link, i) => {
    const strongestDbm = readBeamsDbm(survey, link, levelsDb)
    for (let beam = 0; beam < levelsDb.length; beam++) levelsDb[beam] -= strongestDbm
    direct.read(survey, link, 1, true)
    const signalDbm = powerToDb(signalMw(dbToPower(strongestDbm), noiseFloorMw(survey.radio)))
    visit(i, levelsDb, direct.levelsDb, signalDbm - (survey.radio.txPowerDbm ?? 0) - gainDb[link] - direct.losGainDb)
  })
}

/** How the links' beams stand to a direct path's, wherever they are. */
export function averageResponse(links: OutcomeLinks): Omit<OutcomeBeams, 'neighbours'> {
  const counts = new Float64Array(RESPONSE_LENGTH).fill(PRIOR_LINKS)
  const sumsDb = counts.map((count, entry) => 0 - count * entry * RESPONSE_STEP_DB)
  let excessSumDb = 0
  forEachLink(links, (_, levelsDb, directDb, excessDb) => {
    excessSumDb += excessDb
    for (let beam = 0; beam < levelsDb.length; beam++) {
      const entry = Math.min(RESPONSE_LENGTH - 1, Math.round(-directDb[beam] / RESPONSE_STEP_DB))
      counts[entry]++
      sumsDb[entry] += levelsDb[beam]
    }
  })
  const responseDb = Array.from(sumsDb, (sumDb, entry) => sumDb / counts[entry])
  for (let entry = 1; entry < RESPONSE_LENGTH; entry++)
    responseDb[entry] = Math.min(responseDb[entry], responseDb[entry - 1])
  return { excessDb: excessSumDb / (links.rows.length + PRIOR_LINKS), responseDb }
}

/** The links as `RECORD`s, and their levels. The image of a clear link's UE is the UE itself. */
export function recordLinks(
  links: OutcomeLinks,
  layout: RecordLayout,
  areClear: boolean,
): { records: Float32Array; levels: Uint8Array } {
  const { survey, pattern, rows } = links
  const records = sharedArray(Float32Array, rows.length * RECORD_WIDTH)
  const levels = sharedArray(Uint8Array, rows.length * survey.beamCount)
  const reader = new AmplitudeReader(survey, noiseFloorMw(survey.radio))
  const finder = areClear ? null : new LonePathFinder(pattern)
  const direction = new PlatformDirection()
  const path = new Float64Array(3)
  forEachLink(links, (i, levelsDb, _, excessDb) => {
    const link = rows[i]
    const at = i * RECORD_WIDTH
    writePose(layout, survey, link, records, at)
    records[at + RECORD.excessDb] = excessDb
    for (let beam = 0; beam < levelsDb.length; beam++) levels[i * levelsDb.length + beam] = encodeLevel(-levelsDb[beam])
    if (!finder) return
    reader.read(link)
    finder.scan(reader, direction.along(survey, link))
    writeInWorld(survey, link, finder.direction, path)
    // An upright wall mirrors the UE at its own height.
    const levelM = (survey.rx[3 * link + 2] - survey.tx[3 * link + 2]) / path[2]
    const range = rangeM(survey, link)
    const lengthM = range * clamp(levelM > 0 ? levelM / range : DETOUR.most, DETOUR.least, DETOUR.most)
    for (let axis = 0; axis < 3; axis++)
      records[at + RECORD.image + axis] = survey.tx[3 * link + axis] + lengthM * path[axis] - survey.rx[3 * link + axis]
  })
  return { records, levels }
}
