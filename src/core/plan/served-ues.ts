import { InputError } from '../common/errors'
import { footprintBounds, footprintContains } from '../world/buildings-shape'
import type { Point3 } from '../world/types'
import { areaM2Of } from './maps/extent'
import type { Site } from './maps/types'
import type { PlaceRequest, Polygon } from './types'

const MAX_UES = 5000
const AREA_SAMPLES = 300

/** Van der Corput's sequence. Two of them, in bases 2 and 3, fill a polygon of any shape evenly at any count. */
function radicalInverse(index: number, base: number): number {
  let value = 0
  for (let rest = index, digit = 1 / base; rest > 0; rest = Math.floor(rest / base), digit /= base) {
    value += (rest % base) * digit
  }
  return value
}

export function sampleAreas(areas: readonly Polygon[], z: number, isIndoors: (at: Point3) => boolean): Point3[] {
  const boxes = areas.map(({ rings }) => footprintBounds([{ rings, heightM: null }]))
  const sizesM2 = boxes.map(areaM2Of)
  const totalM2 = sizesM2.reduce((sum, size) => sum + size, 0)
  const samples: Point3[] = []
  const mostRounds = 20 * AREA_SAMPLES * Math.min(areas.length, 20)
  for (let round = 1; round <= mostRounds && samples.length < AREA_SAMPLES; round++) {
    let pick = radicalInverse(round, 5) * totalM2
    const area = Math.max(
      0,
      sizesM2.findIndex((size) => (pick -= size) < 0),
    )
    const { minX, minY, maxX, maxY } = boxes[area]
    const x = minX + radicalInverse(round, 2) * (maxX - minX)
    const y = minY + radicalInverse(round, 3) * (maxY - minY)
    if (footprintContains(areas[area].rings, x, y) && !isIndoors({ x, y, z })) samples.push({ x, y, z })
  }
  return samples
}

/** The request's UEs, then an even outdoor sample of its areas. */
export function servedUes({ ues, ueAreas, ueHeightM }: PlaceRequest, isIndoors: (at: Point3) => boolean): Site[] {
  if (ues.length > MAX_UES) {
    throw new InputError(`There are ${ues.length} UEs and the limit is ${MAX_UES}. Give an area, or a sample of them.`)
  }
  const served = [...ues, ...sampleAreas(ueAreas, ueHeightM, isIndoors)]
  if (served.length > 0) return served
  throw new InputError(
    ueAreas.length > 0
      ? 'The area to serve holds no open ground: it is empty, or all built on. Draw a larger one.'
      : 'There is no UE to serve. Give at least one UE, or an area.',
  )
}

/** At most `count` of the items, at even steps through the list. */
export const evenSample = <T>(items: readonly T[], count: number): T[] =>
  items.length <= count
    ? [...items]
    : Array.from({ length: count }, (_, i) => items[Math.floor((i * items.length) / count)])
