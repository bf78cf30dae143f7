import { expect, test } from 'vitest'
import { damaged } from '../../../tests/ground-files'
import { createRng } from '../../core/common/random'
import { parsePlace } from './place'

const WRITINGS = [
  '-33.85, 151.2',
  ' −33.85\t151.2\n',
  '-33,85; 151,2',
  '33.85° S, 151.2° E',
  '33°51\'00.0"S 151°12\'00.0"E',
  '151.2E 33.85S',
  'geo:-33.85,151.2',
  'https://maps.example/#map=15/-33.85/151.2',
  'https://maps.example/?mlat=-33.85&mlon=151.2#map=9/-33/151',
  'https://maps.example/place/Pier/@-33.9,151.1,17z/data=!3d-33.85!4d151.2',
  'https://maps.example/?q=-33.85%2C151.2',
]

test.each(WRITINGS)('%s is a place', (text) =>
  expect(parsePlace(text)).toEqual({ latDeg: expect.closeTo(-33.85, 9), lonDeg: expect.closeTo(151.2, 9) }),
)

test.each([
  ['', 'Give the latitude'],
  ['Sydney', 'not looked up'],
  ['47,05', 'Give the latitude'],
  ['https://maps.example/abc', 'Give the latitude'],
  ['151.2, -33.85', 'comes first'],
  ['334000 6252000', 'comes first'],
])('"%s" gets a message', (text, message) => expect(parsePlace(text)).toContain(message))

test('damaged text gives a place on Earth or a message', () => {
  const rng = createRng(1)
  for (let round = 0; round < 1000; round++) {
    const place = parsePlace(damaged(Buffer.from(WRITINGS[round % WRITINGS.length]), round, rng).toString())
    expect(typeof place === 'string' || (Math.abs(place.latDeg) <= 90 && Math.abs(place.lonDeg) <= 180)).toBe(true)
  }
})
