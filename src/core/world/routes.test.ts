import { expect, test } from 'vitest'
import { allRows } from '../common/arrays'
import { linksBetween } from './links'
import { findRoutes } from './routes'

test('a route’s step survives a lost row, a repeated fix and another UE’s rows, and a lone point has none', () => {
  const east = [0, 1, 2, 2, 3, 5, 6, 7, 90].map((x) => [x, 10])
  const north = east.map((_, i) => [-5, 2 * i])
  const links = linksBetween(
    [{ x: 0, y: 0, z: 2 }],
    east.flatMap((spot, i) => [spot, north[i]]).map(([x, y]) => ({ x, y, z: 2 })),
  )
  const { stepsM } = findRoutes(
    { ...links, rxIds: { names: ['a', 'b'], index: allRows(links.count).map((i) => i % 2) } },
    'rx',
  )
  expect([...stepsM]).toEqual(east.flatMap(([x]) => [...(x < 90 ? [1, 0] : [NaN, NaN]), 0, 2]))
})
