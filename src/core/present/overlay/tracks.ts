import { thinRows } from '../../common/arrays'
import { asFitted } from '../../model/corrected'
import type { Model } from '../../model/model'
import { placesOf, tracksOf } from '../../survey/tracks'
import type { Survey } from '../../survey/types'

/** A device's way as logged and as corrected, each as x0, y0, x1, y1 … A UE that stood at one place has one point. */
export interface CorrectedTrack {
  end: 'tx' | 'rx'
  logged: number[]
  corrected: number[]
}

const MOST_POINTS = 15_000

/** The tracks that a fit moved, thinned to what a map can show. */
export function correctedTracks(model: Model, survey: Survey): CorrectedTrack[] {
  const fitted = asFitted(model, survey)
  return (['tx', 'rx'] as const).flatMap((end) => {
    if (fitted[end] === survey[end]) return []
    const timed = tracksOf(survey, end)
    const tracks = timed.length > 0 ? timed : placesOf(survey).map((links) => links.subarray(0, 1))
    return tracks.slice(0, MOST_POINTS).map((track) => {
      const links = Array.from(thinRows(track, Math.ceil(MOST_POINTS / tracks.length)))
      const [logged, corrected] = [survey[end], fitted[end]].map((ends) =>
        links.flatMap((link) => [ends[3 * link], ends[3 * link + 1]]),
      )
      return { end, logged, corrected }
    })
  })
}
