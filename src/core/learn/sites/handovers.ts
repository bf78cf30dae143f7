import { quantile } from '../../common/math'
import type { Survey } from '../../survey/types'

/** What a survey's links are of, for the readings that count. */
export interface CellReadings {
  rows: Int32Array
  /** For every link of the survey. */
  siteOf: Int32Array
  powersDbm: Float64Array
  /** For every site: see `carrierKey`. */
  carriers: string[]
}

const LEAST_HANDOVERS = 5
/** A scanner, or a log with neighbours, changes cell at most of its rows. */
const MOST_CHANGING_SHARE = 0.45
/** A longer step than this many usual ones is a new drive, or a new part of a file that was sorted by cell. */
const MOST_STEPS = 5
const JITTER_M = 10
/** A phone that changes cell by strength does so where the two are much alike. */
const MOST_STEP_DB = 10
/** Of the positions' variance, within a cell. Two cells that halve a square have 0.63, and sites that are heard all over it 1. */
const MOST_OVERLAP = 0.8

type Step = [from: number, to: number]

/** Each link with the one that its receiver logged before it: by time, or else by row. */
function stepsOf({ timeMs, rxIds }: Survey, rows: Int32Array): Step[] {
  const order = timeMs?.every(Number.isFinite) ? rows.slice().sort((a, b) => timeMs[a] - timeMs[b] || a - b) : rows
  const lastOf = new Map<number, number>()
  const steps: Step[] = []
  for (const link of order) {
    const receiver = rxIds?.index[link] ?? -1
    const last = lastOf.get(receiver)
    if (last !== undefined) steps.push([last, link])
    lastOf.set(receiver, link)
  }
  return steps
}

/** The share of the positions' variance that is left about each cell's own middle. */
function overlapOf({ rx }: Survey, { rows, siteOf }: CellReadings): number {
  const squaresWithin = (groupOf: (link: number) => number): number => {
    const middles = new Map<number, { count: number; x: number; y: number }>()
    let squares = 0
    for (const link of rows) {
      const { count, x, y } = middles.get(groupOf(link)) ?? { count: 0, x: 0, y: 0 }
      const [dx, dy] = [rx[3 * link] - x, rx[3 * link + 1] - y]
      squares += ((dx * dx + dy * dy) * count) / (count + 1)
      middles.set(groupOf(link), { count: count + 1, x: x + dx / (count + 1), y: y + dy / (count + 1) })
    }
    return squares
  }
  return squaresWithin((link) => siteOf[link]) / squaresWithin(() => 0)
}

/**
 * The handovers between cells of one frequency. It is 0 unless the survey is a log of serving cells: one at a time, each
 * on its own ground, and giving way along a route to another of much the same power.
 */
export function countHandovers(survey: Survey, readings: CellReadings): number {
  const { rx } = survey
  const { rows, siteOf, powersDbm, carriers } = readings
  const steps = stepsOf(survey, rows)
  const changes = steps.filter(([a, b]) => siteOf[a] !== siteOf[b])
  if (changes.length < LEAST_HANDOVERS || changes.length > MOST_CHANGING_SHARE * steps.length) return 0
  if (!(overlapOf(survey, readings) < MOST_OVERLAP)) return 0

  const lengthM = ([a, b]: Step): number => Math.hypot(rx[3 * b] - rx[3 * a], rx[3 * b + 1] - rx[3 * a + 1])
  const mostM = JITTER_M + MOST_STEPS * quantile(steps.map(lengthM), 0.5)
  const onRoute = changes.filter((step) => lengthM(step) <= mostM)
  const stepsDb = onRoute
    .filter(([a, b]) => carriers[siteOf[a]] === carriers[siteOf[b]])
    .map(([a, b]) => Math.abs(powersDbm[b] - powersDbm[a]))
  const areEnough = stepsDb.length >= LEAST_HANDOVERS && onRoute.length >= changes.length / 3
  return areEnough && quantile(stepsDb, 0.5) <= MOST_STEP_DB ? stepsDb.length : 0
}
