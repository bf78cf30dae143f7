import fc from 'fast-check'
import { zipSync } from 'fflate'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { afterAll, expect, it } from 'vitest'
import { csv, heightsOf, load, MAST, START_MS, WALK, walkLog, workbook } from '../../../tests/survey-files'
import { inlineContext } from '../../core/common/context'
import { InputError } from '../../core/common/errors'
import { importOptionsSchema } from '../../core/survey/options'
import { createProjection } from '../../core/world/crs'
import { usesOf } from '../files/file-uses'
import { readSurvey } from './read-survey'

const dir = mkdtempSync(join(tmpdir(), 'beamscape-'))
afterAll(() => rmSync(dir, { recursive: true }))
const file = (name, content, kind?) => (writeFileSync(join(dir, name), content), { path: join(dir, name), name, kind })
const read = (content, options = {}, ...others) =>
  readSurvey(
    [file('points', content), ...others],
    importOptionsSchema.parse({ ...MAST, txPowerDbm: 30, ...options }),
    inlineContext,
  )

const { time, lat, lon, dbm } = WALK
const each = (write) => Array.from({ length: 8 }, (_, i) => write(i))
const feature = (coordinates, properties) => ({ type: 'Feature', geometry: { type: 'Point', coordinates }, properties })
const collection = (write, more = {}) =>
  JSON.stringify({ type: 'FeatureCollection', ...more, features: each(write) }, null, 1)
const plain = (i) => feature([lon(i), lat(i)], { time: time(i), RSRP: dbm(i), note: 'a "b",\nc' })
const kml = (body) =>
  `<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>Drive</name>${body}</Document></kml>`
const placemarks = (inside) =>
  kml(
    each(
      (i) =>
        `<Placemark>${inside(i)}<TimeStamp><when>${time(i)}</when></TimeStamp><Point><coordinates> ${lon(i)},${lat(i)},0 </coordinates></Point></Placemark>`,
    ).join('\n'),
  )
const withData = placemarks(
  (i) =>
    `<name>P${i} &amp; co</name><ExtendedData><Data name="RSRP"><displayName>x</displayName><value>${dbm(i)} dBm</value></Data></ExtendedData>`,
)
const track = (more = '') =>
  kml(
    `<Placemark><gx:Track><altitudeMode>relativeToGround</altitudeMode>${each((i) => `<when>${time(i)}</when>`).join('')}${each((i) => `<gx:coord>${lon(i)} ${lat(i)} ${more ? 1.5 : 20 + i}</gx:coord>`).join('')}${more}</gx:Track></Placemark>`,
  )
const utm = createProjection('EPSG:32719')

const FILES = {
  GeoJSON: collection(plain),
  'GeoJSON in UTF-16': Buffer.from(`\ufeff${collection(plain)}`, 'utf16le'),
  "Python's NaN": collection((i) => feature([lon(i), lat(i), null], { ...plain(i).properties, sinr: null })).replaceAll(
    'null',
    'NaN',
  ),
  'coordinates as text': collection((i) => feature([`${lon(i)}`, `${lat(i)}`], plain(i).properties)),
  'GeoJSON lines': each((i) => JSON.stringify(plain(i))).join('\r\n'),
  "nested properties and a phone's altitude": collection((i) =>
    feature([lon(i), lat(i), 530], { timestamp: START_MS + 1000 * i, lte: { rsrp: dbm(i), rsrq: -9 } }),
  ),
  'properties that repeat the position': collection((i) =>
    feature([lon(i), lat(i)], { rx_lat: lat(i), rx_lon: lon(i), time: time(i), rsrp_dbm: dbm(i) }),
  ),
  'GeoJSON in a grid': collection((i) => feature(utm.fromLatLon(lat(i), lon(i)), plain(i).properties), {
    crs: { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::32719' } },
  }),
  'KML with data': withData,
  KMZ: zipSync({ 'doc.kml': Buffer.from(withData) }),
  "GDAL's KML": placemarks(
    (i) => `<ExtendedData><SchemaData><SimpleData name="rsrp">${dbm(i)}</SimpleData></SchemaData></ExtendedData>`,
  ),
  'KML with a table': placemarks(
    (i) => `<description><![CDATA[<table><tr><td><b>RSRP:</b></td><td>${dbm(i)}</td></tr></table>]]></description>`,
  ),
  'KML with lines': placemarks((i) => `<description>Tech: LTE&lt;br/&gt;RSRP = ${dbm(i)} dBm</description>`),
  'KML with names only': placemarks((i) => `<name>${dbm(i)} dBm</name>`),
  'GPX with readings': `<gpx><trk>${each((i) => `<trkpt lat="${lat(i)}" lon="${lon(i)}"><time>${time(i)}</time><extensions><x:rsrp>${dbm(i)}</x:rsrp></extensions></trkpt>`).join('')}</trk></gpx>`,
  'a KML track': track(
    `<ExtendedData><SchemaData><gx:SimpleArrayData name="rsrp">${each((i) => `<gx:value>${dbm(i)}</gx:value>`).join('')}</gx:SimpleArrayData></SchemaData></ExtendedData>`,
  ),
}

it.each(Object.entries(FILES))('reads %s as the same table', async (_, content) => {
  const { survey } = await read(content)
  const expected = (await load(walkLog({ rsrp: dbm }, 8), MAST)).survey
  expect({ ...survey, rx: [...survey.rx] }).toEqual({
    ...expected,
    rx: [...expected.rx].map((m) => expect.closeTo(m, 3)),
  })
})

it('is what a dropped file of points is taken for, whatever its name', async () => {
  const outline = '<Placemark><Polygon><outerBoundaryIs/></Polygon></Placemark>'
  const contents = [
    ...Object.values(FILES),
    gzipSync(FILES.GeoJSON),
    withData.replace('<Placemark>', `${'<Style id="a"/>'.repeat(9000)}${outline}<Placemark>`),
  ]
  const files = contents.map((content, i) => file(`dropped-${i}`, content))
  expect(new Set(await usesOf([...files, file('snapshot.json', '{"rsrp":-80}')]))).toEqual(new Set(['measurements']))
  const labelled = kml(`${outline}${each(() => '<Placemark><name>Door</name><Point/></Placemark>').join('')}`)
  expect(await usesOf([file('town.kml', labelled)])).toEqual(['buildings'])
})

it('takes a KML track for a flight log', async () => {
  const { survey } = await read(csv(walkLog({ rsrp: dbm }, 8)), {}, file('flight.kml', track(), 'flight-log'))
  expect(heightsOf(survey.rx)).toEqual(each((i) => 20 + i))
})

it('counts features that are no points, and names a file that has none', async () => {
  const line = {
    type: 'Feature',
    geometry: {
      type: 'LineString',
      coordinates: [
        [1, 2],
        [3, 4],
      ],
    },
    properties: {},
  }
  const { account } = await read(collection((i) => (i === 2 ? line : plain(i))))
  expect(account.dropped).toMatchObject([{ count: 1, examples: [{ row: 4 }] }])
  await expect(read(collection(() => line))).rejects.toThrow(/GeoJSON, but holds no point/)
  await expect(
    read(kml('<Placemark><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark>')),
  ).rejects.toThrow(/KML, but holds no point/)
  await expect(read(FILES.GeoJSON.slice(0, 500))).rejects.toThrow(/not valid JSON/)
})

it('never fails on damaged points but with a message for the user', async () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('<>/"[]{},0')))), {
    minLength: 1,
    maxLength: 3,
  })
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...Object.values(FILES)), edits, async (whole, changes) => {
      const bytes = Buffer.from(whole)
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte
      await read(bytes).then(
        ({ survey }) => expect(survey.rx.every(Number.isFinite)).toBe(true),
        (error) => expect(error).toBeInstanceOf(InputError),
      )
    }),
    { seed: 1, numRuns: 200 },
  )
})

it.each(['', '1', 'true'])('reads the dates of a workbook with date1904="%s"', async (date1904) => {
  const { survey } = await read(workbook({ Data: walkLog({ time: (i) => new Date(time(i)), rsrp: dbm }, 3) }, date1904))
  expect([...survey.timeMs]).toEqual([0, 1000, 2000].map((ms) => START_MS + ms))
})
