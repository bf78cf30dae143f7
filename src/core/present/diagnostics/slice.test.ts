import { describe, expect, it } from 'vitest'
import { blockageSlice } from './slice'

// Three columns by two rows of 10 m cells. A 20 ± 2 m tower stands in the north-east one; the south-west is unknown.
const grid = { minX: 100, minY: 200, cellM: 10, columns: 3, rows: 2 }
const heights = { grid, heightM: Float32Array.of(NaN, 0, 0, 0, 0, 20), heightSdM: Float32Array.of(NaN, 0, 0, 0, 0, 2) }

describe('blockageSlice', () => {
  it('reads a height and its SD as a normal, and keeps unknown ground unknown', () => {
    const { probability } = blockageSlice({ heights }, { axis: 'z', atM: 22 })
    expect([...probability.slice(0, 5)]).toEqual([NaN, 0, 0, 0, 0])
    expect(probability[5]).toBeCloseTo(0.1587, 4)
  })

  it.each([
    ['y', 215, [0, 0, 20]],
    ['x', 125, [0, 20]],
  ])('stands the tower in the right column of a slice across %s', (axis, atM, expectedM) => {
    const { probability, columns, rows, topM } = blockageSlice({ heights }, { axis, atM })
    const blockedM = expectedM.map(
      (_, column) => (probability.filter((p, at) => at % columns === column && p > 0.5).length * topM) / rows,
    )
    expect(blockedM).toEqual(expectedM)
    expect(probability[columns - 1]).toBe(1)
  })

  it('takes the paper’s voxels where the model has them', () => {
    const logOdds = new Float32Array(12).fill(Math.log(3))
    const updates = Uint8Array.from({ length: 12 }, (_, voxel) => Number(voxel === 3))
    const blockage = { grid, floorM: 0, levelM: 10, levels: 2, logOdds, updates }
    const { probability } = blockageSlice({ heights, blockage }, { axis: 'z', atM: 15 })
    expect([...probability]).toEqual([NaN, 0.75, NaN, NaN, NaN, NaN])
  })
})
