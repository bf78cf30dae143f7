import fc from 'fast-check'
import { expect, test } from 'vitest'
import { buildKdTree, createNeighbourSearch } from './kd-tree'

test('the tree finds the neighbours that a full scan finds, among ties and with a filter', () => {
  const point = fc.array(fc.integer({ min: -6, max: 6 }), { minLength: 3, maxLength: 3 })
  fc.assert(
    fc.property(fc.array(point, { maxLength: 300, size: 'max' }), point, (points, query) => {
      const admits = (id) => id % 3 !== 0
      const squared = (id) => points[id].reduce((sum, value, axis) => sum + (value - query[axis]) ** 2, 0)
      const search = createNeighbourSearch(buildKdTree(Float32Array.from(points.flat()), 3), 5)
      const found = [...search.ids.subarray(0, search.find(query, 0, admits))]
      const all = [...points.keys()].filter(admits).map(squared)
      expect(found.map(squared)).toEqual(all.sort((a, b) => a - b).slice(0, 5))
    }),
  )
})
