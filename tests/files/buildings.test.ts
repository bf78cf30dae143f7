import { strToU8, zipSync } from 'fflate'
import { gzipSync } from 'node:zlib'
import { beforeAll, describe, expect, test } from 'vitest'
import { ringAreaOf } from '../../src/core/world/buildings-shape'
import { groundHeightM } from '../../src/core/world/terrain'
import { usesOf } from '../../src/main/files/file-uses'
import { hasGdal } from '../gdal'
import { asciiGrid, groundFolder, square } from '../ground-files'

const { fileOf, bytesOf, write, gdal, read, mutate } = groundFolder()
const on = { frame: { kind: 'geographic', origin: { latDeg: 47, lonDeg: 9 } }, bounds: square(300) }
const ring = (east, north, side = 2) =>
  [
    [0, 0],
    [side, 0],
    [side, side],
    [0, side],
    [0, 0],
  ].map(([x, y]) => [9 + (east + x) / 1e4, 47 + (north + y) / 1e4])
const feature = (properties, ...coordinates) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'Polygon', coordinates },
})
const collection = (...features) => JSON.stringify({ type: 'FeatureCollection', features })
const TOWN = [
  feature({ height: 12.5 }, ring(0, 0)),
  feature({ height: 30 }, ring(5, 0, 6), ring(7, 2)),
  feature({ height: null }, ring(0, 9)),
]
const lines = TOWN.map((each) => JSON.stringify(each)).join('\n')
const buildingsOf = (name, ground = on) => read({ buildings: [name], on: ground })

/** Heights, areas and western edges, which don't depend on where a ring starts or which way it runs. */
const shapesOf = ({ buildings }) =>
  buildings.map(({ heightM, rings }) => [
    heightM,
    ...rings.flatMap((each) =>
      [ringAreaOf(each), Math.min(...each.filter((_, i) => i % 2 === 0))].map((value) => Math.round(value) + 0),
    ),
  ])
// A ten-thousandth of a degree here is 7.606 m east and 11.117 m north.
const SHAPES = [
  [12.5, 338, 0],
  [30, 3044, 38, 338, 53],
  [null, 338, 0],
]
const allFinite = ({ buildings }) =>
  expect(buildings.every(({ rings }) => rings.every((each) => each.length >= 6 && each.every(Number.isFinite)))).toBe(
    true,
  )

const kmlRing = (corners, z) =>
  `<LinearRing><coordinates>${corners.map((corner) => `${corner},${z}`).join(' ')}</coordinates></LinearRing>`
const KML = `<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder>${TOWN.map(
  ({
    properties: { height },
    geometry: {
      coordinates: [outer, inner],
    },
  }) =>
    `<Placemark><MultiGeometry><Point><coordinates>9,47</coordinates></Point><Polygon><extrude>1</extrude>
    <altitudeMode>${height ? 'relativeToGround' : 'absolute'}</altitudeMode><outerBoundaryIs>${kmlRing(outer, height ?? 450)}</outerBoundaryIs>
    ${inner ? `<innerBoundaryIs>${kmlRing(inner, height)}</innerBoundaryIs>` : ''}</Polygon></MultiGeometry></Placemark>`,
).join('')}</Folder></Document></kml>`

const nodes = [ring(0, 0), ring(5, 0, 6), ring(7, 2), ring(0, 9)]
  .flatMap((corners) => corners.slice(0, 4))
  .map(([lon, lat], id) => ({ type: 'node', id, lat, lon }))
const ways = [
  { type: 'way', id: 1, nodes: [0, 1, 2, 3, 0], tags: { building: 'yes', height: '12.5 m' } },
  { type: 'way', id: 2, nodes: [4, 5, 6] },
  { type: 'way', id: 3, nodes: [4, 7, 6] },
  { type: 'way', id: 4, nodes: [8, 9, 10, 11, 8], tags: { leisure: 'garden' } },
]
const members = [2, 3, 4].map((ref) => ({ type: 'way', ref, role: ref === 4 ? 'inner' : 'outer' }))
const elements = [
  ...nodes,
  ...ways,
  {
    type: 'relation',
    id: 1,
    members,
    tags: { type: 'multipolygon', building: 'school', 'building:levels': '9', 'roof:height': '3' },
  },
  { type: 'way', id: 5, nodes: [12, 13, 14, 15, 12], tags: { building: 'shed' } },
]
const element = (name, attributes, inside = '') =>
  `<${name} ${Object.entries(attributes)
    .map(([key, value]) => `${key}="${value}"`)
    .join(' ')}>${inside}</${name}>\n`
const OSM = `<?xml version="1.0"?>\n<osm>${elements
  .map(({ type, nodes = [], members = [], tags = {}, ...attributes }) =>
    element(
      type,
      attributes,
      [
        ...nodes.map((ref) => element('nd', { ref })),
        ...members.map((member) => element('member', member)),
        ...Object.entries(tags).map(([k, v]) => element('tag', { k, v })),
      ].join(''),
    ),
  )
  .join('')}</osm>`
const geometryOf = (way) => way?.nodes?.map((id) => nodes[id])
const withGeometry = elements
  .filter(({ tags }) => tags?.building)
  .map((each) => ({
    ...each,
    geometry: geometryOf(each),
    members: each.members?.map((member) => ({ ...member, geometry: geometryOf(ways[member.ref - 1]) })),
  }))

describe.each([
  ['town.geojsonl', lines],
  ['town.geojsons', lines.replace(/^/gm, '\x1e')],
  ['part-00001.csv.gz', gzipSync(lines)],
  ['pandas.geojson', collection(...TOWN).replace('null', ' NaN')],
  ['town.kml', KML],
  ['town.kmz', zipSync({ 'doc.kml': strToU8(KML) })],
  ['town.osm', OSM],
  ['overpass.json', JSON.stringify({ elements })],
  ['interpreter', JSON.stringify({ elements: withGeometry })],
])('%s', (name, content) => {
  test('is known for buildings, and gives the town', async () => {
    expect(await usesOf([fileOf(write(name, content))])).toEqual(['buildings'])
    expect(shapesOf(await buildingsOf(name))).toEqual(SHAPES)
  })
  test('survives damage', () => mutate(write(name, content), { buildings: [name], on }, allFinite))
})

test('OpenStreetMap’s parts replace an outline that they fill, and parks are no buildings', async () => {
  const text = collection(
    feature({ building: 'church', height: '60' }, ring(0, 0, 4)),
    feature({ 'building:part': 'yes', height: `32'6"` }, ring(0, 0, 4)),
    feature({ 'building:part': 'yes', height: '60', min_height: '10' }, ring(0, 0, 1)),
    feature({ building: 'yes', other_tags: '"building:levels"=>"2","roof:levels"=>"1"' }, ring(10, 0, 4)),
    feature({ 'building:part': 'yes', height: '15 metres' }, ring(10, 0, 1)),
    feature({ leisure: 'park', building: null }, ring(-50, -50, 100)),
  )
  const { buildings, warnings } = await buildingsOf(write('osm.geojson', text))
  expect(buildings.map(({ heightM }) => heightM)).toEqual([expect.closeTo(9.906, 6), 60, 9, 15])
  expect(warnings.join()).toMatch(/no building.*: 1.*replaced.*: 1.*storeys.*: 1.*min_height.*: 1/)
})

test('a drive test is measurements, though its zip holds KML or its name ends in .asc', async () => {
  const names = [
    write('drive.zip', zipSync({ 'log.txt': strToU8('a,b'), 'track.kml': strToU8(KML) })),
    write('scan.asc', 'a;b'),
  ]
  expect(await usesOf(names.map(fileOf))).toEqual(['measurements', 'measurements'])
})

test('with no survey the buildings set the frame, and far from a survey they get a warning', async () => {
  const name = write('own.geojson', collection(...TOWN))
  const own = await buildingsOf(name, null)
  expect(own.frame).toEqual({ kind: 'geographic', origin: { latDeg: 47.001, lonDeg: 9.001 } })
  expect(own.bounds.maxY - own.bounds.minY).toBeCloseTo(122.3, 1)
  expect((await read({ buildings: [name], crs: '32632' })).frame).toMatchObject({
    kind: 'projected',
    crs: 'EPSG:32632',
  })
  expect((await buildingsOf(name, { ...on, bounds: square(10, -3010) })).warnings.join()).toMatch(
    /3 km from the survey/,
  )
})

test.each([
  ['cut.geojsonl', lines.slice(0, -9), /line 3 is not valid JSON/],
  ['comma.geojson', '{\n"features": [],\n}', /line 3 is not valid JSON/],
  ['cut.kml', KML.slice(0, -200), /damaged or incomplete KML/],
  ['cut.osm', OSM.slice(0, -30), /damaged or incomplete XML/],
  ['plan.dwg', 'AC1027', /not a file of buildings/],
  ['photos.zip', zipSync({ 'a.jpg': new Uint8Array(9) }), /holds no Shapefile/],
  ['wide.geojson', collection(TOWN[0], feature({}, ring(0, 30_000))), /330 km across/],
])('%s is refused with a remedy', (name, content, message) =>
  expect(buildingsOf(write(name, content), null)).rejects.toThrow(message),
)

describe.runIf(hasGdal)('what GDAL writes', () => {
  beforeAll(() => {
    write('source.geojson', collection(...TOWN))
    gdal('ogr2ogr -t_srs EPSG:25832 houses.shp source.geojson')
  })
  const zipped = (...layers) =>
    zipSync(
      Object.fromEntries(
        layers.flatMap((layer) =>
          ['shp', 'dbf', 'prj'].map((ending) => [`gis/${layer}.${ending}`, bytesOf(`houses.${ending}`)]),
        ),
      ),
    )

  test.each([
    ['degrees.shp', ''],
    ['laea.shp.zip', ' -t_srs EPSG:3035'],
    ['solid.shp', ' -t_srs EPSG:32632 -dim XYZ'],
    ['utm.geojson', ' -t_srs EPSG:32632'],
    ['gdal.kml', ' -f KML'],
  ])('%s gives the town', async (name, flags) => {
    gdal(`ogr2ogr${flags} ${name} source.geojson`)
    expect(shapesOf(await buildingsOf(name))).toEqual(SHAPES)
  })

  test('of several layers in a zip, that of the buildings is read', async () => {
    const ground = await buildingsOf(write('extract.zip', zipped('water', 'osm_buildings_a')))
    expect(shapesOf(ground)).toEqual(SHAPES)
    expect(ground.warnings[0]).toMatch(/2 layers in extract.zip.*osm_buildings_a.shp/)
  })

  test('two zips whose layers have one name each keep their own .dbf and .prj', async () => {
    write('next.geojson', collection(feature({ height: 33 }, ring(20, 0))))
    gdal('ogr2ogr next.shp next.geojson')
    const next = ['dbf', 'prj', 'shp'].map((ending) => [`gis/buildings.${ending}`, bytesOf(`next.${ending}`)])
    const names = [write('a.zip', zipped('buildings')), write('b.zip', zipSync(Object.fromEntries(next)))]
    const { buildings } = await read({ buildings: names, on })
    expect(shapesOf({ buildings: buildings.slice(0, -1) })).toEqual(SHAPES)
    expect(buildings.at(-1).heightM).toBe(33)
  })

  test('a local survey takes a Shapefile’s numbers as they are', async () => {
    const { buildings } = await buildingsOf('houses.shp', {
      frame: { kind: 'local' },
      bounds: square(300, 5e5, 5_205_164),
    })
    expect(buildings[0].rings[0][0]).toBeCloseTo(500_000, 2)
  })

  test('a .shp says what it lacks', async () => {
    await expect(buildingsOf(write('bare.shp', bytesOf('houses.shp')))).rejects.toThrow(/with its \.prj/)
    write('bare.prj', bytesOf('houses.prj'))
    expect((await buildingsOf('bare.shp')).warnings[0]).toMatch(/without its \.dbf/)
  })

  test.each(['shp', 'dbf', 'prj'])('a damaged .%s gives buildings or a message', (ending) =>
    mutate(`houses.${ending}`, { buildings: ['houses.shp'], on }, allFinite),
  )
})

test('buildings and terrain on an old datum get the shift of their own country', async () => {
  // ED50 / UTM zone 30N in Madrid, as pyproj places it. The middle of that zone lies in another country.
  const [x, y] = [440_000, 4_475_000]
  const madrid = {
    frame: { kind: 'geographic', origin: { latDeg: 40.4215927, lonDeg: -3.7085596 } },
    bounds: square(50),
  }
  const corners = [
    [x, y],
    [x + 20, y],
    [x, y + 20],
    [x, y],
  ]
  const crs = { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::23030' } }
  write('ed50.geojson', JSON.stringify({ type: 'FeatureCollection', crs, features: [feature({ height: 9 }, corners)] }))
  write(
    'ed50.asc',
    asciiGrid(
      { west: x - 200, south: y - 200, cell: 20, columns: 20, rows: 20 },
      (east, north) => 600 + east - x + north - y,
    ),
  )
  write(
    'ed50.prj',
    'PROJCS["ED_1950_UTM_Zone_30N",GEOGCS["GCS_European_1950",DATUM["D_European_1950",SPHEROID["International_1924",6378388,297]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000],PARAMETER["False_Northing",0],PARAMETER["Central_Meridian",-3],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0],UNIT["Meter",1]]',
  )
  const { buildings, terrain } = await read({ buildings: ['ed50.geojson'], terrain: ['ed50.asc'], on: madrid })
  const [ring] = buildings[0].rings
  expect(Math.min(...[0, 2, 4].map((i) => Math.hypot(ring[i], ring[i + 1])))).toBeLessThan(0.1)
  expect(groundHeightM(terrain.terrain, 0, 0)).toBeCloseTo(600, 1)
})
