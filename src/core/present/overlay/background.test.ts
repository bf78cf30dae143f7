import { decode, encode } from 'fast-png'
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, describe, expect, test } from 'vitest'
import { hasGdal } from '../../../../tests/gdal'
import { createFrameTransform } from '../../world/frame'
import type { Frame } from '../../world/types'
import { readBackground } from './background'

const bounds = { minX: -200, minY: -200, maxX: 200, maxY: 200 }
const local = { frame: { kind: 'local' } as Frame, bounds, crs: null }
const capeTown = {
  frame: { kind: 'geographic', origin: { latDeg: -33.92, lonDeg: 18.42 } } as Frame,
  bounds,
  crs: null,
}

/** 40 × 20 pixels: red on the left, blue on the right. */
const pixels = Uint8Array.from({ length: 40 * 20 * 3 }, (_, i) =>
  i % 3 === (Math.floor(i / 3) % 40 < 20 ? 0 : 2) ? 255 : 0,
)
const png = { name: 'aerial.png', bytes: encode({ width: 40, height: 20, channels: 3, data: pixels }) }
const world = (...values: (number | string)[]) => ({ name: 'aerial.pgw', bytes: Buffer.from(values.join('\r\n')) })

test('a world file names the centre of the first pixel, and may turn the image', async () => {
  const upright = await readBackground([png, world(2, 0, 0, -2, 1, 99)], local)
  expect(upright.corners).toEqual({ topLeft: [0, 100], topRight: [80, 100], bottomLeft: [0, 60] })
  const turned = await readBackground([world(0, 2, 2, 0, 1, 1), png], local)
  expect(turned.corners).toEqual({ topLeft: [0, 0], topRight: [0, 80], bottomLeft: [40, 0] })
})

test('for a geographic survey, a bare world file is in degrees, longitude first', async () => {
  const { corners } = await readBackground([png, world(1e-5, 0, 0, -1e-5, 18.420005, -33.920005)], capeTown)
  expect(Math.hypot(...corners.topLeft)).toBeLessThan(0.001)
  expect(corners.bottomLeft[1]).toBeCloseTo(-20e-5 * 110_921, 1)
})

test('an image on a datum with no known shift is placed, with a warning', async () => {
  const files = [png, world(1e-5, 0, 0, -1e-5, 18.42, -33.92)]
  const warningsOn = async (datum: string) => {
    const prj = `GEOGCS["Old",DATUM["${datum}",SPHEROID["Clarke 1880",6378249.145,293.4663]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]`
    return (await readBackground([...files, { name: 'aerial.prj', bytes: Buffer.from(prj) }], capeTown)).warnings
  }
  expect(await warningsOn('D_Harbour_1903')).toEqual([expect.stringMatching(/No shift from the datum of aerial.png/)])
  expect(await warningsOn('D_Cape')).toEqual([])
})

test.each([
  [[png], local, 'together with its world file'],
  [[world(1, 0, 0, -1, 0, 0)], local, 'Choose one GeoTIFF'],
  [[png, world(1, 0, 0, 'x', 0, 0)], local, 'not a world file'],
  [[{ name: 'a.png', bytes: Buffer.from('text') }, world(1, 0, 0, -1, 0, 0)], local, 'not a PNG or JPEG'],
  [[{ name: 'a.tif', bytes: Buffer.from('some text') }], local, 'cannot be read as a GeoTIFF'],
  [[png, world(1, 0, 0, -1, 5000, 0)], local, 'does not overlap'],
  [[png, world(1, 0, 0, -1, 261_500, 6_243_800)], capeTown, '.prj'],
])('bad files %# are refused with the remedy', async (files, place, message) => {
  await expect(readBackground(files, place)).rejects.toThrow(message)
})

describe.runIf(hasGdal)('what GDAL writes', () => {
  const dir = mkdtempSync(join(tmpdir(), 'beamscape-'))
  afterAll(() => rmSync(dir, { recursive: true }))
  writeFileSync(join(dir, png.name), png.bytes)
  const UTM = '-a_srs EPSG:32734 -a_ullr 261400 6243800 261600 6243700'

  test.each([
    ['lzw.tif', `${UTM} -co COMPRESS=LZW -co TILED=YES`],
    ['point.tif', `${UTM} -mo AREA_OR_POINT=Point -co COMPRESS=DEFLATE`],
    ['sixteen-bit.tif', `${UTM} -ot UInt16 -scale 0 255 0 4000`],
    [
      'mercator.tif',
      '-a_srs EPSG:3857 -a_ullr 2050400 -4018000 2050600 -4018100 -co COMPRESS=JPEG -co PHOTOMETRIC=YCBCR',
    ],
    ['degrees.tif', '-a_srs EPSG:4326 -a_ullr 18.419 -33.919 18.421 -33.92'],
    ['photo.jpg', `${UTM} -co WORLDFILE=YES`],
  ])('%s lies where GDAL says, in its own colours', async (name, flags) => {
    const folder = mkdtempSync(join(dir, 'case-'))
    execFileSync('gdal_translate', ['-q', ...flags.split(' '), join(dir, png.name), join(folder, name)])
    const files = readdirSync(folder).map((each) => ({ name: each, bytes: readFileSync(join(folder, each)) }))
    const { corners, bytes, mediaType } = await readBackground(files, capeTown)

    const { wgs84Extent } = JSON.parse(execFileSync('gdalinfo', ['-json', join(folder, name)], { encoding: 'utf8' }))
    const [topLeft, bottomLeft, , topRight] = wgs84Extent.coordinates[0]
    for (const [corner, [lonDeg, latDeg]] of Object.entries({ topLeft, bottomLeft, topRight })) {
      const { x, y } = createFrameTransform(capeTown.frame).fromLatLon(latDeg, lonDeg)
      expect(Math.hypot(corners[corner][0] - x, corners[corner][1] - y)).toBeLessThan(0.05)
    }
    if (mediaType === 'image/jpeg') return
    const { data, channels } = decode(bytes)
    const colourAt = (column: number) => [0, 1, 2].map((k) => Math.round(data[column * channels + k] / 255))
    expect([colourAt(2), colourAt(37)]).toEqual([
      [1, 0, 0],
      [0, 0, 1],
    ])
  })
})
