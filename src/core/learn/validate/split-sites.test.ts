import { expect, test } from 'vitest'
import { createRng } from '../../common/random'
import { linksBetween } from '../../world/links'
import { createSiteFinder, findSites } from './sites'
import { splitBySites } from './split-sites'

const rng = createRng(2)
const scatter = (count, z) =>
  Array.from({ length: count }, () => ({ x: 400 * rng.uniform(), y: 400 * rng.uniform(), z }))
const placesOf = (ends, rows) => new Set(Array.from(rows, (link) => ends[3 * link]))

test('every fold tests new ground, from the sites that it knows and from some that it does not', () => {
  const links = linksBetween(scatter(6, 30), scatter(2500, 1.5))
  const split = splitBySites(links, 1)
  expect(split.sitesComeFirst).toBe(true)
  const heldOut = split.folds.flatMap(({ train, test }) => {
    const [known, ground] = [placesOf(links.tx, train), placesOf(links.rx, train)]
    expect(known.size).toBe(4)
    expect([...placesOf(links.rx, test)].some((x) => ground.has(x))).toBe(false)
    return [...placesOf(links.tx, test)].filter((x) => !known.has(x))
  })
  expect(new Set(heldOut).size).toBe(6)
})

test('a survey with holes is tested across holes, and an even one is not', () => {
  const even = scatter(9000, 1.5)
  const kept = new Uint8Array(100).map(() => +(rng.uniform() < 0.4))
  const holed = even.filter(({ x, y }) => kept[Math.floor(x / 40) + 10 * Math.floor(y / 40)])
  const [between, across] = [even, holed].map((ues) => splitBySites(linksBetween(scatter(2, 30), ues), 1).blocks)
  expect(between.sizeM).toBeLessThanOrEqual(5)
  expect(across.sizeM).toBeGreaterThanOrEqual(20)
})

test('one mast gives no figure for a new position, and a UAV’s pauses give that one first', () => {
  expect(splitBySites(linksBetween(scatter(1, 30), scatter(500, 1.5)), 1).newSite).toBeNull()
  expect(splitBySites(linksBetween(scatter(20, 30), scatter(300, 1.5)), 1).sitesComeFirst).toBe(false)
})

test('a query is at a site within its reach, in height too', () => {
  const ue = [{ x: 0, y: 0, z: 1 }]
  const at = (...points) =>
    linksBetween(
      points.map(([x, z]) => ({ x: 500_000 + x, y: 4e6, z })),
      ue,
    )
  const sites = findSites(at([0, 30], [1, 30], [200, 30]), 'tx', 10)
  expect([...createSiteFinder(sites)(at([195, 32], [-3, 30], [0, 45], [100, 30]))]).toEqual([1, 0, -1, -1])
})
