import fc from 'fast-check'
import proj4 from 'proj4'
import { describe, expect, it } from 'vitest'
import { resolveCrs, utmEpsgOf } from './crs'
import { createFrameTransform, parsePosition } from './frame'

const origins = fc.record({
  latDeg: fc.double({ min: -85, max: 85, noNaN: true }),
  lonDeg: fc.integer({ min: -180, max: 180 }),
})
const offsets = fc.integer({ min: -5000, max: 5000 })

describe('frames', () => {
  it('agrees with an azimuthal equidistant projection to 2 cm over 10 km, anywhere, and goes back', () => {
    fc.assert(
      fc.property(origins, offsets, offsets, (origin, x, y) => {
        const transform = createFrameTransform({ kind: 'geographic', origin })
        const { latDeg, lonDeg } = transform.toLatLon(x, y)
        const peer = `+proj=aeqd +lat_0=${origin.latDeg.toFixed(12)} +lon_0=${origin.lonDeg} +datum=WGS84`
        const [peerX, peerY] = proj4('WGS84', peer, [lonDeg, latDeg])
        expect(Math.hypot(peerX - x, peerY - y)).toBeLessThan(0.02)
        const back = transform.fromLatLon(latDeg, lonDeg)
        expect(Math.hypot(back.x - x, back.y - y)).toBeLessThan(1e-6)
      }),
    )
  })

  it('points y at true north, not grid north, at the edge of a UTM zone', () => {
    const transform = createFrameTransform({ kind: 'projected', origin: { latDeg: 60, lonDeg: 18 }, crs: 'EPSG:32633' })
    const [easting, northing] = transform.toOwn(0, 0)
    const { x, y } = transform.fromOwn(easting, northing + 100)
    const convergenceDeg = 3 * Math.sin(Math.PI / 3)
    expect((Math.atan2(x, y) * 180) / Math.PI).toBeCloseTo(convergenceDeg, 1)
  })

  it('looks up coordinate systems without a network', async () => {
    expect(await resolveCrs('epsg:2263')).toMatchObject({ name: 'EPSG:2263', geographic: false, unitM: 1200 / 3937 })
    expect((await resolveCrs('4326')).geographic).toBe(true)
    expect((await resolveCrs('EPSG:7856')).definition).toContain('+zone=56 +south')
    await expect(resolveCrs('EPSG:1')).rejects.toThrow(/PROJ string/)
    await expect(resolveCrs('nonsense')).rejects.toThrow(/EPSG code/)
    expect(utmEpsgOf({ latDeg: -33.9, lonDeg: 18.4 })).toBe(32734)
  })

  it('names what is wrong with a typed position', () => {
    const frame = { kind: 'geographic', origin: { latDeg: 40, lonDeg: -111 } } as const
    expect(parsePosition('40, -111, 30', frame).z).toBe(30)
    expect(() => parsePosition('-111,40,30', frame)).toThrow(/latitude/)
    expect(() => parsePosition('-40,69,30', frame)).toThrow(/other side/)
    expect(() => parsePosition('1,,3', { kind: 'local' })).toThrow(/X,Y,Z/)
  })
})
