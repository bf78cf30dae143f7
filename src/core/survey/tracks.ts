import { allRows } from '../common/arrays'
import type { Survey } from './types'

/** Nothing that carries a UE or a relay goes faster. */
const MOST_SPEED_MPS = 100
/** A GNSS fix may jump this far in no time. */
const MOST_JUMP_M = 5

function groupRows(rows: Int32Array, keyOf: (link: number) => number | string): Int32Array[] {
  const groups = new Map<number | string, number[]>()
  for (const link of rows) {
    const key = keyOf(link)
    const group = groups.get(key)
    if (group) group.push(link)
    else groups.set(key, [link])
  }
  return [...groups.values()].map((group) => Int32Array.from(group))
}

/**
 * The links of each device at one end, in order of time. Unnamed links count as one device. A device that is often
 * in two places at once is several, and has no track.
 */
export function tracksOf(survey: Survey, end: 'tx' | 'rx'): Int32Array[] {
  const { timeMs, [end]: ends, [`${end}Ids` as const]: ids } = survey
  if (!timeMs) return []
  const timed = allRows(survey.count).filter((link) => Number.isFinite(timeMs[link]))
  return groupRows(timed, (link) => ids?.index[link] ?? -1)
    .map((track) => track.sort((a, b) => timeMs[a] - timeMs[b] || a - b))
    .filter((track) => {
      let jumps = 0
      for (let i = 1; i < track.length; i++) {
        const [a, b] = [track[i - 1], track[i]]
        const stepM = Math.hypot(ends[3 * b] - ends[3 * a], ends[3 * b + 1] - ends[3 * a + 1])
        if (stepM > MOST_JUMP_M + (MOST_SPEED_MPS * (timeMs[b] - timeMs[a])) / 1000) jumps++
      }
      return jumps < 0.05 * track.length && timeMs[track[track.length - 1]] > timeMs[track[0]]
    })
}

/** The links that share each logged UE position. */
export const placesOf = ({ rx, count }: Survey): Int32Array[] =>
  groupRows(allRows(count), (link) => `${rx[3 * link]},${rx[3 * link + 1]}`)
