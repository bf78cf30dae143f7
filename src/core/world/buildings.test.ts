import { describe, expect, it } from 'vitest'
import { buildingsToGeoJson, readBuildings } from './buildings'

const LOCAL = { kind: 'local' }
const EQUATOR = { kind: 'geographic', origin: { latDeg: 0, lonDeg: 30 } }
const square = (x, y, side) => [
  [x, y],
  [x + side, y],
  [x + side, y + side],
  [x, y + side],
  [x, y],
]
const feature = (properties, coordinates = [square(0, 0, 10)], type = 'Polygon') => ({
  type: 'Feature',
  properties,
  geometry: { type, coordinates },
})
const file = (...features) => JSON.stringify({ type: 'FeatureCollection', features })
const IN_DEGREES = file(feature({ height: 9 }, [square(30, 0, 0.001)]))

describe('readBuildings', () => {
  it('places longitude east and latitude north, and reads back what is written', () => {
    const { buildings } = readBuildings(IN_DEGREES, EQUATOR, 'a.geojson')
    // A degree at the equator is 111.319 km of longitude and 110.574 km of latitude.
    const corners = [0, 0, 111.319, 0, 111.319, 110.574, 0, 110.574].map((value) => expect.closeTo(value, 2))
    expect(buildings).toEqual([{ rings: [corners], heightM: 9 }])
    for (const frame of [EQUATOR, LOCAL]) {
      expect(readBuildings(buildingsToGeoJson(buildings, frame), frame, 'b').buildings).toEqual([
        { rings: [corners], heightM: 9 },
      ])
    }
  })

  it('keeps holes, splits multipolygons and counts what it leaves out', () => {
    const parts = [[square(0, 0, 30), square(10, 10, 5)], [square(50, 0, 5)]]
    const text = file(
      feature({ height: 7 }, parts, 'MultiPolygon'),
      feature({}, [1, 2], 'Point'),
      feature({}, [[[0, 0]]]),
      null,
    )
    const { buildings, warnings } = readBuildings(text, LOCAL, 'a.geojson')
    expect(buildings.map(({ rings, heightM }) => [rings.length, heightM])).toEqual([
      [2, 7],
      [1, 7],
    ])
    expect(warnings).toEqual([expect.stringMatching(/left out.*: 3/)])
  })

  it.each([
    [{ Height: '12,5 m' }, 12.5],
    [{ height: '100 ft' }, 30.48],
    [{ height: null, 'building:levels': '4' }, 12],
    [{ height: -9999 }, null],
    [null, null],
  ])('reads the height of %j', (properties, heightM) => {
    expect(readBuildings(file(feature(properties)), LOCAL, 'a').buildings[0].heightM).toBe(heightM)
  })

  it.each([
    ['<kml/>', LOCAL, /is not GeoJSON/],
    ['42', LOCAL, /holds no polygons/],
    [IN_DEGREES, LOCAL, /survey is in local metres/],
    [file(feature({}, [square(500_000, 4e6, 10)])), EQUATOR, /not in longitude and latitude/],
  ])('refuses a file it can’t place (%#)', (text, frame, message) => {
    expect(() => readBuildings(text, frame, 'a.geojson')).toThrow(message)
  })
})
