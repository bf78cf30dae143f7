import { sliceTopM, type SlicePlane } from '../../../core/present/diagnostics/slice'
import type { HeightMap } from '../../../core/learn/types'

/** The range that a slice slides over, in metres from the ground or from an edge of the model. */
export interface SliceTrack {
  label: string
  min: number
  max: number
  step: number
  /** Where a new slice starts: through obstacles near the middle, since one along a street would show nothing. */
  first: number
  planeAt(offsetM: number): SlicePlane
}

export function sliceTrack(heights: Pick<HeightMap, 'grid' | 'heightM'>, axis: SlicePlane['axis']): SliceTrack {
  if (axis === 'z') {
    const max = sliceTopM(heights)
    return { label: 'Height', min: 1, max, step: 1, first: Math.ceil(max / 5), planeAt: (atM) => ({ axis, atM }) }
  }
  const { minX, minY, columns, rows, cellM } = heights.grid
  const totalsM = new Float64Array(axis === 'x' ? columns : rows)
  heights.heightM.forEach((heightM, cell) => {
    totalsM[axis === 'x' ? cell % columns : Math.floor(cell / columns)] += heightM || 0
  })
  const merits = totalsM.map((totalM, line) => totalM * Math.sin((Math.PI * (line + 0.5)) / totalsM.length) ** 4)
  const fullest = merits.reduce((best, merit, line) => (merit > merits[best] ? line : best), merits.length >> 1)
  return {
    label: axis === 'x' ? 'From the west' : 'From the south',
    ...{ min: 0, max: (totalsM.length - 1) * cellM, step: cellM, first: fullest * cellM },
    // Through the middle of its cells.
    planeAt: (offsetM) => ({ axis, atM: (axis === 'x' ? minX : minY) + offsetM + cellM / 2 }),
  }
}
