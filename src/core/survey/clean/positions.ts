import { NO_HEIGHT, SUSPECT_COORDINATES } from '../columns/height'
import { NO_POSITION } from '../columns/spot'
import { LIMITS } from '../limits'
import { type Records, RX, RX_ID, TX, TX_ID } from '../rows/records'
import type { Setup } from '../rows/setup'
import { findStrays, LEAST_GAP_M, METRES_PER_DEGREE, roughMetres } from './strays'

/**
 * Drops records where one of `facts` is a number that tools write for "no value", and is out of the range of all other
 * values: x = 255 is a real position in a 400 m survey. More than `mostShare` of the records is no accident.
 */
function dropSuspects(records: Records, facts: number[], suspects: number[], mostShare: number, reason: string): void {
  const kept = records.kept()
  const found: { record: number; value: number }[] = []
  let [low, high] = [Infinity, -Infinity]
  for (const fact of facts) {
    for (let i = 0; i < kept.length; i++) {
      const value = records.get(kept[i], fact)
      if (suspects.includes(value)) found.push({ record: kept[i], value })
      else {
        if (value < low) low = value
        if (value > high) high = value
      }
    }
  }
  const margin = 0.1 * (high - low)
  const outside = found.filter(({ value }) => value < low - margin || value > high + margin)
  if (outside.length <= mostShare * kept.length) for (const { record } of outside) records.drop(record, reason)
}

/** Point 2i is the transmitter of `kept[i]`, and point 2i + 1 its UE. */
function groundPoints(records: Records, kept: Int32Array, onEarth: boolean): ReturnType<typeof roughMetres> {
  const spots = new Float64Array(4 * kept.length)
  for (let i = 0; i < spots.length; i++) spots[i] = records.get(kept[i >> 2], (i & 2 ? RX : TX) + (i & 1))
  return roughMetres(spots, onEarth)
}

/** Drops the links of stray fixes. A far end that was typed, listed, or is a named device that is always there, is no stray. */
function dropStrays(records: Records, setup: Setup): void {
  const kept = records.kept()
  const { points, centre } = groundPoints(records, kept, setup.onEarth === true)
  const idOf = (point: number): number => records.get(kept[point >> 1], point & 1 ? RX_ID : TX_ID)
  const deviceOf = (point: number): number => 2 * idOf(point) + (point & 1)
  const strays = new Set(findStrays(points))
  const seenNear = new Set<number>()
  const farCounts = new Map<number, number>()
  for (let point = 0; strays.size > 0 && point < 2 * kept.length; point++) {
    if (strays.has(point)) farCounts.set(deviceOf(point), (farCounts.get(deviceOf(point)) ?? 0) + 1)
    else seenNear.add(deviceOf(point))
  }
  const listed = setup.options.site !== null || setup.sites !== null
  for (const point of strays) {
    const fixedDevice =
      idOf(point) >= 0 && !seenNear.has(deviceOf(point)) && (farCounts.get(deviceOf(point)) ?? 0) >= 10
    if (!fixedDevice && !(listed && point % 2 === 0)) records.drop(kept[point >> 1], 'position far from all the others')
  }
  // However many there are, zeros among coordinates such as UTM's are a receiver with no fix.
  if (setup.onEarth || Math.hypot(...centre) < LIMITS.areaSideM / 4) return
  for (const record of kept) {
    if ([TX, RX].some((end) => records.get(record, end) === 0 && records.get(record, end + 1) === 0))
      records.drop(record, 'position 0,0')
  }
}

export function dropBadPositions(records: Records, setup: Setup): void {
  const { low, high } = records.extent()
  const check = (facts: number[], suspects: number[], mostShare: number, reason: string): void => {
    // Only a value beyond all others is dropped, so the extremes show whether there is anything to look for.
    const extremes = facts.flatMap((fact) => [low[fact], high[fact]])
    if (extremes.some((value) => suspects.includes(value))) dropSuspects(records, facts, suspects, mostShare, reason)
  }
  const axes = [0, 1].map((axis) => [TX + axis, RX + axis])
  if (!setup.onEarth) for (const facts of axes) check(facts, SUSPECT_COORDINATES, 0.2, NO_POSITION)
  check([TX + 2], [...setup.suspectHeightsM.tx], 0.5, NO_HEIGHT)
  check([RX + 2], [...setup.suspectHeightsM.rx], 0.5, NO_HEIGHT)
  const sides = axes.map(([tx, rx]) => Math.max(high[tx], high[rx]) - Math.min(low[tx], low[rx]))
  const acrossM = Math.hypot(...sides) * (setup.onEarth ? METRES_PER_DEGREE : 1)
  if (records.kept().length > 0 && acrossM > LEAST_GAP_M) dropStrays(records, setup)
}

export function dropZeroLengthLinks(records: Records): void {
  const apart = (record: number, axis: number): boolean =>
    Math.abs(records.get(record, TX + axis) - records.get(record, RX + axis)) >= 0.01
  records.kept().forEach((record) => {
    if (!apart(record, 2) && !apart(record, 1) && !apart(record, 0))
      records.drop(record, 'transmitter and receiver at one point')
  })
}
