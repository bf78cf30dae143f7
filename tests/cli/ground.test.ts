import { writeFileSync } from 'node:fs'
import { writeArrayBuffer } from 'geotiff'
import { beforeAll, expect, test } from 'vitest'
import { asciiGrid } from '../ground-files'
import { csv, tableOf } from '../survey-files'
import { workspace } from './harness'

const { path, json, refusal } = workspace({ oneThread: true })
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

test('heights above sea level become heights above the terrain, for a fit and for what its model reads', () => {
  const groundM = (x: number) => 400 + x / 5
  writeFileSync(path('slope.asc'), asciiGrid({ west: -300, south: -300, cell: 20, columns: 40, rows: 40 }, groundM))
  const links = (height: object) =>
    csv(
      tableOf(60, {
        ...{ uav_x: (i) => 3 * i, uav_y: () => 0, ...height },
        ...{
          ue_x: (i) => (37 * i) % 200,
          ue_y: (i) => 20 + 2 * i,
          rx_z: () => 1.5,
          rsrp: (i) => -60 - i / 3 - (i % 5),
        },
      }),
    )
  writeFileSync(path('sea.csv'), links({ uav_alt_amsl: (i) => groundM(3 * i) + 30 }))
  writeFileSync(path('agl.csv'), links({ uav_alt_agl: () => 30 }))
  expect(json('inspect', 'sea.csv').warnings.join()).toMatch(/give terrain/)
  expect(json('inspect', 'sea.csv', '--terrain', 'slope.asc').warnings).toEqual([])
  expect(json('inspect', 'agl.csv', '--terrain', 'slope.asc').warnings.join()).toMatch(/terrain was not used/)

  const results = ['sea', 'agl'].map((name) => {
    const project = `${name}.beamscape`
    const { los } = json(
      'fit',
      `${name}.csv`,
      '--terrain',
      'slope.asc',
      '--method',
      'paper',
      '--cell',
      '40',
      '-o',
      project,
    )
    const [{ gain_db }] = json('predict', project, `${name}.csv`).predictions
    return [los.alpha, json('evaluate', project, `${name}.csv`).rmseDb, gain_db]
  })
  results[0].forEach((value, i) => expect(value).toBeCloseTo(results[1][i], 2))

  const ues = (height: object) => csv(tableOf(4, { x: (i) => 40 * i, y: (i) => 30 * i, ...height }))
  writeFileSync(path('ues-sea.csv'), ues({ alt_amsl: (i) => groundM(40 * i) + 12 }))
  writeFileSync(path('ues-agl.csv'), ues({ z: () => 12 }))
  writeFileSync(path('ues-low.csv'), ues({ z: () => 1.5 }))
  const [sea, above, low] = ['sea', 'agl', 'low'].map(
    (name) => json('place', 'agl.beamscape', '--base', '0,0,30', '--ues', `ues-${name}.csv`).best.score,
  )
  expect(sea).toBeCloseTo(above, 3)
  expect(low).not.toBeCloseTo(above, 3)
})

test('an export from a grid with no known datum shift says so', () => {
  const warningsIn = (crs: string) => {
    json(...FIT, '--method', 'paper', '--crs', crs)
    return json('export', 'site.beamscape', 'heights', '-o', 'heights.kmz').warnings
  }
  const grid = '+proj=tmerc +lat_0=50 +lon_0=9 +ellps=bessel'
  expect(warningsIn(grid)).toEqual([expect.stringMatching(/No shift from the datum.*\+towgs84/)])
  expect(warningsIn(`${grid} +towgs84=598,74,418`)).toEqual([])
})
