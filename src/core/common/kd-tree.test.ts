import fc from 'fast-check'
import { expect, test } from 'vitest'
import { buildKdTree } from './kd-tree'
import { NeighbourSearch } from './nearest'
import { createRng } from './random'

test('the tree finds the neighbours that a full scan finds, among ties and with a filter', () => {
  const point = fc.array(fc.integer({ min: -6, max: 6 }), { minLength: 3, maxLength: 3 })
  fc.assert(
    fc.property(fc.array(point, { maxLength: 300, size: 'max' }), point, (points, query) => {
      const admits = (id) => id % 3 !== 0
      const squared = (id) => points[id].reduce((sum, value, axis) => sum + (value - query[axis]) ** 2, 0)
      const search = new NeighbourSearch(buildKdTree(Float32Array.from(points.flat()), 3), 5)
      const found = [...search.ids.subarray(0, search.find(Float32Array.from(query), 0, admits))]
      const all = [...points.keys()].filter(admits).map(squared)
      expect(found.map(squared)).toEqual(all.sort((a, b) => a - b).slice(0, 5))
    }),
  )
})

test('searches that take turns stay right as their queries drift, and after larger trees have filled their memory', () => {
  const rng = createRng(1)
  const trees = [2, 6, 8].map((axes) => {
    const points = new Float32Array(500 * axes).map(() => rng.uniform())
    return { axes, points, search: new NeighbourSearch(buildKdTree(points, axes), 7) }
  })
  const large = buildKdTree(
    new Float32Array(100_000).map(() => rng.uniform()),
    2,
  )
  const query = new Float32Array(8)
  for (let step = 0; step < 60; step++) {
    query.forEach((value, axis) => (query[axis] = value + 0.03 * rng.uniform()))
    new NeighbourSearch({ ...large }, 1).find(query, 0)
    for (const { axes, points, search } of trees) {
      const squared = (id) =>
        points.subarray(id * axes, (id + 1) * axes).reduce((sum, value, k) => sum + (value - query[k]) ** 2, 0)
      const nearest = [...Array(500).keys()].sort((a, b) => squared(a) - squared(b)).slice(0, 7)
      expect([...search.ids.subarray(0, search.find(query, 0))]).toEqual(nearest)
    }
  }
})
