import { writeFileSync } from 'node:fs'
import { writeArrayBuffer } from 'geotiff'
import { beforeAll, expect, test } from 'vitest'
import { asciiGrid } from '../ground-files'
import { workspace } from './harness'

const { path, json, refusal } = workspace()
const FIT = ['fit', 'survey.csv', '--tx-power', '30', '--cell', '20', '-o', 'site.beamscape']

beforeAll(() => {
  const corners = '[[20,20],[60,20],[60,50],[20,20]]'
  const line = `{"type":"Feature","properties":{"height":"18 m"},"geometry":{"type":"Polygon","coordinates":[${corners}]}}\n`
  writeFileSync(path('town.geojsonl'), line + line.replaceAll(/\[(\d\d),/g, '[1$1,').replaceAll('50]', '150]'))
  json('simulate', '--buildings', 'town.geojsonl', '--relays', '4', '--ues', '60', '-o', 'survey.csv')
  writeFileSync(
    path('west.asc'),
    asciiGrid({ west: -300, south: -300, cell: 20, columns: 20, rows: 40 }, () => 120),
  )
  const east = {
    width: 20,
    height: 40,
    ModelPixelScale: [20, 20, 0],
    ModelTiepoint: [0, 0, 0, 100, 500, 0],
    ProjectedCSTypeGeoKey: 32632,
  }
  writeFileSync(path('east.tif'), Buffer.from(writeArrayBuffer(new Float32Array(800).fill(140), east)))
})

test('fit keeps its tiles as one terrain, once for several fits, and info lists it', () => {
  const flags = ['--terrain', 'west.asc', '--terrain', 'east.tif', '--buildings', 'town.geojsonl', '--append']
  expect(json(...FIT, ...flags).warnings.join()).toMatch(/x and y of east.tif were used as they are/)
  json(...FIT, ...flags)
  expect(json('info', 'site.beamscape')).toMatchObject({
    terrains: [{ files: ['west.asc', 'east.tif'], sourceCellM: 20, lowestM: 120, highestM: 140 }],
    buildings: [{ name: 'town.geojsonl' }],
  })
})

test('terrain that is missing, or is the output, stops the fit', () => {
  expect(refusal(1, ...FIT, '--terrain', 'none.tif')).toMatch(/none.tif: there is no such file/)
  expect(refusal(1, ...FIT.slice(0, -1), 'west.asc', '--terrain', 'west.asc')).toMatch(/west.asc/)
})
