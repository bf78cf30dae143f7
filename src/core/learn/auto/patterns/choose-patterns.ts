import { allRows, thinRows } from '../../../common/arrays'
import { quantile } from '../../../common/math'
import { type BeamPattern, patternOf } from '../../../radio/beams'
import { PlatformDirection } from '../../../radio/orientation'
import type { Survey } from '../../../survey/types'
import { AmplitudeReader, toAmplitudes } from './amplitudes'
import type { PatternFit } from './learn-patterns'

/** Few surveys have fewer clear links than this share, so patterns are judged by the distance that so many are within. */
const CLEAR_SHARE = 0.15
/** Clear links within this distance of a described pattern show that it is right, or right but for its side lobes. */
const FITS = { well: 0.04, roughly: 0.25 }
/**
 * Learned patterns must be at most this share as far from left-out links as the described ones. Against a roughly right
 * one they must do far better: an average of scattered links does somewhat better too, and is no pattern.
 */
const BETTER_THAN = { wrong: 0.5, rough: 0.25 }

function clearDistance(survey: Survey, links: Int32Array): number {
  const pattern = patternOf(survey.radio) as BeamPattern
  const reader = new AmplitudeReader(survey, 0)
  const direction = new PlatformDirection()
  const gains = new Float64Array(survey.beamCount)
  const distances = Array.from(links).flatMap((link) => {
    pattern.gains(direction.along(survey, link), gains)
    return reader.read(link) ? reader.distanceTo(toAmplitudes(gains)) : []
  })
  return quantile(distances, CLEAR_SHARE)
}

/** How far the survey's clear links look as its antenna says they should. */
export function describedFit(survey: Survey): 'well' | 'roughly' | 'not' {
  if (survey.radio.antenna?.kind === 'unknown') return 'not'
  const distance = clearDistance(survey, thinRows(allRows(survey.count), 2000))
  return distance > FITS.roughly ? 'not' : distance > FITS.well ? 'roughly' : 'well'
}

/** Whether to take learned patterns over the survey's own antenna. */
export function learnedIsBetter(survey: Survey, { leftOut }: PatternFit): boolean {
  if (survey.radio.antenna?.kind === 'unknown') return true
  const described = clearDistance(survey, leftOut.links)
  return (
    quantile(leftOut.distances, CLEAR_SHARE) < described * BETTER_THAN[described > FITS.roughly ? 'wrong' : 'rough']
  )
}
