import { describe, expect, it, vi } from 'vitest'
import { box, freeSpaceDb, plantedModel, SHADOW_DB, SPREAD_DB, TX_POWER_DBM } from '../../../../tests/planted'
import { inlineContext } from '../../common/context'
import { createRng } from '../../common/random'
import { NO_TX_POWER } from '../../model/no-tx-power'
import { cellAt } from '../../world/grid'
import { linksBetween } from '../../world/links'
import { makeMap } from './map'
import { siteLinks } from './site-links'
import { surveySites } from './sites'
import { mapRequestSchema } from './types'

vi.mock('../../model/predictor', async () => (await import('../../../../tests/planted')).plantedPredictor)

const mapOf = (model, request) => makeMap(model, mapRequestSchema.parse(request), inlineContext)
const at = (map, layer, x, y) => map.layers[layer][cellAt(map.grid, x, y)]
const open = plantedModel([])

describe('a radio map', () => {
  const walled = plantedModel([box(120, 90, 130, 110, 30)])

  it('puts the shadow behind the building, over the ground and over the sky', async () => {
    const ground = await mapOf(walled, { sites: [{ x: 100, y: 100, z: 20 }], resolutionM: 10 })
    expect([ground.grid.columns, ground.grid.rows]).toEqual([20, 20])
    expect(at(ground, 'gain_db', 155, 105)).toBeCloseTo(freeSpaceDb(Math.hypot(55, 5, 18.5)) - SHADOW_DB, 4)
    expect(at(ground, 'gain_db', 105, 155)).toBeCloseTo(freeSpaceDb(Math.hypot(55, 5, 18.5)), 4)

    const sky = await mapOf(walled, { fixed: 'rx', sites: [{ x: 140, y: 100, z: 1.5 }], heightM: 40, resolutionM: 10 })
    expect([at(sky, 'p_los', 95, 105), at(sky, 'p_los', 185, 105)]).toEqual([0, 1])
  })

  it('gives the area of the disc that free space covers, and its CDF', async () => {
    const thresholdDbm = TX_POWER_DBM + freeSpaceDb(100)
    const { coverage } = await mapOf(open, { sites: [{ x: 100, y: 100, z: 61.5 }], resolutionM: 1, thresholdDbm })
    expect(coverage.areaM2).toBe(40_000)
    expect(coverage.coveredM2 / (Math.PI * 80 ** 2)).toBeCloseTo(1, 2)
    const medianRadiusM = Math.sqrt(20_000 / Math.PI)
    expect(coverage.percentiles.gain_db[50]).toBeCloseTo(freeSpaceDb(Math.hypot(medianRadiusM, 60)), 1)
  })

  it('gives the coverage probability of drawn measurements, not that of one curve about their mean', async () => {
    const model = plantedModel([], { doubt: () => 0.3 })
    const losDbm = TX_POWER_DBM + freeSpaceDb(50)
    const thresholdDbm = losDbm - 5
    const map = await mapOf(model, { sites: [{ x: 105, y: 105, z: 51.5 }], resolutionM: 10, thresholdDbm })
    const rng = createRng(1)
    const draws = Array.from(
      { length: 1e5 },
      () => losDbm - (rng.uniform() < 0.3 ? 0 : SHADOW_DB) + SPREAD_DB * rng.normal(),
    )
    expect(at(map, 'p_coverage', 105, 105)).toBeCloseTo(draws.filter((dbm) => dbm >= thresholdDbm).length / 1e5, 2)
  })

  it.each(['tx', 'rx'])(
    'serves each pixel from the strongest %s site, which a building can make the farther',
    async (fixed) => {
      const sites = [100, 190].map((x) => ({ x, y: 100, z: 20 }))
      const map = await mapOf(walled, { fixed, sites, resolutionM: 10 })
      expect([115, 135, 185].map((x) => at(map, 'best_server', x, 105))).toEqual([1, 2, 2])
      expect(at(map, 'gain_db', 135, 105)).toBeCloseTo(freeSpaceDb(Math.hypot(55, 5, 18.5)), 4)
    },
  )

  it('skips most of many receivers at each pixel, and still finds the one that all their own maps give', async () => {
    const rng = createRng(4)
    const sites = Array.from({ length: 16 }, () => ({ x: 200 * rng.uniform(), y: 200 * rng.uniform(), z: 6 }))
    const request = { fixed: 'rx', resolutionM: 2 }
    let links = 0
    const counting = { ...walled, predict: (asked) => ((links += asked.count), walled.predict(asked)) }
    const { layers } = await mapOf(counting, { ...request, sites })
    const each = await Promise.all(sites.map((site) => mapOf(walled, { ...request, sites: [site] })))
    const rivalsDbm = (pixel) => each.map((map) => map.layers.rsrp_dbm[pixel])
    expect(layers.rsrp_dbm).toEqual(layers.rsrp_dbm.map((_, pixel) => Math.max(...rivalsDbm(pixel))))
    expect(layers.rsrp_dbm).toEqual(layers.best_server.map((server, pixel) => rivalsDbm(pixel)[server - 1]))
    expect(links).toBeLessThan((sites.length * layers.rsrp_dbm.length) / 2)
  })

  it('says that coverage means little where gains were measured and no power was given', async () => {
    const request = { sites: [{ x: 100, y: 100, z: 20 }], resolutionM: 50 }
    const warningsOf = async (ofFit) => (await mapOf({ ...open, warnings: [ofFit] }, request)).warnings.join()
    expect(await warningsOf(NO_TX_POWER.fromGain)).toMatch(/coverage are for 0 dBm/)
    expect(await warningsOf(NO_TX_POWER.fromPower)).not.toMatch(/0 dBm/)
  })

  it('refuses more sites than its limit', () => {
    expect(() => mapOf(open, { sites: Array(257).fill({ x: 0, y: 0, z: 9 }) })).toThrow(/256/)
  })

  it('refuses a resolution that is too fine, and names one that fits', async () => {
    const request = { sites: [{ x: 0, y: 0, z: 9 }], resolutionM: 0.01 }
    await expect(mapOf(open, request)).rejects.toThrow(/Use a resolution of 0.15 m or more/)
  })

  it('refuses a site that is nowhere near the survey', async () => {
    await expect(mapOf(open, { sites: [{ x: 428_000, y: 4_500_000, z: 9 }] })).rejects.toThrow(
      /4,520 km from the surveyed/,
    )
  })
})

describe('a survey’s sites', () => {
  const walk = Array.from({ length: 100 }, (_, i) => ({ x: i, y: 50, z: 1.5 }))

  it('are the receivers where a handheld transmits to named masts', () => {
    const masts = [0, 55, 200].map((x) => ({ x, y: 50, z: 20, name: `mast ${x}` }))
    const { highEnd, tx, firstMap } = surveySites(siteLinks(walk, masts))
    expect([highEnd, tx.sites]).toEqual(['rx', []])
    expect(firstMap).toMatchObject({ fixed: 'rx', sites: [masts[1]], heightM: 1.5 })
  })

  it('give a first map from mid-air over the UEs where a UAV moved freely', () => {
    const flight = walk.map(({ x }) => ({ x: 3 * x, y: 0, z: 60 }))
    expect(surveySites(linksBetween(flight, walk)).firstMap).toMatchObject({
      fixed: 'tx',
      sites: [{ x: 49.5, y: 50, z: 60 }],
    })
  })
})
