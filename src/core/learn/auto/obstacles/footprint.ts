import { footprintContains } from '../../../world/buildings-shape'
import { crossing } from './box'

/** `entryHeightM` for a known building's outline: the crossing runs from its first wall to its last. */
export function outlineEntryHeightM(rings: readonly number[][], rays: Float32Array, at: number): number {
  const x = rays[at]
  const y = rays[at + 1]
  const dx = rays[at + 3]
  const dy = rays[at + 4]
  let enter = Infinity
  let leave = -Infinity
  let wallsBehind = 0
  let wallsAhead = 0
  for (const ring of rings) {
    let lastSide = dx * (ring[ring.length - 1] - y) - dy * (ring[ring.length - 2] - x)
    for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
      const side = dx * (ring[i + 1] - y) - dy * (ring[i] - x)
      if (side > 0 !== lastSide > 0) {
        const t =
          ((ring[j] - x) * (ring[i + 1] - ring[j + 1]) - (ring[j + 1] - y) * (ring[i] - ring[j])) / (side - lastSide)
        if (t < 0) wallsBehind++
        else if (t > 1) wallsAhead++
        else {
          enter = Math.min(enter, t)
          leave = Math.max(leave, t)
        }
      }
      lastSide = side
    }
  }
  const overhead = dx === 0 && dy === 0 && footprintContains(rings, x, y)
  if (overhead || wallsBehind % 2 === 1) enter = 0
  if (overhead || wallsAhead % 2 === 1) leave = 1
  if (!(enter < leave)) return Infinity
  crossing[0] = enter
  crossing[1] = leave
  return rays[at + 2] + enter * rays[at + 5]
}
