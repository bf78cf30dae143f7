import { describe, expect, it } from 'vitest'
import { load, source, tableOf, WALK } from '../../../tests/survey-files'
import { importOptionsSchema } from '../survey/options'
import { importPairs } from '../survey/queries'
import { createProjection, resolveCrs } from './crs'
import { createTangentPlane } from './frame-plane'

async function errorM(text, x, y, latDeg, lonDeg) {
  const projection = createProjection((await resolveCrs(text, { latDeg, lonDeg })).definition)
  const found = projection.toLatLon(x, y)
  const [backX, backY] = projection.fromLatLon(found.latDeg, found.lonDeg)
  expect(Math.hypot(backX - x, backY - y)).toBeLessThan(0.05)
  return Math.hypot(...Object.values(createTangentPlane({ latDeg, lonDeg }).fromLatLon(found.latDeg, found.lonDeg)))
}

// From pyproj 3.4. It has a grid file for EPSG:31467, which a seven-parameter shift meets within a metre or two.
it.each([
  [2053, 81267.922, 2849387.63, -25.75, 28.19],
  [2046, -20564.456, 2500254.881, -22.6, 15.2],
  [5513, 1043823.181, 743011.723, 50.08, 14.42],
  [5514, -743011.723, -1043823.181, 50.08, 14.42],
  [2180, 567262.453, 244060.615, 50.06, 19.94],
  [6677, -5732.774, -35500.534, 35.68, 139.77],
  [7791, 514854.599, 5034070.191, 45.46, 9.19],
  [7844, 151.21, -33.87, -33.87, 151.21],
  [9377, 4881375.82, 2078540.442, 4.71, -74.07],
  [31370, 148679.447, 171066.81, 50.85, 4.35],
  [31467, 3477184.688, 5552691.404, 50.11, 8.68],
  [2100, 476138.586, 4203342.44, 37.98, 23.73],
  [27700, 530591.166, 179571.065, 51.5, -0.12],
  [28992, 121819.365, 487013.762, 52.37, 4.9],
  [29193, 333669.252, 7394693.244, -23.55, -46.63],
  [3857, 261600.803, 6251139.624, 48.86, 2.35],
  [7415, 121819.365, 487013.762, 52.37, 4.9],
  [2263, 984250.0, 197948.639, 40.71, -74.0],
  [23030, 440724.748, 4474817.428, 40.42, -3.7],
  [5170, 198163.53, 451968.271, 37.57, 126.98],
  [4805, 38.12820092, 44.79993832, 44.8, 20.46],
  [23030, 621586.899, 6319386.276, 57.0, -1.0],
])('puts a point of EPSG:%d where PROJ does', async (code, ...point) => {
  expect(await errorM(`EPSG:${code}`, ...point)).toBeLessThan([31467, 5170, 4805].includes(code) ? 2 : 0.1)
})

it.each([
  [
    'PROJCS["Belge_Lambert_1972",GEOGCS["GCS_Belge_1972",DATUM["D_Belge_1972",SPHEROID["International_1924",6378388.0,297.0]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Lambert_Conformal_Conic"],PARAMETER["False_Easting",150000.013],PARAMETER["False_Northing",5400088.438],PARAMETER["Central_Meridian",4.36748666666667],PARAMETER["Standard_Parallel_1",51.1666672333333],PARAMETER["Standard_Parallel_2",49.8333339],PARAMETER["Latitude_Of_Origin",90.0],UNIT["Meter",1.0]]',
    148679.447,
    171066.81,
    50.85,
    4.35,
  ],
  [
    'PROJCS["Greek_Grid",GEOGCS["GCS_GGRS_1987",DATUM["D_GGRS_1987",SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",24.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]',
    476138.586,
    4203342.44,
    37.98,
    23.73,
  ],
  [
    'PROJCS["DHDN_3_Degree_Gauss_Zone_3",GEOGCS["GCS_Deutsches_Hauptdreiecksnetz",DATUM["D_Deutsches_Hauptdreiecksnetz",SPHEROID["Bessel_1841",6377397.155,299.1528128]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Gauss_Kruger"],PARAMETER["False_Easting",3500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",9.0],PARAMETER["Scale_Factor",1.0],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]',
    3477184.688,
    5552691.404,
    50.11,
    8.68,
  ],
  [
    'PROJCS["Hartebeesthoek94_Lo29",GEOGCS["GCS_Hartebeesthoek_1994",DATUM["D_Hartebeesthoek_1994",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator_South_Orientated"],PARAMETER["latitude_of_origin",0.0],PARAMETER["central_meridian",29.0],PARAMETER["scale_factor",1.0],PARAMETER["false_easting",0.0],PARAMETER["false_northing",0.0],UNIT["Meter",1.0]]',
    81267.922,
    2849387.63,
    -25.75,
    28.19,
  ],
  [
    'PROJCS["GGRS87 / Greek Grid",GEOGCS["GGRS87",DATUM["Greek_Geodetic_Reference_System_1987",SPHEROID["GRS 1980",6378137,298.257222101]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["latitude_of_origin",0],PARAMETER["central_meridian",24],PARAMETER["scale_factor",0.9996],PARAMETER["false_easting",500000],PARAMETER["false_northing",0],UNIT["metre",1],AXIS["Easting",EAST],AXIS["Northing",NORTH]]',
    476138.586,
    4203342.44,
    37.98,
    23.73,
  ],
  [
    'PROJCS["Hartebeesthoek94 / Lo29",GEOGCS["Hartebeesthoek94",DATUM["Hartebeesthoek94",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator_South_Orientated"],PARAMETER["latitude_of_origin",0],PARAMETER["central_meridian",29],PARAMETER["scale_factor",1],PARAMETER["false_easting",0],PARAMETER["false_northing",0],UNIT["metre",1]]',
    81267.922,
    2849387.63,
    -25.75,
    28.19,
  ],
])('finds the datum and the axes of .prj file %#, which has no TOWGS84 and no code', async (wkt, ...point) => {
  expect(await errorM(wkt, ...point)).toBeLessThan(2)
})

describe('a survey in a grid', () => {
  const inGrid = async (crs, latDeg, lonDeg, [first, second], turned, options = {}) => {
    const spot = createProjection((await resolveCrs(crs)).definition).fromLatLon(latDeg, lonDeg)
    const [a, b] = turned ? spot.reverse() : spot
    const table = tableOf(9, { [first]: (i) => a + i, [second]: () => b + 9, rx_z: () => 1.5, rsrp: WALK.dbm })
    return { table, ...(await load(table, { crs, site: [a, b, 30], ...options })) }
  }

  it.each([
    ['EPSG:31467', 50.11, 8.68],
    ['EPSG:4547', 22.54, 114.06],
    ['EPSG:3006', 59.33, 18.07],
    ['EPSG:2053', -25.75, 28.19],
    ['EPSG:32633', 48.21, 16.37],
  ])('of %s is read with X as the northing where only that lies in its area', async (crs, latDeg, lonDeg) => {
    const turned = await inGrid(crs, latDeg, lonDeg, ['X', 'Y'], true)
    expect([turned.survey.frame.origin, turned.warnings]).toEqual([
      { latDeg, lonDeg },
      [expect.stringMatching(/x is the northing/)],
    ])
    const plain = await inGrid(crs, latDeg, lonDeg, ['X', 'Y'], false)
    expect([plain.survey.frame.origin, plain.warnings]).toEqual([{ latDeg, lonDeg }, []])
  })

  it('gives both places where either could be meant, and reads later files as the survey shows', async () => {
    const place = ['EPSG:6677', 35.68, 139.77] as const
    expect((await inGrid(...place, ['X', 'Y'], true)).warnings).toEqual([
      expect.stringMatching(/35\.680° N, 139\.770° E.*--axes ne/),
    ])
    expect((await inGrid(...place, ['Easting', 'Northing'], false)).warnings).toEqual([])
    const { survey, warnings, table } = await inGrid(...place, ['X', 'Y'], true, { axes: 'ne' })
    expect([survey.frame.origin, warnings]).toEqual([{ latDeg: 35.68, lonDeg: 139.77 }, []])
    const options = importOptionsSchema.parse({ site: [table[1][0], table[1][1], 30] })
    expect((await importPairs([source(table)], options, survey.frame)).links.rx).toEqual(survey.rx)
  })

  it('is warned of far outside the area of its grid, and on a datum with no known shift', async () => {
    expect((await inGrid('EPSG:32633', -20, 15, ['E', 'N'], false)).warnings).toEqual([
      expect.stringMatching(/20\.000° S.*far outside/),
    ])
    const bare = '+proj=tmerc +lon_0=9 +x_0=3500000 +ellps=bessel'
    expect((await inGrid(bare, 50, 9, ['E', 'N'], false)).warnings).toEqual([
      expect.stringMatching(/no known shift.*\+towgs84/),
    ])
    expect((await inGrid(`${bare} +towgs84=598,74,418`, 50, 9, ['E', 'N'], false)).warnings).toEqual([])
  })

  it('has its degrees shifted from an older datum', async () => {
    const table = tableOf(1, { lat: () => 35.6768, lon: () => 139.7732, rx_z: () => 1.5, rsrp: WALK.dbm })
    const { survey } = await load(table, { crs: 'EPSG:4301', site: [35.6768, 139.7732, 30] })
    expect(survey.frame.origin).toEqual({ latDeg: 35.68, lonDeg: 139.77 })
  })
})

it('refuses grads, which would pass for degrees', async () => {
  const paris =
    'GEOGCS["NTF (Paris)",DATUM["NTF",SPHEROID["Clarke 1880 (IGN)",6378249.2,293.466021]],PRIMEM["Paris",2.33722917],UNIT["grad",0.015707963]]'
  await expect(resolveCrs(paris)).rejects.toThrow(/grads/)
})

it('refuses an equidistant cylindrical grid on an ellipsoid, which tools compute in two ways', async () => {
  await expect(resolveCrs('EPSG:4087')).rejects.toThrow(/two ways/)
  expect(await errorM('+proj=eqc +R=6378137', 1113194.908, 5565974.54, 50, 10)).toBeLessThan(0.1)
})
