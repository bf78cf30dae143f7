import { copyFileSync, readFileSync, writeFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { inputOf } from '../../src/core/project/items'
import { openProject, saveProject } from '../../src/main/files/project-file'
import { asciiGrid } from '../ground-files'
import { wordsOf, workspace } from './harness'

const { path, run, json, refusal } = workspace({ oneThread: true })
const [EAST, NORTH] = [500_000, 5_200_000]
const GROUND = ['--terrain', 'slope.asc', '--buildings', 'hall.geojson', '--crs', 'EPSG:32632']
const at = (east, north, z) => [EAST + east, NORTH + north, z].join()
const text = (name) => readFileSync(path(name), 'utf8')

beforeAll(() => {
  const grid = { west: EAST - 500, south: NORTH - 500, cell: 50, columns: 20, rows: 20 }
  writeFileSync(
    path('slope.asc'),
    asciiGrid(grid, (x) => 600 + (x - EAST) / 10),
  )
  const hall = (east, north) => {
    const corners = [0, 1, 2, 3, 0].map((k) => [
      EAST + east + 30 * +(k === 1 || k === 2),
      NORTH + north + 30 * +(k > 1),
    ])
    return { type: 'Feature', properties: { height: 25 }, geometry: { type: 'Polygon', coordinates: [corners] } }
  }
  const features = [hall(-60, -60), hall(-15, -15), hall(30, 30)]
  writeFileSync(path('hall.geojson'), JSON.stringify({ type: 'FeatureCollection', features }))
  writeFileSync(
    path('beams.csv'),
    'azimuth_deg,elevation_deg,azimuth_width_deg,elevation_width_deg,peak_gain_db\n90,0,60,60,12\n',
  )
  const made = json(
    'draft',
    ...GROUND,
    '--frequency',
    '3',
    '--tx-power',
    '20',
    '--codebook',
    'beams.csv',
    '-o',
    'd.beamscape',
  )
  expect(made).toMatchObject({ method: 'draft', calibrated: false, validation: null, buildings: 3, terrain: true })
})

test('a draft predicts in its grid, with its power and antenna, and is scored on a file', () => {
  const rows = [`${at(-50, 50, 30)},${at(0, 50, 25)},-76`, `${at(-40, 0, 5)},${at(40, 0, 1.5)},-120`]
  writeFileSync(path('pairs.csv'), ['tx_x,tx_y,tx_z,rx_x,rx_y,rx_z,gain_db', ...rows].join('\n'))
  const { predictions, calibrated } = json('predict', 'd.beamscape', 'pairs.csv')
  const [clear, blocked] = predictions
  expect(clear.calibrated).toBe('false')
  expect(calibrated).toBe(false)
  // The slope makes the first path level: free space over 50 m, on the beam's axis.
  expect([clear.gain_db, clear.rsrp_dbm]).toEqual([expect.closeTo(-75.97, 1), expect.closeTo(-43.97, 1)])
  expect(blocked.p_los).toBeLessThan(0.01)
  expect(json('evaluate', 'd.beamscape', 'pairs.csv')).toMatchObject({ links: 2, knn: null, calibrated: false })
})

test('its maps, plans and report say that it is uncalibrated, and state no error', () => {
  const map = json('map', 'd.beamscape', '--tx', at(-50, 50, 40), '--resolution', '10', '-o', 'map.geojson')
  expect(map.coverage).toMatchObject({ unknownShare: 0, counted: { unknownShare: 0 } })
  expect(map.warnings.join()).toMatch(/uncalibrated/)
  json('suggest', 'd.beamscape', '--count', '3', '--max-altitude', '30', '-o', 'flight.kml')
  json('report', 'd.beamscape', '--tx', at(-50, 50, 40), '--resolution', '10', '-o', 'report.html')
  for (const file of ['map.geojson', 'flight.kml', 'report.html']) {
    expect(text(file)).toMatch(/uncalibrated draft/)
    expect(wordsOf(text(file))).not.toMatch(/RMSE|rmse_db|NaN/)
  }
  expect(run('info', 'd.beamscape').stdout).toMatch(/draft +0 +uncalibrated, active/)
  expect(refusal(1, 'export', 'd.beamscape', 'links', '-o', 'links.csv')).toMatch(/no measured links/)
})

test('a fit that is added to it stands on its ground, and says so where it can’t', async () => {
  function fit(east, ...flags) {
    const rows = Array.from({ length: 150 }, (_, i) => {
      const [x, y] = [12 * (i % 15) - 80, 15 * Math.floor(i / 15) - 60]
      return `${at(east - 50, 50, 635)},${at(east + x, y, 1.5)},${-40 - 20 * Math.log10(Math.hypot(x + 50, y - 50, 40)) - (i % 7)}`
    })
    writeFileSync(path('flown.csv'), ['tx_x,tx_y,tx_alt_msl,rx_x,rx_y,rx_z,gain_db', ...rows].join('\n'))
    return json('fit', 'flown.csv', '--crs', 'EPSG:32632', '--cell', '30', '--append', '-o', 'both.beamscape', ...flags)
  }
  copyFileSync(path('d.beamscape'), path('both.beamscape'))
  fit(0)
  expect(fit(30_000, '--method', 'paper').warnings.join()).toMatch(/draft’s ground is not in this fit.* km away/)
  const project = await openProject(path('both.beamscape'))
  const [, near, far] = project.models
  const { survey } = project.surveys[0]
  expect(survey.tx[2]).toBeCloseTo(40, 1)
  expect(inputOf(project, near, 'terrains').frame).toEqual(survey.frame)
  expect(inputOf(project, near, 'buildings')).toMatchObject({ frame: survey.frame, buildings: { length: 3 } })
  expect(far.inputs).toHaveLength(1)
})

test('what the commands hand on credits the model’s data, and the buildings that were added since', async () => {
  const project = await openProject(path('d.beamscape'))
  const creditOf = (name) => [{ short: `${name} credit`, full: `${name} in full.` }]
  const [item] = project.models
  await saveProject(path('c.beamscape'), {
    ...project,
    models: [{ ...item, model: { ...item.model, credits: creditOf('Terrain') } }],
    buildings: [{ ...project.buildings[0], credits: creditOf('Buildings') }],
  })
  const { credits, warnings } = json('predict', 'c.beamscape', 'pairs.csv', '-o', 'c.csv')
  expect([credits, warnings.at(-1)]).toEqual([creditOf('Terrain'), expect.stringContaining('Terrain in full.')])
  const map = ['--tx', at(-50, 50, 40), '--resolution', '20']
  json('map', 'c.beamscape', ...map, '--outdoor', '-o', 'c.geojson')
  json('suggest', 'c.beamscape', '--count', '1', '--max-altitude', '30', '-o', 'c.kml', '--save')
  json('report', 'c.beamscape', ...map, '-o', 'c.html')
  for (const file of ['c.geojson', 'c.kml', 'c.html']) expect(text(file)).toMatch(/Terrain in full.*Buildings in full/s)
})

test('a flag that has no effect gets a warning', () => {
  const unused = (...args) =>
    json(...args).warnings.flatMap((warning) => /^Not used, as .*: (.*)\.$/.exec(warning)?.[1] ?? [])
  expect(unused('predict', 'd.beamscape', 'pairs.csv', '--array', '2x2', '--tx-power', '2')).toEqual([
    '--tx-power, --array',
  ])
  const heights = ['export', 'd.beamscape', 'heights', '--range', '0,9']
  expect(unused(...heights, '--origin', '1,2', '-o', 'h.tif')).toEqual(['--origin', '--range'])
  expect(unused(...heights, '-o', 'h.png')).toEqual([])
  const place = ['--base', at(-50, 50, 5), '--ue', at(50, -50, 1.5), '--candidates', '1', '--max-altitude', '30']
  expect(unused('place', 'd.beamscape', ...place, '--bandwidth', '5', '--ue-height', '2')).toEqual([
    '--bandwidth',
    '--ue-height',
  ])
})

test('a flight among 1,001 no-fly zones is kept, and a map refuses as many areas by name', () => {
  const coordinates = Array.from({ length: 1001 }, (_, i) => [
    [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 0],
    ].map(([x, y]) => [9.1 + (2 * i + x) / 1e4, 47 + y / 1e4]),
  ])
  writeFileSync(path('many.geojson'), JSON.stringify({ type: 'MultiPolygon', coordinates }))
  copyFileSync(path('d.beamscape'), path('z.beamscape'))
  json('suggest', 'z.beamscape', '--count', '1', '--max-altitude', '30', '--no-fly', 'many.geojson', '--save')
  expect(refusal(1, 'map', 'z.beamscape', '--tx', at(0, 0, 40), '--area', 'many.geojson', '-o', 'm.tif')).toMatch(
    /1,001 polygons in many.geojson, and the limit is 1,000/,
  )
})

test('it needs ground, and a frequency in GHz', () => {
  expect(refusal(2, 'draft', '--frequency', '3', '-o', 'x.beamscape')).toMatch(/--buildings, --terrain/)
  expect(refusal(2, 'draft', ...GROUND, '--frequency', '3500', '-o', 'x.beamscape')).toMatch(/0.03 to 100/)
})

test('simulate builds its town in the middle of a terrain, with heights above the ground', () => {
  const made = json('simulate', '--terrain', 'slope.asc', '--relays', '2', '--ues', '5', '-o', 'survey.csv')
  expect(made.importFlags.join(' ')).toMatch(/--terrain slope.asc/)
  const [x, y, z] = text('survey.csv').split('\n')[1].split(',').map(Number)
  expect(Math.max(Math.abs(x - EAST), Math.abs(y - NORTH))).toBeLessThanOrEqual(100)
  expect(z).toBe(40)
})
