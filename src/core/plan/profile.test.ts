import { describe, expect, it, vi } from 'vitest'
import { box, freeSpaceDb, plantedModel, SHADOW_DB } from '../../../tests/planted'
import { linkProfile } from './profile'
import { profileRequestSchema } from './types'

vi.mock('../model/predictor', async () => (await import('../../../tests/planted')).plantedPredictor)

const model = plantedModel([box(60, 0, 80, 200, 20.1)])
const uav = { x: 0, y: 101, z: 30 }
const ue = { x: 100, y: 101, z: 2 }
const profileOf = (request) => linkProfile(model, profileRequestSchema.parse(request))

describe('a link profile', () => {
  it('shows the obstacle, and the altitude that similar triangles give', () => {
    const profile = profileOf({ tx: uav, rx: ue })
    expect(profile).toMatchObject({ pLos: 0, raisedEnd: 'tx', bestBeam: null, warnings: [] })
    expect(profile.gainDb).toBeCloseTo(freeSpaceDb(Math.hypot(100, 28)) - SHADOW_DB, 4)
    const built = profile.ground.filter(({ heightM }) => heightM > 0)
    expect(built[0].fromM).toBeCloseTo(60)
    expect(built.at(-1).toM).toBeCloseTo(80)
    expect(profile.clearAltitudeM).toBe(Math.ceil(2 + (18.1 * 100) / 20))
    expect(profileOf({ tx: ue, rx: uav })).toMatchObject({ raisedEnd: 'rx', clearAltitudeM: profile.clearAltitudeM })
  })

  it('agrees with its own chance of line of sight, where that does not only rise with altitude', () => {
    const altitudeOf = (z, pLosAt) =>
      linkProfile(
        plantedModel([], { doubt: (tx) => pLosAt(tx.z) }),
        profileRequestSchema.parse({ tx: { ...uav, z }, rx: ue }),
      ).clearAltitudeM
    const fading = (z) => (z < 12 ? 0.1 : Math.min(0.98, 1.05 - z / 700))
    expect([5, 30, 300, 450].map((z) => altitudeOf(z, fading))).toEqual([12, 12, 12, null])
    const overhung = (z) => +((z >= 20 && z < 25) || z >= 60)
    expect([10, 22, 40, 80].map((z) => altitudeOf(z, overhung))).toEqual([60, 20, 60, 60])
  })

  it('takes a named site’s own frequency', () => {
    const network = { end: 'tx', sites: [{ name: 'A', frequencyGhz: 0.8, azimuthDeg: null }] }
    const request = profileRequestSchema.parse({ tx: { ...uav, name: 'A' }, rx: ue })
    expect(linkProfile({ ...model, network }, request).frequencyGhz).toBe(0.8)
  })

  it('does not blame the survey for heights that a model of blocked links alone never learns', () => {
    const heights = { ...model.heights, heightM: model.heights.heightM.map((heightM) => heightM || NaN) }
    const { warnings } = linkProfile({ ...model, heights, los: null }, profileRequestSchema.parse({ tx: uav, rx: ue }))
    expect(warnings).toEqual([expect.stringMatching(/^80 m .* learned no obstacles/)])
  })

  it('has the textbook Fresnel radius, and needs more altitude at a lower frequency', () => {
    const profile = profileOf({ tx: uav, rx: ue, frequencyGhz: 0.9 })
    expect(profile.ray[50].fresnelRadiusM).toBeCloseTo(8.657 * Math.sqrt(profile.rangeM / 1000 / 0.9), 2)
    const marginM = (z) => 2 + 0.2 * (z - 2) - 20.1 - 0.6 * Math.sqrt(0.3331 * Math.hypot(100, z - 2) * 0.16)
    expect(marginM(profile.fresnelClearAltitudeM)).toBeGreaterThan(0)
    expect(marginM(profile.fresnelClearAltitudeM - 1)).toBeLessThan(0)
  })

  it('shows ground off the map as unknown, with no gaps', () => {
    const { ground, warnings } = profileOf({ tx: { ...uav, x: -50 }, rx: ue })
    expect(ground[0]).toMatchObject({ fromM: 0, toM: 50, heightM: null })
    expect(ground.slice(1).map(({ fromM }) => fromM)).toEqual(ground.slice(0, -1).map(({ toM }) => toM))
    expect(ground.at(-1).toM).toBe(150)
    expect(warnings).toEqual([expect.stringMatching(/^50 m of the path/)])
  })

  it('handles a vertical link and a UE that no altitude reaches, and refuses a single point', () => {
    expect(profileOf({ tx: { ...ue, z: 50 }, rx: ue })).toMatchObject({ pLos: 1, rangeM: 48, ground: [] })
    expect(profileOf({ tx: uav, rx: { ...ue, x: 70 } })).toMatchObject({
      clearAltitudeM: null,
      fresnelClearAltitudeM: null,
    })
    expect(() => profileOf({ tx: ue, rx: ue })).toThrow(/at one point/)
  })
})
