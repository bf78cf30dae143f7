import { decode } from 'fast-png'
import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { beforeAll, describe, expect, it } from 'vitest'
import { hasGdal } from '../gdal'
import { wordsOf, workspace } from './harness'

const { path, run, json, refusal } = workspace()
const read = (name) => readFileSync(path(name), 'utf8')

/** For tables with no quoted cells. */
function rowsOf(name) {
  const [header, ...rows] = read(name)
    .trim()
    .split('\n')
    .map((line) => line.split(','))
  return rows.map((row) => Object.fromEntries(header.map((title, i) => [title, row[i]])))
}

const NAME = '=<img src=x onerror=alert(1)>'
const RELAY = '-33.899,18.401,40'
const [BASE, UE] = ['-33.8999,18.4001,10', '-33.8983,18.402,1.5']

beforeAll(() => {
  writeFileSync(path('cape.json'), JSON.stringify({ layout: 'rotated', originLatDeg: -33.9, originLonDeg: 18.4 }))
  json('simulate', '--scenario', 'cape.json', '--relays', '8', '--ues', '250', '-o', 'clean.csv')
  // The first relay gets a name that is both a formula and markup, and one row loses its position.
  const [header, ...rows] = read('clean.csv').trim().split('\n')
  const named = rows.map((row, i) => `${row},${i < 250 ? NAME : `uav${Math.floor(i / 250)}`}`)
  writeFileSync(path('survey.csv'), [`${header},tx_id`, ...named, named[0].replace(/^[^,]*/, 'N/A')].join('\n'))
  json('fit', 'survey.csv', '--tx-power', '30', '-o', 'site.beamscape')
})

describe('map', () => {
  it('colours a picture in steps, and refuses too many', () => {
    const map = ['map', 'site.beamscape', '--tx', RELAY, '--resolution', '5', '--range', '-160,-60', '-o', 'steps.png']
    function colourCount(...flags) {
      json(...map, ...flags)
      const { data } = decode(readFileSync(path('steps.png')))
      return new Set(new Uint32Array(Uint8Array.from(data).buffer)).size
    }
    // Five classes, each plain or in one of the two greys of unknown ground, and the clear corners.
    expect(colourCount('--colour-step', '20')).toBeLessThanOrEqual(16)
    expect(colourCount()).toBeGreaterThan(30)
    expect(refusal(2, ...map, '--colour-step', '1')).toContain('--colour-step must be at least 5')
  })

  it.skipIf(!hasGdal)(
    'writes a GeoTIFF whose pixels are what predict gives where GDAL puts them (needs gdal-bin)',
    () => {
      const made = json('map', 'site.beamscape', '--tx', RELAY, '--resolution', '10', '-o', 'map.tif')
      expect(made).toMatchObject({ layer: 'gain_db', unit: 'dB', crs: 'EPSG:32734', heightM: 1.5 })
      const gdal = (tool, args, input = '') => execFileSync(tool, args, { input, encoding: 'utf8' }).trim().split('\n')
      const pixels = gdal('gdal_translate', ['-q', '-of', 'XYZ', path('map.tif'), '/vsistdout/'])
      expect(pixels).toHaveLength(made.columns * made.rows)
      const pairs = gdal('gdaltransform', ['-s_srs', made.crs, '-t_srs', 'EPSG:4326'], pixels.join('\n')).map(
        (line) => {
          const [lon, lat, value] = line.split(' ')
          return `${RELAY},${lat},${lon},1.5,${value}`
        },
      )
      writeFileSync(path('pairs.csv'), ['tx_lat,tx_lon,tx_z,rx_lat,rx_lon,rx_z,pixel', ...pairs].join('\n'))
      json('predict', 'site.beamscape', 'pairs.csv', '-o', 'predicted.csv')
      for (const row of rowsOf('predicted.csv')) expect(Number(row.pixel)).toBeCloseTo(Number(row.gain_db), 2)
    },
  )

  it('writes a sky map as a CSV that predict reads back to the same numbers', () => {
    json('map', 'site.beamscape', '--rx', UE, '--yaw', '30', '--resolution', '25', '-o', 'sky.csv')
    json('predict', 'site.beamscape', 'sky.csv', '-o', 'again.csv')
    const again = rowsOf('again.csv')
    rowsOf('sky.csv').forEach((row, i) => {
      expect([row.tx_z, row.best_beam]).toEqual(['40', again[i].best_beam])
      for (const column of ['gain_db', 'rsrp_dbm', 'p_los']) expect(row[column] - again[i][column]).toBeCloseTo(0, 2)
    })
  })

  it('refuses what it can’t do, and a file beside the export that would replace the project', () => {
    const map = ['map', 'site.beamscape', '--tx', RELAY]
    expect(refusal(2, ...map, '-o', 'map.jpg')).toMatch(/one of \.tif, \.kmz/)
    expect(refusal(2, 'map', 'site.beamscape', '--tx', '1,2', '-o', 'map.tif')).toMatch(/three numbers/)
    expect(refusal(1, ...map, '--resolution', '0.01', '-o', 'map.tif')).toMatch(/Use a resolution of/)
    writeFileSync(path('copy.prj'), readFileSync(path('site.beamscape')))
    expect(refusal(1, 'map', 'copy.prj', '--tx', RELAY, '--resolution', '50', '-o', 'copy.asc')).toMatch(
      /overwrite the input/,
    )
  })
})

describe('place, profile and suggest', () => {
  const zone = [
    [18.399, -33.901],
    [18.4013, -33.901],
    [18.4013, -33.897],
    [18.399, -33.897],
    [18.399, -33.901],
  ]
  beforeAll(() => writeFileSync(path('west.geojson'), JSON.stringify({ type: 'Polygon', coordinates: [zone] })))

  it('places outside a no-fly zone whatever the thread count, at a position whose profile agrees', () => {
    writeFileSync(path('ues.csv'), `rx_lat,rx_lon,rx_z\n${UE}\n`)
    const place = ['place', 'site.beamscape', '--base', BASE, '--ues', 'ues.csv', '--no-fly', 'west.geojson']
    const { best, candidates } = json(...place, '--min-altitude', '45', '--max-altitude', '45', '--threads', '2')
    expect(json(...place, '--min-altitude', '45', '--max-altitude', '45', '--threads', '1').candidates).toEqual(
      candidates,
    )
    expect(best).toEqual(candidates[0])
    expect(candidates.every(({ lon, z, score }) => lon > 18.4013 && z === 45 && score <= best.score)).toBe(true)
    const profile = json('profile', 'site.beamscape', '--tx', `${best.lat},${best.lon},45`, '--rx', UE)
    expect(profile.gainDb).toBeCloseTo(best.access.gainDb, 2)
  })

  it('writes the same waypoints as CSV and KML', () => {
    const { waypoints, route } = json(
      'suggest',
      'site.beamscape',
      '--count',
      '4',
      '--no-fly',
      'west.geojson',
      '-o',
      'w.csv',
      '-o',
      'w.kml',
    )
    expect(waypoints.filter(({ lon }) => lon > 18.4013)).toHaveLength(4)
    expect(rowsOf('w.csv').map(({ lat, lon }) => [Number(lat), Number(lon)])).toEqual(
      waypoints.map(({ lat, lon }) => [lat, lon]),
    )
    const line = /<LineString>.*<coordinates>(.*?)</.exec(read('w.kml'))[1].split(' ')
    expect(line.map(parseFloat)).toEqual(route.points.map(({ lon }) => expect.closeTo(lon, 7)))
  })

  it('writes no file at all where a mission has no route', () => {
    const place = ['place', 'site.beamscape', '--base', BASE, '--ue', UE, '--no-fly', 'west.geojson']
    expect(refusal(1, ...place, '-o', 'none.csv', '-o', 'none.plan')).toMatch(/in a no-fly zone.*no mission.*--start/)
    expect(['none.csv', 'none.plan'].some((name) => existsSync(path(name)))).toBe(false)
  })

  it('keeps two relays, a flight and a check in the project, and reports them until they are stale', () => {
    // Two searches, two reports and a refit follow, so the model is of the quick kind.
    json('fit', 'survey.csv', '--tx-power', '30', '--method', 'paper', '--cell', '10', '-o', 'kept.beamscape')
    const asked = ['--base', BASE, '--ue', UE, '--ue', '-33.8985,18.4003,1.5', '--relays', '2', '--threshold', '-62']
    const placed = json(
      'place',
      'kept.beamscape',
      ...asked,
      '-o',
      'm.plan',
      '-o',
      'm.csv',
      '--verdicts',
      'v.csv',
      '--save',
    )
    expect(placed).toMatchObject({ score: 'served', files: ['m.plan', 'm-relay-2.plan', 'm.csv', 'v.csv'] })
    expect(read('m.csv')).toContain('access_p_los,model,backhaul_margin_db')
    expect(placed.warnings.join()).toMatch(/No autopilot has flown/)
    const heldAt = (name) => JSON.parse(read(name)).mission.items.at(-1).params.slice(4)
    expect(['m.plan', 'm-relay-2.plan'].map(heldAt)).toEqual(
      placed.relays.map(({ lat, lon, z }) => [lat, lon, z].map((value) => expect.closeTo(value, 7))),
    )
    expect(rowsOf('v.csv').map(({ served }) => served === '1')).toEqual(
      placed.best.verdicts.map(({ served }) => served),
    )
    const { route } = json('suggest', 'kept.beamscape', '--endurance', '3', '--speed', '8', '--save')
    expect(route.timeS).toBeLessThanOrEqual(180)
    json('evaluate', 'kept.beamscape', 'clean.csv', '--save')

    const report = () => (json('report', 'kept.beamscape', '--resolution', '20', '-o', 'kept.html'), read('kept.html'))
    expect(report()).toMatch(
      new RegExp(
        `probably simulated.*Checks on other files.*Relay plan.*${placed.best.served} of 2 UEs.*Link budgets.*` +
          `Route to relay 2.*Survey flight.*${Math.round(route.lengthM)} m in`,
        's',
      ),
    )
    expect(wordsOf(read('kept.html'))).not.toMatch(/NaN|undefined/)
    json('sites', 'kept.beamscape', '--site', 'uav1', '--power', '31', '--refit')
    expect(json('info', 'kept.beamscape')).toMatchObject({ placements: [{ stale: true }], flights: [{ stale: true }] })
    expect(report()).toMatch(/“Relay plan” is left out, because it is stale/)
    expect(read('kept.html')).not.toContain('Link budgets')
  })
})

describe('what is handed over', () => {
  const rmseOf = (rows, column) => Math.sqrt(rows.reduce((sum, row) => sum + row[column] ** 2, 0) / rows.length)

  it('gives every link, and a report of the same held-out error, with names as text', () => {
    json('export', 'site.beamscape', 'links', '-o', 'links.csv')
    const links = rowsOf('links.csv')
    expect(links).toHaveLength(2000)
    expect(links[0].tx_id).toBe(`'${NAME}`)
    const rmseDb = rmseOf(
      links.filter((row) => row.held_out_residual_db !== ''),
      'held_out_residual_db',
    )

    const { status, stderr } = run(
      'report',
      'site.beamscape',
      '--title',
      NAME,
      '--site',
      NAME,
      '--resolution',
      '5',
      '-o',
      'r.html',
    )
    expect([status, stderr.replace(/^.*%.*\n/gm, '')]).toEqual([0, ''])
    const report = read('r.html')
    expect(Number(/<b>([\d.]+) dB<\/b>Held-out RMSE/.exec(report)[1])).toBeCloseTo(rmseDb, 1)
    expect(report).toMatch(/<dt>Rows dropped<\/dt><dd>1<\/dd>.*<td>2002<\/td>/s)
    expect(report.match(/<figure>/g)).toHaveLength(10)
    expect(report.match(/=&lt;img src=x/g)).toHaveLength(3)
    expect(wordsOf(report)).not.toMatch(/<img|<script|NaN|undefined|(src|href)="(?!data:|#)/)
  })
})
