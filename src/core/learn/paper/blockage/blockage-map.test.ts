import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { createRng } from '../../../common/random'
import { allocateLinks, linksBetween } from '../../../world/links'
import { createPaperPredictor } from '../predict'
import { blockageAt, buildMap, summariseHeights } from './blockage-map'
import { RATES, rateTrialKernel } from './rate-trial'
import { UpdateCounter } from './updates'
import { VoxelPath, voxelsOver } from './voxels'

const VOXELS = { grid: { minX: -10, minY: 20, cellM: 5, columns: 4, rows: 3 }, floorM: 0, levelM: 2, levels: 6 }
const ALL_VOXELS = Array.from({ length: 4 * 3 * 6 }, (_, voxel) => voxel)
const LAWS = {
  los: { alpha: 2, betaDb: -60, sigmaDb: 3 },
  nlos: { alpha: 3, betaDb: -70, sigmaDb: 8 },
  reliability: { clear: { pLos: 0.9, sdDb: 4 }, blocked: { pLos: 0.2, sdDb: 9 } },
}

function randomLinks(count, rng) {
  const links = allocateLinks(count)
  for (const ends of [links.tx, links.rx]) {
    ends.forEach((_, i) => (ends[i] = [-10, 20, 0][i % 3] + [20, 15, 10][i % 3] * rng.uniform()))
  }
  return links
}

/** Brute force: clips the link against every voxel's box. */
const voxelsOnPath = ({ tx, rx }, link) =>
  ALL_VOXELS.filter((voxel) => {
    const cell = Math.floor(voxel / 6)
    const corner = [-10 + 5 * (cell % 4), 20 + 5 * Math.floor(cell / 4), 2 * (voxel % 6)]
    const spans = [5, 5, 2].map((sizeM, axis) =>
      [0, sizeM].map(
        (offsetM) => (corner[axis] + offsetM - tx[3 * link + axis]) / (rx[3 * link + axis] - tx[3 * link + axis]),
      ),
    )
    return (
      Math.max(0, ...spans.map((span) => Math.min(...span))) < Math.min(1, ...spans.map((span) => Math.max(...span)))
    )
  })

/** Eq. (34) as printed: one link after another. */
function mapByTheBook(links, pLos, lambda, { muLos, muNlos }) {
  const map = ALL_VOXELS.map(() => 0.6)
  pLos.forEach((p, link) => {
    if (Math.max(p, 1 - p) < lambda) return
    const mu = p > 0.5 ? muLos : muNlos
    const path = voxelsOnPath(links, link)
    for (const voxel of ALL_VOXELS) {
      const reached = path.some(
        (on) => Math.floor(on / 6) === Math.floor(voxel / 6) && (p > 0.5 ? voxel >= on : voxel <= on),
      )
      if (reached) map[voxel] = 1 / (1 + ((1 - map[voxel]) / map[voxel]) * ((1 - mu) / mu))
    }
  })
  return map
}

function learn(links, pLos, lambda, rates) {
  const counter = new UpdateCounter(VOXELS)
  counter.add(links, Int32Array.from(pLos.keys()), pLos, lambda)
  return { blockage: buildMap(VOXELS, counter.count(), rates), lowestRayM: counter.lowestRayM }
}

describe('against brute force', () => {
  it('a path holds exactly the voxels that the link passes through', () => {
    const path = new VoxelPath(VOXELS)
    fc.assert(
      fc.property(fc.nat(), fc.subarray([0, 1, 2], { maxLength: 2 }), (seed, fixedAxes) => {
        const links = randomLinks(1, createRng(seed))
        for (const axis of fixedAxes) links.rx[axis] = links.tx[axis]
        const found = Array.from({ length: path.follow(links, 0) }, (_, i) =>
          ALL_VOXELS.slice(path.lowestVoxel(i), path.highestVoxel(i) + 1),
        )
        expect(found.flat().sort((a, b) => a - b)).toEqual(voxelsOnPath(links, 0))
      }),
      { numRuns: 300 },
    )
  })

  it('the map is eq. (34), and both the predictor and cross-validation answer by eq. (35)', () => {
    const answers = new Set()
    fc.assert(
      fc.property(fc.nat(), fc.nat(RATES.length - 1), (seed, bit) => {
        const rng = createRng(seed)
        const links = randomLinks(40, rng)
        const pLos = Float64Array.from({ length: 25 }, () => Math.sqrt(rng.uniform()))
        const expected = mapByTheBook(links, pLos, 0.7, RATES[bit])
        const { blockage } = learn(links, pLos, 0.7, RATES[bit])
        expect([...blockage.logOdds].map((odds) => 1 / (1 + Math.exp(-odds)))).toEqual(
          expected.map((p) => expect.closeTo(p, 5)),
        )

        const test = Int32Array.from({ length: 40 }, (_, link) => link)
        const blocked = [...test].map((link) => voxelsOnPath(links, link).some((voxel) => expected[voxel] > 0.5))
        const predicted = createPaperPredictor({ ...LAWS, blockage })(links)
        const [, masks] = rateTrialKernel.run({
          links,
          train: test.slice(0, 25),
          test,
          pLos,
          voxels: VOXELS,
          lambdas: [0.9, 0.7],
        })
        expect([...predicted.pLos].map((p) => p < 0.5)).toEqual(blocked)
        expect([...masks].map((mask) => ((mask >> bit) & 1) === 1)).toEqual(blocked)
        blocked.forEach((answer) => answers.add(answer))
      }),
      { numRuns: 25 },
    )
    expect(answers.size).toBe(2)
  })
})

describe('one level LOS link, 5 m up along the south row', () => {
  const along = (y, z, endX = 9) => linksBetween([{ x: -9, y, z }], [{ x: endX, y, z }])
  const { blockage, lowestRayM } = learn(along(22, 5), Float64Array.of(1), 0.5, { muLos: 0.1, muNlos: 0.5 })
  const predict = createPaperPredictor({ ...LAWS, blockage })

  it('clears the sky above it, and gives the LOS law there', () => {
    const { gainDb, pLos, gainSdDb, evidence } = predict(along(23, 500, 1))
    expect([gainDb[0], pLos[0], gainSdDb[0], evidence[0]]).toEqual([-80, 0.9, 4, 1 / 3].map(Math.fround))
    expect(blockageAt(blockage, 0, 22, 9)).toBeCloseTo(1 / 7, 6)
  })

  it('leaves the rest blocked, as published, but with no evidence and no height', () => {
    for (const links of [along(22, 3, 1), along(32, 9, 1), along(900, 9, 1)]) {
      expect([predict(links).gainDb[0], predict(links).evidence[0]]).toEqual([-100, 0])
    }
    expect(predict(along(22, 9, 30)).pLos[0]).toBeLessThan(0.5)
    expect([blockageAt(blockage, 0, 22, 3), blockageAt(blockage, 99, 22, 9)]).toEqual([NaN, NaN])
    const heights = summariseHeights(blockage, lowestRayM)
    expect([...heights.heightM]).toEqual([4, 4, 4, 4, ...Array(8).fill(NaN)])
    expect(heights.lowestRayM[0]).toBe(5)
  })
})

it('refuses cells that are too fine, and names a size that fits', () => {
  const extent = { minX: 0, minY: 0, maxX: 5000, maxY: 5000, minZ: 0, maxZ: 40 }
  expect(() => voxelsOver(extent, 5)).toThrow(/5 m cells are too fine.*Use cells of 10 m or more/)
  expect(voxelsOver(extent, 10)).toMatchObject({ levelM: 1, levels: 42 })
})
