import { InputError } from '../../common/errors'
import { beamCountOf, DEFAULT_ANTENNA } from '../../radio/beams'
import { MAX_BEAMS } from '../../radio/schema'
import type { Antenna } from '../../radio/types'
import { ImportQuestion } from '../question'
import { DEFAULT_BEAMS, givenAntenna, hasGeometry, tooManyBeams } from '../rows/antenna'
import { type BeamNumbers, isUnbroken } from '../rows/beam-numbers'
import { FILE, type Records } from '../rows/records'
import type { Setup } from '../rows/setup'
import { createAgreement, FAIR_AGREEMENT } from './agreement'

/** Reports with gaps that reach beyond this are taken for some of 64 beams, so that later files' others have a place. */
const MOST_OF_A_SMALLER_ANTENNA = 48

const fitsIn = ({ low, high }: BeamNumbers, beamCount: number, firstBeam: number | null): boolean =>
  (firstBeam === null ? [0, 1] : [firstBeam]).some((first) => low >= first && high < first + beamCount)

/** Whether the strongest beams point at the UEs as the default array's would, numbered from 0 or from 1. */
export function pointsAsDefault(records: Records): boolean {
  const agreement = createAgreement(records, DEFAULT_ANTENNA, records.kept())
  return [0, 1].some((first) => agreement.ofAll(0, first) > FAIR_AGREEMENT)
}

/** Whether an antenna says too little of the records' beams, which must be numbered from 0 by now. */
export const isToBeLearned = (records: Records, antenna: Antenna): boolean =>
  !hasGeometry(antenna) || createAgreement(records, antenna, records.kept()).ofClearest(0) < FAIR_AGREEMENT

/** Whether beams that nobody described are the default array's 64, or plausibly some of them. */
function couldBeDefault(records: Records, files: BeamNumbers[], { options }: Setup): boolean {
  if (!files.every((numbers) => fitsIn(numbers, DEFAULT_BEAMS, options.firstBeam))) return false
  const used = files.filter(({ low, high }) => low <= high)
  const low = Math.min(...used.map((numbers) => numbers.low))
  const high = Math.max(...used.map((numbers) => numbers.high))
  if (used.length === 0 || high === DEFAULT_BEAMS || (high === DEFAULT_BEAMS - 1 && low === 0)) return true
  if (!isUnbroken(used)) return high > MOST_OF_A_SMALLER_ANTENNA || pointsAsDefault(records)
  // A short run of columns is a smaller antenna, even one whose beams are like a row of the default's.
  if (used.every(({ areListed }) => areListed) && high - low + 1 < DEFAULT_BEAMS - 1) return false
  return pointsAsDefault(records)
}

const FROM_ZERO = 'They are taken to be numbered from 0; --first-beam sets it.'

/** The number of each file's first beam, where neither the beams' count nor their directions are known. */
function firstOfUnknown(files: BeamNumbers[], { options: { firstBeam }, ledger }: Setup): number[] {
  const fromZero = files.filter(({ low }) => low === 0)
  if (firstBeam === 1 && fromZero.length > 0) {
    const [numbers] = fromZero
    throw new InputError(
      `${ledger.files[files.indexOf(numbers)]} has beams 0 to ${numbers.high}, which can't be numbered from 1. Check --first-beam.`,
    )
  }
  if (firstBeam !== null) return files.map(() => firstBeam)
  if (fromZero.length > 0) {
    // Another tool's file of the same beams runs one higher.
    const last = Math.max(...fromZero.map(({ high }) => high))
    return files.map((numbers) => Number(numbers.low === 1 && numbers.high === last + 1 && isUnbroken([numbers])))
  }
  const fromOne = isUnbroken(files) || files.some(({ high }) => high === MAX_BEAMS)
  if (!fromOne) ledger.warn(`No row names beam 0, so the beams could be numbered from 0 or from 1. ${FROM_ZERO}`)
  return files.map(() => Number(fromOne))
}

/** The number of the first beam that the directions of some links show. Asks where a described antenna's don't. */
function firstByDirection(records: Records, links: Int32Array, antenna: Antenna, setup: Setup): 0 | 1 {
  const agreement = createAgreement(records, antenna, links)
  const scores = [0, 1].map((first) => agreement.ofAll(0, first))
  const better = scores[1] > scores[0] ? 1 : 0
  const doubt = `No row names beam 0 or beam ${beamCountOf(antenna)}, so the beams could be numbered from 0 or from 1.`
  const isClear = agreement.isTelling && scores[better] > FAIR_AGREEMENT && scores[better] > 2 * scores[1 - better]
  // Learned beams may overlap widely, so that a shift by one costs little.
  if (isClear || (!hasGeometry(antenna) && scores[better] > scores[1 - better])) {
    setup.ledger.warn(
      `${doubt} They point at the UEs ${isClear ? 'only' : 'best'} when numbered from ${better}, which is used; --first-beam sets it.`,
    )
    return better
  }
  // Beams that are to be learned work under either numbering.
  if (!hasGeometry(antenna) || (!givenAntenna(setup) && agreement.isTelling && scores[better] <= FAIR_AGREEMENT)) {
    setup.ledger.warn(`${doubt} ${FROM_ZERO}`)
    return 0
  }
  throw new ImportQuestion(
    doubt,
    ([0, 1] as const).map((firstBeam) => ({
      label: `from ${firstBeam}`,
      flag: `--first-beam ${firstBeam}`,
      patch: { firstBeam },
    })),
  )
}

/** The number of each file's first beam, for an antenna with a known count of them. */
function firstOfKnown(records: Records, files: BeamNumbers[], antenna: Antenna, setup: Setup): number[] {
  const beamCount = beamCountOf(antenna)
  const { options, ledger } = setup
  const certain = files.map((numbers, file) => {
    const { low, high } = numbers
    if (fitsIn(numbers, beamCount, options.firstBeam)) return low === 0 ? 0 : high === beamCount ? 1 : null
    const numbering = options.firstBeam === null ? '' : ` numbered from ${options.firstBeam}`
    throw new InputError(
      `${ledger.files[file]} has beams ${low} to ${high}, which don't fit ${beamCount} beams${numbering}. Check ${hasGeometry(antenna) ? '--array' : "that they are the model's beams,"} and --first-beam.`,
    )
  })
  const open = (): Int32Array => records.kept().filter((record) => certain[records.get(record, FILE)] === null)
  const shown = new Set(certain.filter((first) => first !== null))
  let fallback = options.firstBeam ?? setup.codebook?.firstBeam ?? (shown.size === 1 ? [...shown][0] : null)
  return certain.map(
    (first, file) =>
      first ??
      (files[file].low > files[file].high ? 0 : (fallback ??= firstByDirection(records, open(), antenna, setup))),
  )
}

/**
 * Finds whether each file numbers its beams from 0 or 1, and renumbers them all from 0. Returns their antenna: the
 * given one, the default array, or else as many unknown beams as the files have.
 */
export function settleBeams(records: Records, files: BeamNumbers[], setup: Setup): Antenna {
  const known = givenAntenna(setup) ?? (couldBeDefault(records, files, setup) ? DEFAULT_ANTENNA : null)
  const firstBeams = known ? firstOfKnown(records, files, known, setup) : firstOfUnknown(files, setup)
  const counts = files.map(({ high }, file) => high + 1 - firstBeams[file])
  const tooMany = counts.findIndex((count) => count > MAX_BEAMS)
  if (tooMany >= 0) throw tooManyBeams(setup.ledger.files[tooMany])
  const antenna: Antenna = known ?? { kind: 'unknown', beamCount: Math.max(2, ...counts) }

  const { powerDbm, powerWidth } = records
  for (const record of records.kept()) {
    if (firstBeams[records.get(record, FILE)] === 0) continue
    powerDbm.copyWithin(record * powerWidth, record * powerWidth + 1, (record + 1) * powerWidth)
    powerDbm[(record + 1) * powerWidth - 1] = NaN
  }
  records.beamCount = beamCountOf(antenna)
  return antenna
}
