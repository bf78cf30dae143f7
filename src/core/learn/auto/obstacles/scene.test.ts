import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createRng } from '../../../common/random'
import { allocateLinks } from '../../../world/links'
import { createLosTest } from '../../../simulate/los'
import { Box, entryHeightM, RAY_WIDTH } from './box'
import { outlineEntryHeightM } from './footprint'
import { indexRays, writeRay } from './rays'
import { PRICE_BINS, Scene } from './scene'

const grid = { minX: 0, minY: 0, cellM: 10, columns: 10, rows: 10 }
const COUNT = 400
const rng = createRng(1)
const links = allocateLinks(COUNT)
const rays = new Float32Array(COUNT * RAY_WIDTH)
for (let link = 0; link < COUNT; link++) {
  // Either end may be the higher, and every tenth link is level.
  links.tx.set([100 * rng.uniform(), 100 * rng.uniform(), 40 * rng.uniform()], 3 * link)
  links.rx.set(
    [100 * rng.uniform(), 100 * rng.uniform(), link % 10 ? 40 * rng.uniform() : links.tx[3 * link + 2]],
    3 * link,
  )
  writeRay(links, link, grid, rays, link * RAY_WIDTH)
}
const weights = new Float32Array(COUNT).map(() => rng.normal())
const index = indexRays(rays, grid)

const within = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((i) => i / 100)
const anyBox = fc
  .tuple(within(0, 100), within(0, 100), within(0, 6), within(2, 20), within(2, 20), within(3, 45))
  .map((fields) => Box.at(...fields))

const outlineOf = ({ x, y, cos, sin, halfUM, halfVM }) => [
  [
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
  ].flatMap(([u, v]) => [x + u * halfUM * cos - v * halfVM * sin, y + u * halfUM * sin + v * halfVM * cos]),
]

/** By the simulator's polygon test, which shares no code with the sampler's. */
function blockedBy(box) {
  const isLos = createLosTest([{ rings: outlineOf(box), heightM: box.heightM }])
  const end = (ends, link) => ({ x: ends[3 * link], y: ends[3 * link + 1], z: ends[3 * link + 2] })
  return [...weights.keys()].filter((link) => !isLos(end(links.tx, link), end(links.rx, link)))
}

const scoreOf = (blocked) => -blocked.reduce((sum, ray) => sum + weights[ray], 0)

function emptyScene() {
  const scene = new Scene(rays, index)
  scene.reset(weights, COUNT, 1)
  return scene
}

test('the SIMD, scalar and outline tests all block the rays that the simulator does', () => {
  fc.assert(
    fc.property(anyBox, (box) => {
      const expected = blockedBy(box)
      const scene = emptyScene()
      scene.gather(box)
      expect([...scene.place(box)].sort((a, b) => a - b)).toEqual(expected)
      const under = (entryM) => [...weights.keys()].filter((ray) => entryM(ray * RAY_WIDTH) < box.heightM)
      expect(under((at) => entryHeightM(box, rays, at))).toEqual(expected)
      expect(under((at) => outlineEntryHeightM(outlineOf(box), rays, at))).toEqual(expected)
    }),
  )
})

test('one pass prices every roof and wall as building it would, and a ray is paid for once', () => {
  const prices = (box, other, of) => {
    const scene = emptyScene()
    scene.gather(other)
    const hidden = [...scene.place(other)]
    scene.gather(new Box().copy(box, 45, 100))
    scene.focus(null)
    const scores = new Float64Array(PRICE_BINS)
    scene.price(box, of, 1, 2.5, scores)
    for (const bin of [0, 7, 15]) {
      const built = new Box().copy(box)
      if (of === 'roof') built.heightM = 1 + 2.5 * (bin + 0.5)
      else built.setLength(1 + 2.5 * (bin + 0.5))
      expect(scores[bin]).toBeCloseTo(scoreOf(blockedBy(built).filter((ray) => !hidden.includes(ray))), 3)
    }
    expect(scene.score).toBeCloseTo(scoreOf(hidden), 3)
  }
  fc.assert(fc.property(anyBox, anyBox, fc.constantFrom('roof', 'wall'), prices), { numRuns: 40 })
})
