import { expect, test } from 'vitest'
import { createRng } from '../../../common/random'
import { linksBetween } from '../../../world/links'
import { Box, entryHeightM, packBoxes } from '../obstacles/box'
import { OBSTRUCTION, OBSTRUCTION_WIDTH, ObstructionTracer } from '../obstacles/obstruction'
import { REFLECTION, REFLECTION_WIDTH, ReflectionTracer } from './reflection'

const ensembleOf = (samples) => ({
  grid: { minX: 0, minY: 0, cellM: 10, columns: 20, rows: 20 },
  boxes: packBoxes(samples.flat()),
  boxCounts: Int32Array.from(samples, ({ length }) => length),
  outlines: [],
  outlineHeightsM: new Float32Array(),
})

test('tracers that take turns count the boxes that the scalar test finds, each once', () => {
  const rng = createRng(5)
  const upTo = (most) => most * rng.uniform()
  const box = () => Box.at(20 + upTo(160), 20 + upTo(160), upTo(3), 3 + upTo(10), 3 + upTo(10), upTo(30))
  const cities = [3, 5].map((count) => Array.from({ length: count }, () => Array.from({ length: 30 }, box)))
  const tracers = cities.map((samples) => new ObstructionTracer(ensembleOf(samples), true))
  const out = new Float32Array(OBSTRUCTION_WIDTH)
  for (let i = 0; i < 400; i++) {
    const tracer = tracers[i % 2]
    const links = linksBetween([{ x: upTo(200), y: upTo(200), z: 40 }], [{ x: upTo(200), y: upTo(200), z: 1.5 }])
    tracer.trace(links, 0, out, 0)
    const blocked = cities[i % 2]
      .map((boxes) => boxes.map((each) => each.heightM - entryHeightM(each, tracer.ray, 0)).filter((m) => m > 0))
      .filter(({ length }) => length > 0)
    const meanOf = (valueOf) => blocked.reduce((sum, depthsM) => sum + valueOf(depthsM) / blocked.length, 0)
    expect(out[OBSTRUCTION.clearShare]).toBeCloseTo(1 - blocked.length / tracer.samples, 5)
    expect(out[OBSTRUCTION.obstacles]).toBeCloseTo(
      meanOf(({ length }) => length),
      5,
    )
    expect(out[OBSTRUCTION.depthM]).toBeCloseTo(
      meanOf((depthsM) => Math.max(...depthsM)),
      2,
    )
  }
})

test.each([0, 1, 2, 3])(
  'a wall mirrors a link unless it is too low or a leg is blocked, turned by %i right angles',
  (turns) => {
    const turned = (box) => (Array.from({ length: turns }, () => box.nextWall()), box)
    const ray = Float32Array.of(50, 100, 2, 100, 0, 20, 0, 0)
    const traced = (...boxes) => {
      const out = new Float32Array(REFLECTION_WIDTH)
      new ReflectionTracer(ensembleOf([boxes.map(turned)])).trace(ray, out, 0)
      return out
    }
    // The bounce is at (100, 130), 12 m up.
    const wall = (heightM) => Box.at(100, 135, 0, 20, 5, heightM)
    expect([...traced(wall(30))]).toEqual([1, 1, 1, 1])
    expect(traced(wall(10))[REFLECTION.found]).toBe(0)
    expect(traced(wall(10))[REFLECTION.nearness]).toBeCloseTo(1 / (1 + 4 / 4) ** 2, 4)
    expect([...traced(wall(30), Box.at(75, 115, 0, 1, 1, 60))]).toEqual([0, 0, 0, 0])
  },
)
