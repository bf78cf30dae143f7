import { zipSync } from 'fflate'
import { gzipSync } from 'node:zlib'
import { beforeAll, describe, expect, test } from 'vitest'
import { readBackground } from '../../src/core/present/overlay/background'
import { createFrameTransform } from '../../src/core/world/frame'
import { reframeTerrain } from '../../src/core/world/reframe'
import { groundHeightM } from '../../src/core/world/terrain'
import { usesOf } from '../../src/main/files/file-uses'
import { hasGdal } from '../gdal'
import { asciiGrid, groundFolder, square } from '../ground-files'

const { fileOf, bytesOf, write, gdal, read, mutate } = groundFolder()
const local = (halfM = 80) => ({ frame: { kind: 'local' }, bounds: square(halfM) })
const onEarth = (latDeg, lonDeg, halfM) => ({
  frame: { kind: 'geographic', origin: { latDeg, lonDeg } },
  bounds: square(halfM),
})
const slope = (x, y) => 500 + x / 10 - y / 5
const PLOT = { west: -100, south: -100, cell: 10, columns: 20, rows: 20 }
const heightsOf = async (terrain, on) => {
  const ground = await read({ terrain, on })
  return { ...ground, at: (x, y) => groundHeightM(ground.terrain.terrain, x, y) }
}
const allFinite = ({ terrain }) => expect(terrain.terrain.heightM.every(Number.isFinite)).toBe(true)

describe('an ESRI ASCII grid in local metres', () => {
  const rough = (x, y) => 100 + ((7 * x + 13 * y + 5000) % 37) + 0.5
  const text = asciiGrid(PLOT, rough)

  test.each([
    ['by its corner', text],
    ['by its centre', text.replace(/llcorner -100/g, 'llcenter -95').toUpperCase()],
    ['with dx and dy', text.replace('cellsize 10', 'dx 10\ndy 10')],
    ['from Windows, with decimal commas', `\ufeff${text.replaceAll('\n', '\r\n').replaceAll('.', ',')}\x1a`],
    ['in UTF-16, wrapped', Buffer.from(`\ufeff${text.replaceAll('.5 ', '.5\n')}`, 'utf16le')],
    ['through gzip', gzipSync(text)],
  ])('keeps its numbers: %s', async (_, content) => {
    const { at, warnings } = await heightsOf([write('grid.txt', content)], local())
    for (const [x, y] of [
      [-95, 95],
      [15, -45],
      [95, -95],
    ])
      expect(at(x, y)).toBeCloseTo(rough(x, y), 3)
    expect(at(20, -45)).toBeCloseTo((rough(15, -45) + rough(25, -45)) / 2, 3)
    expect(warnings).toEqual([])
  })

  test('fills a hole from around it, and says so', async () => {
    const holed = asciiGrid(PLOT, (x, y) =>
      Math.abs(x) < 20 && Math.abs(y) < 20 ? (x < 0 ? -9999 : 'nan') : slope(x, y),
    )
    const { at, warnings } = await heightsOf([write('holed.asc', holed)], local())
    for (const x of [-15, 0, 15]) expect(Math.abs(at(x, 5) - slope(x, 5))).toBeLessThan(0.5)
    expect(warnings).toEqual([expect.stringMatching(/holed.asc\) has holes \(no data\) in 6(\.\d)? %.*filled/)])
  })

  test('joins tiles without a seam, lets the finer win, and names what it left unused', async () => {
    const names = [
      write('west.asc', asciiGrid({ ...PLOT, columns: 10 }, slope)),
      write('east.asc', asciiGrid({ ...PLOT, west: 0, columns: 10 }, slope)),
      write(
        'fine.asc',
        asciiGrid({ west: 30, south: 30, cell: 2, columns: 20, rows: 20 }, (x) => (x < 50 ? 7 : -9999)),
      ),
      write('far.asc', asciiGrid({ ...PLOT, west: 9000 }, slope)),
    ]
    const { at, warnings, terrain } = await heightsOf(names, local())
    for (const x of [-4, -1, 0, 2, 4]) expect(at(x, -20)).toBeCloseTo(slope(x, -20), 3)
    expect([at(40, 50), at(60, 50)]).toEqual([7, expect.closeTo(slope(60, 50), 3)])
    expect(terrain).toMatchObject({ files: ['fine.asc', 'west.asc', 'east.asc'], sourceCellM: expect.closeTo(2, 6) })
    expect(warnings).toEqual([expect.stringMatching(/Not used.*far.asc/)])
  })

  test('warns where it covers part of the survey', async () => {
    const { warnings } = await heightsOf([write('part.asc', text)], local(120))
    expect(warnings).toEqual([expect.stringMatching(/leaves out 3\d % of the area of the survey/)])
  })

  test.each([
    [text, { ...local(), bounds: square(50, 5150) }, /misses the survey: it lies 5 km away/],
    [text, { ...local(), bounds: square(50, 350) }, /misses the survey: it lies 200 m away/],
    [text, local(300), /heights for only 11 %/],
    [asciiGrid(PLOT, () => -9999), local(), /only no-data/],
    [text, onEarth(47, 9, 50), /names no coordinate system.*\.prj/],
    [asciiGrid({ ...PLOT, west: 9, south: 47, cell: 0.001 }, slope), local(), /survey is in local metres/],
    [text.replace('cellsize 10\n', ''), local(), /no usable "cellsize"/],
    [text.slice(0, -200), local(), /ends in row 19/],
    [`${text}1 2 3`, local(), /holds more than the 20 × 20/],
    [text.replace('nrows 20', 'nrows 2000000000'), local(), /too short/],
    [asciiGrid(PLOT, (x, y) => (x === -75 && y === 85 ? 'n/a' : 1)), local(), /row 2, column 3: "n\/a"/],
    [asciiGrid({ ...PLOT, cell: 20_000 }, () => 1), null, /400 km across, and the limit is 200 km/],
  ])('is refused with a remedy (%#)', async (content, on, message) => {
    await expect(read({ terrain: [write('bad.asc', content)], on })).rejects.toThrow(message)
  })

  test('stays within the cell limit on a large area', async () => {
    const wide = write(
      'wide.asc',
      asciiGrid({ west: -2000, south: -2000, cell: 100, columns: 40, rows: 40 }, (x) => 500 + x / 10),
    )
    const lidar = write(
      'lidar.asc',
      asciiGrid({ west: -100, south: -100, cell: 0.5, columns: 400, rows: 400 }, (x) => 600 + x),
    )
    const { at, warnings, terrain } = await heightsOf([wide, lidar], local(1500))
    expect(terrain.terrain.heightM.length).toBeLessThanOrEqual(4e6)
    expect([at(33, 0), at(1000, 0)]).toEqual([expect.closeTo(633, 1), expect.closeTo(600, 2)])
    expect(warnings).toEqual([expect.stringMatching(/0.5 m pixels, and is kept at 2 m/)])
  })

  test('survives damage', () => mutate(write('hurt.asc', text), { terrain: ['hurt.asc'], on: local() }, allFinite))
})

describe('SRTM tiles', () => {
  /** Rises a metre for each pixel east, and for each north. */
  function tile(side, firstM) {
    const bytes = Buffer.alloc(2 * side * side)
    for (let i = 0; i < side * side; i++)
      bytes.writeInt16BE(firstM + (i % side) + (side - 1 - Math.floor(i / side)), 2 * i)
    return bytes
  }
  const tiles = { 'S17E179.hgt': tile(1201, 0), 'dem/s17w180.hgt': tile(1201, 1200) }

  test('are placed by their names, from a zip and across the antimeridian', async () => {
    const on = onEarth(-16.5, 179.999, 600)
    const { at, warnings } = await heightsOf([write('fiji.zip', zipSync(tiles, { level: 0 }))], on)
    for (const x of [-500, 60, 100, 130, 500]) {
      const { latDeg, lonDeg } = createFrameTransform(on.frame).toLatLon(x, 200)
      expect(at(x, 200)).toBeCloseTo(1200 * (((lonDeg + 360) % 360) - 179 + latDeg + 17), 2)
    }
    expect(warnings).toEqual([])
  })

  test('are read at 1 arc-second too', async () => {
    const { at, terrain } = await heightsOf([write('N00E010.hgt', tile(3601, 0))], onEarth(0.25, 10.5, 200))
    expect(at(0, 0)).toBeCloseTo(2700, 2)
    expect(terrain.sourceCellM).toBeCloseTo(30.7, 1)
  })

  test.each([
    ['tile.hgt', /placed by its name/],
    ['N10E010.hgt', /has 1,000 bytes/],
    ['notes.doc', /is not terrain/],
  ])('%s is refused', (name, message) =>
    expect(read({ terrain: [write(name, Buffer.alloc(1000))] })).rejects.toThrow(message),
  )

  test('survive a damaged zip', () =>
    mutate(
      write('hurt.zip', zipSync({ 'S17E179.hgt': new Uint8Array(2 * 1201 ** 2) })),
      { terrain: ['hurt.zip'], on: onEarth(-16.5, 179.5, 99) },
      allFinite,
      30,
    ))
})

describe.runIf(hasGdal)('what GDAL writes', () => {
  const on = onEarth(47.004, 10.504, 250)
  const hills = (x, y) => (800 + 60 * Math.sin(x / 70) * Math.cos(y / 90)).toFixed(2)
  const FEET = '+proj=lcc +lat_1=46 +lat_2=48 +lat_0=47 +lon_0=10 +x_0=100000 +y_0=0 +ellps=GRS80 +units=us-ft'
  beforeAll(() => {
    write('hills.asc', asciiGrid({ west: 613_700, south: 5_206_100, cell: 10, columns: 128, rows: 128 }, hills))
    gdal('gdal_translate -q -a_srs EPSG:32632 hills.asc utm.tif')
  })

  /** The greatest difference from gdalwarp's bilinear heights on the same cells, within the survey. */
  function worstErrorM({ grid, heightM }, name, toM = (value) => value) {
    const { minX, minY, cellM, columns, rows } = grid
    const extent = `${minX} ${minY} ${minX + columns * cellM} ${minY + rows * cellM}`
    const plane = `+proj=ortho +lat_0=${on.frame.origin.latDeg} +lon_0=${on.frame.origin.lonDeg} +ellps=WGS84`
    gdal(
      `gdalwarp -q -overwrite -of ENVI -ot Float32 -r bilinear -et 0 -novshift -te ${extent} -ts ${columns} ${rows} ${name} warped.bin -t_srs`,
      plane,
    )
    const warped = new Float32Array(new Uint8Array(bytesOf('warped.bin')).buffer)
    return heightM.reduce((worst, ours, cell) => {
      const [column, row] = [cell % columns, Math.floor(cell / columns)]
      if (Math.max(Math.abs(minX + column * cellM), Math.abs(minY + row * cellM)) > 250) return worst
      return Math.max(worst, Math.abs(ours - toM(warped[(rows - 1 - row) * columns + column])))
    }, 0)
  }

  test.each([
    ['lzw.tif', 'gdal_translate -co COMPRESS=LZW -co TILED=YES -co PREDICTOR=3'],
    ['point.tif', 'gdal_translate -ot Int16 -mo AREA_OR_POINT=Point -co COMPRESS=DEFLATE -co PREDICTOR=2'],
    ['motorola.tif', 'gdal_translate -co ENDIANNESS=BIG -co BLOCKYSIZE=1 -co BIGTIFF=YES -co COMPRESS=PACKBITS'],
    ['zstd.tif', 'gdal_translate -of COG -ot Float64 -co COMPRESS=ZSTD'],
    ['lerc.tif', 'gdal_translate -co COMPRESS=LERC'],
    ['degrees.tif', 'gdalwarp -t_srs EPSG:4326 -dstnodata -32768 -dstalpha'],
    ['mercator.tif', 'gdalwarp -t_srs EPSG:3857 -dstnodata nan'],
    ['world.tif', 'gdal_translate -co PROFILE=BASELINE -co TFW=YES'],
    ['esri.asc', 'gdal_translate -of AAIGrid'],
    [
      'scaled.tif',
      'gdal_translate -ot UInt16 -scale 700 900 0 20000 -a_scale 0.01 -a_offset 700',
      (value) => 700 + value / 100,
    ],
    ['feet.tif', 'gdal_translate -a_srs EPSG:32632+8228', (value) => 0.3048 * value],
  ])('%s has GDAL’s heights', async (name, command, toM) => {
    gdal(`${command} -q utm.tif ${name}`)
    const { terrain, warnings } = await read({ terrain: [name], on })
    expect(worstErrorM(terrain.terrain, name, toM)).toBeLessThan(0.01)
    expect(warnings).toEqual([])
  })

  test.each(['DEFLATE', 'LERC'])('NaN is a hole under %s', async (compression) => {
    write(
      'gap.asc',
      asciiGrid(PLOT, (x, y) => (x === 5 && y === 5 ? -9999 : 300.5)),
    )
    gdal(`gdalwarp -q -overwrite -dstnodata nan -co COMPRESS=${compression} gap.asc gap.tif`)
    const { at, warnings } = await heightsOf(['gap.tif'], local())
    expect([at(5, 5), warnings]).toEqual([expect.closeTo(300.5, 3), [expect.stringMatching(/has holes/)]])
  })

  test('a grid in feet with no EPSG code has its heights taken as feet, with a warning', async () => {
    gdal('gdalwarp -q utm.tif custom.tif -t_srs', FEET)
    const { terrain, warnings } = await read({ terrain: ['custom.tif'], on })
    expect(worstErrorM(terrain.terrain, 'custom.tif', (value) => (value * 1200) / 3937)).toBeLessThan(0.01)
    expect(warnings).toEqual([expect.stringMatching(/taken as feet/)])
  })

  test('only the window of a 10 GB grid is read, and the whole is refused at once', async () => {
    gdal(
      'gdal_create -q -outsize 50000 50000 -ot Float32 -a_nodata nan -a_srs EPSG:32632 -a_ullr 590000 5230000 640000 5180000 -co TILED=YES -co SPARSE_OK=YES huge.tif',
    )
    gdal('gdalwarp -q -r bilinear -wo SKIP_NOSOURCE=YES utm.tif huge.tif')
    const { terrain, warnings } = await read({ terrain: ['huge.tif'], on })
    expect(terrain.terrain.heightM.every((heightM) => heightM > 700 && heightM < 900)).toBe(true)
    expect(warnings).toEqual([])
    await expect(read({ terrain: ['huge.tif'] })).rejects.toThrow(/million pixels read, and the limit is 500 million/)
  })

  test('with no survey the files set the frame, and kept terrain moves onto a later one', async () => {
    const own = await read({ terrain: ['utm.tif'] })
    expect(own.frame.kind).toBe('geographic')
    expect(own.bounds.maxX - own.bounds.minX).toBeCloseTo(1305, -1)
    expect(own.warnings).toEqual([])
    const moved = await reframeTerrain(own.terrain, { ...on, subject: 'the survey' }, 'utm.tif')
    expect(worstErrorM(moved.terrain, 'utm.tif')).toBeLessThan(0.1)

    const gridded = await read({ terrain: ['hills.asc'], crs: 'EPSG:32632' })
    const { x, y } = createFrameTransform(gridded.frame).fromOwn(614_005, 5_206_505)
    expect(groundHeightM(gridded.terrain.terrain, x, y)).toBeCloseTo(Number(hills(614_005, 5_206_505)), 0)
    expect((await read({ terrain: ['hills.asc'] })).frame).toEqual({ kind: 'local' })
  })

  test('pictures are told from heights, and WebP gets a remedy', async () => {
    gdal('gdal_translate -q -ot Byte -scale -b 1 -b 1 -b 1 -co COMPRESS=WEBP utm.tif photo.tif')
    const names = ['photo.tif', 'utm.tif', 'hills.asc', write('photo.tfw', ''), write('log.csv', 'x,y\n')]
    expect(await usesOf(names.map(fileOf))).toEqual(['background', 'terrain', 'terrain', 'background', 'measurements'])
    await expect(read({ terrain: ['photo.tif'], on })).rejects.toThrow(/holds colours, not heights/)
    const picture = readBackground([{ name: 'photo.tif', bytes: bytesOf('photo.tif') }], { ...on, crs: null })
    await expect(picture).rejects.toThrow(/compressed with WebP.*gdal_translate/)
  })

  test.each(['NONE', 'LZW', 'DEFLATE', 'ZSTD', 'LERC'])(
    'a damaged GeoTIFF (%s) gives heights or a message',
    (compression) => {
      gdal(`gdal_translate -q -outsize 32 32 -co COMPRESS=${compression} utm.tif hurt.tif`)
      return mutate('hurt.tif', { terrain: ['hurt.tif'], on }, allFinite)
    },
  )
})
