import { expect, test } from 'vitest'
import { meanAtEachSpot } from './spots'

const links = {
  high: Float64Array.of(0, 0, 40, 50, 0, 40, 0, 0, 40, 0, 0, 60),
  low: Float64Array.of(5, 5, 1.5, 5, 5, 1.5, 9, 9, 1.5, 5, 5, 1.5),
  values: Float32Array.of(-80, -90, NaN, NaN),
}

test('averages what was heard at a spot, and keeps a spot where nothing was', () => {
  const spots = meanAtEachSpot(links)
  expect(spots.low).toMatchObject([{ x: 5 }, { x: 9 }])
  expect([...spots.values]).toEqual([-85, NaN])
  expect(spots.high).toHaveLength(2)
})

test('keeps only the links of one site', () => {
  expect([...meanAtEachSpot(links, { x: 50, y: 0, z: 40 }).values]).toEqual([-90])
})
