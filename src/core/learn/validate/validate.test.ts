import { describe, expect, test } from 'vitest'
import { logNormalCdf } from '../../common/math'
import { createRng } from '../../common/random'
import { linksBetween } from '../../world/links'
import { coverage90, errorStats, losScores } from './score'
import { splitSurvey } from './split'

const rng = createRng(1)
const scatter = (count, z) =>
  Array.from({ length: count }, () => ({ x: 1000 * rng.uniform(), y: 1000 * rng.uniform(), z }))
const route = Array.from({ length: 2000 }, (_, i) => ({
  x: 500 + 480 * Math.cos(i / 300),
  y: 500 + 480 * Math.sin(i / 300),
  z: 1.5,
}))

describe('the split', () => {
  test('tests only links whose two ends are both new', () => {
    const links = linksBetween(scatter(10, 40), scatter(100, 1.5))
    const { folds, description } = splitSurvey(links, 1)
    expect(description).toBe('whole receiver positions and whole transmitter positions')
    for (const { train, test } of folds) {
      expect([train.length, test.length]).toEqual([8 * 80, 2 * 20])
      for (const ends of [links.tx, links.rx]) {
        const trained = new Set(Array.from(train, (link) => ends[3 * link]))
        expect(test.filter((link) => trained.has(ends[3 * link]))).toHaveLength(0)
      }
    }
  })

  test('holds out blocks of a route, and never a named mast', () => {
    const links = linksBetween(route, scatter(6, 20))
    links.rxIds = { names: [...'abcdef'], index: new Int32Array(links.count).map((_, link) => link % 6) }
    const { folds, description, tx } = splitSurvey(links, 1)
    expect(description).toBe('50 m blocks of transmitter positions')
    const trained = new Set(Array.from(folds[0].train, (link) => tx.ofLink[link]))
    expect(folds[0].test.filter((link) => trained.has(tx.ofLink[link]))).toHaveLength(0)
    expect(folds[0].train.length + folds[0].test.length).toBe(links.count)
  })

  test('takes one straight road for a route', () => {
    const road = Array.from({ length: 500 }, (_, i) => ({ x: 2 * i, y: 0, z: 1.5 }))
    expect(splitSurvey(linksBetween([{ x: 0, y: 0, z: 30 }], road), 1).description).toContain('blocks of receiver')
  })

  test('says so when there are no positions to hold out', () => {
    expect(splitSurvey(linksBetween(scatter(4, 40), scatter(4, 1.5)), 1).description).toContain('too few positions')
  })
})

test('scores equal their values worked by hand, and skip links that heard nothing', () => {
  const expected = { links: 2, meanErrorDb: 1, sdDb: 3, rmseDb: Math.sqrt(10), maeDb: 3 }
  expect(errorStats([4, 0, 9], [0, 2, NaN])).toEqual(expected)
  expect(coverage90([4, 0, 9], [2, 2, 2], [0, 2, NaN])).toBe(0.5)
  expect(losScores([0.75, 0.75, 0.25, 0.9], [1, 0, 0, -1])).toEqual({ errorRate: 1 / 3, calibrationError: 0.25 })
})

test('the normal distribution function matches tables, far into the tail', () => {
  expect(Math.exp(logNormalCdf(1.6449))).toBeCloseTo(0.95, 4)
  expect(logNormalCdf(-10)).toBeCloseTo(Math.log(7.6199e-24), 3)
})
