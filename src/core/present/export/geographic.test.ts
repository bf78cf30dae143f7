import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { decode } from 'fast-png'
import { unzipSync } from 'fflate'
import { afterAll, describe, expect, it, vi } from 'vitest'
import { hasGdal } from '../../../../tests/gdal'
import { box, plantedModel } from '../../../../tests/planted'
import { inlineContext } from '../../common/context'
import { resolveCrs } from '../../world/crs'
import { createFrameTransform } from '../../world/frame'
import { linksBetween } from '../../world/links'
import { exportPlacement, exportWaypoints } from './export-plans'
import { makeExport } from './export'
import { colourOf } from './palette'
import { exportRequestSchema } from './types'

vi.mock('../../model/predictor', async () => (await import('../../../../tests/planted')).plantedPredictor)

const dir = mkdtempSync(join(tmpdir(), 'beamscape-gdal-'))
afterAll(() => rmSync(dir, { recursive: true, force: true }))

const gdal = (tool, args, input = '') => execFileSync(tool, args, { input, encoding: 'utf8', stdio: 'pipe' })
const info = (path) => JSON.parse(gdal('gdalinfo', ['-json', path]))
const features = (path, ...args) =>
  JSON.parse(gdal('ogr2ogr', ['-f', 'GeoJSON', '/vsistdout/', path, ...args])).features

let serial = 0
function save(files) {
  const stem = join(dir, `export${serial++}`)
  for (const { suffix, bytes } of files) writeFileSync(stem + suffix, bytes)
  return stem + files[0].suffix
}
const exported = async (model, request) =>
  save(await makeExport(model, null, exportRequestSchema.parse(request), inlineContext))

const site = { x: 60, y: 120, z: 31.5 }
const map = { sites: [site], resolutionM: 5, thresholdDbm: -30 - 20 * Math.log10(50) }
const city = [box(120, 130, 160, 150, 25)]
const scale = { palette: 'viridis', min: -125, max: -85 }
const title = '=1+1 <b>"R&D"</b> ]]>'

const geographic = (latDeg, lonDeg) => ({ kind: 'geographic', origin: { latDeg, lonDeg } })
const longIsland = await resolveCrs('EPSG:2263')
const PLACES = [
  // Near a zone's edge, where grid north is 2.6° from true north.
  ['north-east', geographic(59.9, 11.97), 32632],
  ['south-west', geographic(-33.45, -70.66), 32719],
  ['the antimeridian', geographic(-16.8, 179.999), 32760],
  [
    'a grid in feet',
    {
      kind: 'projected',
      origin: { latDeg: 40.75, lonDeg: -73.5 },
      crs: longIsland.name,
      definition: longIsland.definition,
    },
    2263,
  ],
]

describe.skipIf(!hasGdal).each(PLACES)(
  'exports as GDAL reads them (skipped without gdal-bin): %s',
  (_, frame, epsg) => {
    const model = plantedModel(city, { frame })
    const { fromLatLon } = createFrameTransform(frame)
    const inFrame = ([lon, lat]) => fromLatLon(lat, lon)

    /** Where GDAL puts positions given in pixels, in the model's frame. */
    const locate = (path, pixels) =>
      gdal('gdaltransform', ['-t_srs', 'EPSG:4326', path], pixels.map((pixel) => pixel.join(' ')).join('\n'))
        .trim()
        .split('\n')
        .map((line) => inFrame(line.split(' ').map(Number)))

    /** The values GDAL finds at the corner pixels and some others, and where it puts their centres. */
    function probe(path) {
      const [last, bottom] = info(path).size.map((size) => size - 1)
      const pixels = [
        [0, 0],
        [last, 0],
        [0, bottom],
        [last, bottom],
        [35, 9],
        [12, 17],
      ]
      const values = gdal('gdallocationinfo', ['-valonly', path], pixels.map((pixel) => pixel.join(' ')).join('\n'))
      const centres = locate(
        path,
        pixels.map(([column, row]) => [column + 0.5, row + 0.5]),
      )
      const expectedDb = model.predict(
        linksBetween(
          [site],
          centres.map((centre) => ({ ...centre, z: 1.5 })),
        ),
      ).gainDb
      // The raster holds the whole area, and no more than turning it and one pixel account for.
      for (const { x, y } of centres.slice(0, 4)) {
        for (const offM of [x, y]) expect(Math.abs(Math.abs(offM - 100) - 100)).toBeLessThan(14)
      }
      return { values: values.trim().split('\n').map(Number), expectedDb }
    }

    it.each(['geotiff', 'asc'])('%s holds the prediction at each pixel’s centre', async (format) => {
      const { values, expectedDb } = probe(await exported(model, { what: 'map', format, map }))
      values.forEach((value, i) => expect(value).toBeCloseTo(expectedDb[i], 3))
    })

    it.each(['png', 'kmz'])('%s has the prediction’s colour at each pixel’s centre', async (format) => {
      // The turned grid overhangs the map, and would be striped as unknown there.
      const wider = plantedModel(city, { frame, marginM: 20 })
      const { values, expectedDb } = probe(await exported(wider, { what: 'map', format, map, scale }))
      expect(values).toEqual([...expectedDb].flatMap((db) => [...colourOf(scale, db), 255]))
    })

    it('GeoTIFF states its CRS, type, unit, model and settings', async () => {
      const { stac, bands, metadata } = info(await exported(model, { what: 'map', format: 'geotiff', map, title }))
      expect(stac['proj:epsg']).toBe(epsg)
      expect(bands).toMatchObject([{ type: 'Float32', noDataValue: -9999, unit: 'dB', description: 'gain_db' }])
      expect(metadata['']).toMatchObject({ title, model: 'auto seed 1 on 1000 links', pixel_height_m: '1.5' })
    })

    it('the heights stand on the building, and unknown ground is nodata', async () => {
      const heightM = model.heights.heightM.map((height, cell) => (cell < 20 * 101 ? NaN : height))
      const path = await exported(
        { ...model, heights: { ...model.heights, heightM } },
        { what: 'heights', format: 'geotiff' },
      )
      const spots = [
        [122, 132],
        [158, 148],
        [118, 140],
        [140, 152],
        [100, 20],
      ].map(([x, y]) => createFrameTransform(frame).toLatLon(x, y))
      const found = gdal(
        'gdallocationinfo',
        ['-valonly', '-wgs84', path],
        spots.map((at) => `${at.lonDeg} ${at.latDeg}`).join('\n'),
      )
      expect(found.trim().split('\n').map(Number)).toEqual([25, 0, 25, 0, 0, 0, 0, 0, -9999, 0])
    })

    it('the coverage polygon is the disc that free space gives, wound as RFC 7946 says', async () => {
      const [covered] = features(await exported(model, { what: 'map', format: 'geojson', map }))
      const ring = covered.geometry.coordinates[0][0].map(inFrame)
      for (const { x, y } of ring) expect(Math.hypot(x - site.x, y - site.y)).toBeCloseTo(40, 0)
      const signedAreaM2 = ring.slice(1).reduce((sum, b, i) => sum + (ring[i].x * b.y - b.x * ring[i].y) / 2, 0)
      expect(signedAreaM2 / (Math.PI * 1600)).toBeCloseTo(1, 1)
      expect(covered.properties.area_m2 / (Math.PI * 1600)).toBeCloseTo(1, 1)
    })

    it.each(['kml', 'geojson', 'csv'])('waypoints in %s are where they were planned', (format) => {
      const waypoints = [site, { x: 190, y: 10, z: 50 }].map((point) => ({
        ...point,
        rank: 1,
        benefitShare: 0.5,
        legM: 9,
      }))
      const path = save(
        exportWaypoints(model, frame, { waypoints, request: {}, lengthM: 9 }, { format, title, scale: null }),
      )
      const table = [
        '-oo',
        'X_POSSIBLE_NAMES=lon,x',
        '-oo',
        'Y_POSSIBLE_NAMES=lat,y',
        '-s_srs',
        frame.crs ?? 'EPSG:4326',
        '-t_srs',
        'EPSG:4326',
      ]
      const points = features(path, ...(format === 'csv' ? table : [])).filter(
        ({ geometry }) => geometry.type === 'Point',
      )
      expect(points).toHaveLength(2)
      points.forEach(({ geometry }, i) => {
        const { x, y } = inFrame(geometry.coordinates)
        expect(Math.hypot(x - waypoints[i].x, y - waypoints[i].y)).toBeLessThan(0.01)
        if (format === 'kml') expect(geometry.coordinates[2]).toBe(waypoints[i].z)
      })
    })
  },
)

describe.skipIf(!hasGdal)('a survey in local metres, as GDAL reads it (skipped without gdal-bin)', () => {
  const model = plantedModel(city)

  it.each(['geotiff', 'asc', 'png'])('%s keeps its coordinates and has no CRS', async (format) => {
    const bounds = { minX: 500, minY: -300, maxX: 600, maxY: -250 }
    const { geoTransform, coordinateSystem } = info(
      await exported(model, { what: 'map', format, map: { ...map, bounds } }),
    )
    expect(geoTransform).toEqual([500, 5, 0, -250, 0, -5])
    expect(coordinateSystem?.wkt ?? '').toBe('')
  })

  it('GeoJSON is not taken for longitude and latitude', async () => {
    const summary = gdal('ogrinfo', ['-al', '-so', await exported(model, { what: 'map', format: 'geojson', map })])
    expect(summary).toMatch(/ENGCRS\["Survey local metres"/)
    expect(summary).toMatch(/Extent: \((19|20)\.\d+, (79|80)\.\d+\)/)
  })

  it('KMZ asks for an origin, and with one has its south-west corner there, and a legend', async () => {
    const request = { what: 'map', format: 'kmz', map, scale }
    await expect(exported(model, request)).rejects.toThrow(/KMZ needs a place on Earth.*--origin LAT,LON/)
    const path = await exported(model, { ...request, origin: { latDeg: -33.9, lonDeg: 18.4 } })
    const [lonDeg, latDeg] = info(path).cornerCoordinates.lowerLeft
    expect(Math.max(Math.abs(lonDeg - 18.4) * 92_500, Math.abs(latDeg + 33.9) * 110_900)).toBeLessThan(5)
    const legend = decode(unzipSync(readFileSync(path))['legend.png'])
    const colourAt = (x) => [...legend.data.subarray(3 * (45 * legend.width + x)).subarray(0, 3)]
    expect([colourAt(12), colourAt(200)]).toEqual([colourOf(scale, -125), colourOf(scale, -105)])
  })

  it('refuses an origin for coordinates that are a projection’s', async () => {
    const far = { ...model, bounds: { minX: 428_000, minY: 4_500_000, maxX: 428_200, maxY: 4_500_200 } }
    const request = { what: 'heights', format: 'kmz', origin: { latDeg: 40, lonDeg: -111 } }
    await expect(exported(far, request)).rejects.toThrow(/--crs/)
  })

  it('the placement score is a raster with its unit', async () => {
    const scoreMap = { grid: { minX: 10, minY: 20, cellM: 10, columns: 2, rows: 1 }, values: Float32Array.of(7, NaN) }
    const placement = { request: { score: 'rate', base: site, budget: {} }, candidates: [], ues: [], scoreMap }
    const path = save(await exportPlacement(model, model.frame, placement, { format: 'geotiff', title, scale: null }))
    expect(info(path).bands[0]).toMatchObject({ unit: 'Mbit/s', description: 'score_mbps' })
    expect(gdal('gdallocationinfo', ['-valonly', '-geoloc', path], '15 25\n25 25')).toBe('7\n-9999\n')
  })

  it('a name with markup stays text in KML', () => {
    const suggestion = { waypoints: [{ ...site, rank: 1, benefitShare: 1, legM: 0 }], request: {}, lengthM: 0 }
    const path = save(
      exportWaypoints(model, geographic(1, 1), suggestion, { format: 'kml', title: `${title}\u0001`, scale: null }),
    )
    expect(gdal('ogrinfo', ['-q', path])).toContain('=1+1 ‹b›"R&D"‹/b›')
    // Still escaped once the XML is parsed, as Google Earth shows a description as HTML.
    expect(readFileSync(path, 'utf8')).toContain('title: =1+1 &amp;lt;b&amp;gt;')
  })
})
