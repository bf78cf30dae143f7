import { Matrix, solve } from 'ml-matrix'
import { expect, test } from 'vitest'
import { createRng } from '../../../common/random'
import { Kriging } from './kriging'
import { POINT, POINT_WIDTH } from './support'

test.each([1, 3, 4, 13, 22, 44])(
  'the SIMD factorisation of %i neighbours equals the equations solved in full',
  (count) => {
    const rng = createRng(2)
    const points = new Float32Array((count + 1) * POINT_WIDTH).map((_, i) => {
      const field = i % POINT_WIDTH
      return field === POINT.links
        ? 1
        : field === POINT.device
          ? rng.index(2)
          : field < 6
            ? 40 * rng.uniform()
            : rng.uniform()
    })
    const c = {
      directional: 0.3,
      directionalM: 20,
      directionalRad: 0.5,
      place: 0.1,
      placeM: 10,
      pair: 0.4,
      pairNearM: 50,
      pairFarM: 30,
      state: 0.5,
      device: 0.7,
      nugget: 0.2,
    }
    const covariance = (i, j) => {
      const gap = (field, width = 1) =>
        Math.hypot(
          ...Array.from(
            { length: width },
            (_, k) => points[i * POINT_WIDTH + field + k] - points[j * POINT_WIDTH + field + k],
          ),
        )
      const fade = (d) => (1 + c.state * gap(POINT.pLos) + d) ** -2
      const nearM = gap(POINT.nearX, 3)
      return (
        c.directional * fade(nearM / c.directionalM + gap(POINT.towardX, 3) / c.directionalRad) +
        c.place * fade(nearM / c.placeM) +
        c.pair * fade(nearM / c.pairNearM + gap(POINT.farX, 3) / c.pairFarM + c.device * gap(POINT.device)) +
        (i === j ? c.nugget : 0)
      )
    }
    const ids = Int32Array.from({ length: count }, (_, i) => i)
    const toQuery = [...ids].map((i) => covariance(i, count))
    const weights = solve(
      new Matrix([...ids].map((i) => [...ids].map((j) => covariance(i, j)))),
      Matrix.columnVector(toQuery),
    ).to1DArray()
    const weighted = (valueOf) => weights.reduce((sum, weight, i) => sum + weight * valueOf(i), 0)

    const kriging = new Kriging(points)
    // What an earlier, larger neighbourhood left in the memory must not count.
    kriging.setCovariances({ ...c, nugget: 5 }, c)
    kriging.setNeighbours(new Int32Array(44), 44)
    kriging.setNeighbours(ids, count)
    // Nor must an earlier query, or the other covariance.
    for (const query of [0, count]) {
      kriging.setQuery(points, query * POINT_WIDTH)
      kriging.solve(0)
      kriging.solve(1)
    }
    for (const field of [POINT.residual, POINT.plain]) {
      expect(kriging.estimate(field)).toBeCloseTo(
        weighted((i) => points[i * POINT_WIDTH + field]),
        5,
      )
    }
    expect(kriging.variance).toBeCloseTo(covariance(count, count) - weighted((i) => toQuery[i]), 5)
  },
)
