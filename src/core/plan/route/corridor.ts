import { groundHeightM } from '../../world/terrain'
import type { Point3 } from '../../world/types'
import { LEG_STEP_M, type Airspace } from '../airspace'
import { groundDistanceM } from '../distance'
import type { Spot } from '../maps/extent'

/** The heights, above the terrain's datum, between which a UAV may pass a spot. */
interface Gate extends Spot {
  groundM: number
  lowM: number
  highM: number
}

/** Terrain bends between two gates, so they are narrowed by this much. */
const BEND_M = 0.25
/** Straight legs can't hold one height above terrain. A range narrower than twice this is widened to that. */
const LEAST_HALF_RANGE_M = 0.5
/** A turn is put this far inside the limit that forced it, so that a few long legs follow a curved one. */
const INSIDE_M = 2

/** `ceilingM` is the highest altitude above the ground. */
export function gateAt(airspace: Airspace, { x, y }: Spot, ceilingM: number, reachM = LEG_STEP_M): Gate {
  const { terrain, minAltitudeM } = airspace
  const groundM = groundHeightM(terrain, x, y)
  const insetM = terrain ? Math.min(BEND_M, (ceilingM - minAltitudeM) / 2 - LEAST_HALF_RANGE_M) : 0
  const lowM = Math.max(groundM + minAltitudeM + insetM, airspace.floorM(x, y, reachM))
  return { x, y, groundM, lowM, highM: groundM + ceilingM - insetM }
}

export const isOpen = ({ lowM, highM }: Gate): boolean => lowM <= highM

/** The spots from one to another at no more than a step apart, with both ends. */
export function* spotsAlong(from: Spot, to: Spot): Generator<Spot> {
  const steps = Math.ceil(groundDistanceM(from, to) / LEG_STEP_M)
  yield from
  for (let step = 1; step < steps; step++)
    yield { x: from.x + ((to.x - from.x) * step) / steps, y: from.y + ((to.y - from.y) * step) / steps }
  if (steps > 0) yield to
}

/** Whether some altitude up to the ceiling is clear all along a straight track. */
export function isTrackOpen(airspace: Airspace, from: Spot, to: Spot, ceilingM: number): boolean {
  for (const spot of spotsAlong(from, to)) if (!isOpen(gateAt(airspace, spot, ceilingM))) return false
  return true
}

/**
 * Heights at a few gates, by index, such that straight lines between them pass every gate. As in Douglas and Peucker's
 * simplification, a line is split where it is furthest outside.
 */
function thread(gates: Gate[], alongM: number[], firstM: number, lastM: number): Map<number, number> {
  const heightsM = new Map([[0, firstM]]).set(gates.length - 1, lastM)
  const heightAt = (gate: number): number => heightsM.get(gate) ?? NaN
  function worstBetween(from: number, to: number): { gate: number; isUnder: boolean } | null {
    const [startM, slope] = [heightAt(from), (heightAt(to) - heightAt(from)) / (alongM[to] - alongM[from])]
    let [worst, worstM] = [null as ReturnType<typeof worstBetween>, 1e-9]
    for (let gate = from + 1; gate < to; gate++) {
      const lineM = startM + slope * (alongM[gate] - alongM[from])
      const outsideM = Math.max(gates[gate].lowM - lineM, lineM - gates[gate].highM)
      if (outsideM > worstM) [worst, worstM] = [{ gate, isUnder: lineM < gates[gate].lowM }, outsideM]
    }
    return worst
  }

  const [turns, ahead] = [[0], [gates.length - 1]]
  while (ahead.length > 0) {
    const worst = worstBetween(turns[turns.length - 1], ahead[ahead.length - 1])
    if (worst) {
      const { lowM, highM } = gates[worst.gate]
      const insideM = Math.min(INSIDE_M, (highM - lowM) / 2)
      heightsM.set(worst.gate, worst.isUnder ? lowM + insideM : highM - insideM)
      ahead.push(worst.gate)
      continue
    }
    const [next] = ahead.splice(-1)
    // A later split can make an earlier one needless.
    while (turns.length > 1 && !worstBetween(turns[turns.length - 2], next)) turns.pop()
    turns.push(next)
  }
  return new Map(turns.map((gate) => [gate, heightAt(gate)]))
}

/**
 * The flight along a track over the ground, climbing over what is in its way, or null if that passes the ceiling.
 * It begins at `fromM` and ends at `toM` above the ground, or higher where it must.
 */
export function flyTrack(airspace: Airspace, track: readonly Spot[], fromM: number, toM: number): Point3[] | null {
  const gates = [gateAt(airspace, track[0], airspace.maxAltitudeM)]
  const alongM = [0]
  const corners: number[] = []
  for (let i = 1; i < track.length; i++) {
    for (const spot of [...spotsAlong(track[i - 1], track[i])].slice(1)) {
      alongM.push(alongM[alongM.length - 1] + groundDistanceM(gates[gates.length - 1], spot))
      gates.push(gateAt(airspace, spot, airspace.maxAltitudeM))
    }
    corners.push(gates.length - 1)
  }
  if (!gates.every(isOpen)) return null

  // An end may be at an altitude limit itself, which its gate keeps a little inside of.
  const endM = ({ x, y, groundM }: Gate, z: number): number => Math.max(groundM + z, airspace.floorM(x, y, LEG_STEP_M))
  const [firstM, lastM] = [endM(gates[0], fromM), endM(gates[gates.length - 1], toM)]
  const pointAt = (gate: number, heightM: number): Point3 => {
    const { x, y, groundM } = gates[gate]
    return { x, y, z: heightM - groundM }
  }
  if (gates.length === 1) return [pointAt(0, firstM), pointAt(0, lastM)]
  const turns = [...thread(gates, alongM, firstM, lastM)]
  return turns.flatMap(([gate, heightM], i) => {
    if (i === 0) return pointAt(gate, heightM)
    const [before, beforeM] = turns[i - 1]
    const slope = (heightM - beforeM) / (alongM[gate] - alongM[before])
    return [...corners.filter((corner) => corner > before && corner < gate), gate].map((each) =>
      pointAt(each, heightM - slope * (alongM[gate] - alongM[each])),
    )
  })
}
