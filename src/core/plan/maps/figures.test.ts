import { describe, expect, it, vi } from 'vitest'
import { box, freeSpaceDb, plantedModel, TX_POWER_DBM } from '../../../../tests/planted'
import { inlineContext } from '../../common/context'
import { plainSite } from '../../radio/sites'
import { cellAt } from '../../world/grid'
import { centreOfCell } from './extent'
import { makeMap } from './map'
import { serviceSchema, throughputMbps } from './service'
import { mapRequestSchema } from './types'

vi.mock('../../model/predictor', async () => (await import('../../../../tests/planted')).plantedPredictor)

const mapOf = (model, request, buildings = null) =>
  makeMap(model, mapRequestSchema.parse({ resolutionM: 10, ...request }), inlineContext, buildings)
const at = (map, layer, x, y) => map.layers[layer][cellAt(map.grid, x, y)]
const sites = [55, 155].map((x, i) => ({ x, y: 105, z: 21.5, name: 'AB'[i] }))
const withNetwork = (settings = [{}, {}], more = {}) => ({
  ...plantedModel([]),
  network: {
    ...{ end: 'tx', stuck: [], weakestDbm: -90, heightsM: [1.5, 1.5], ...more },
    sites: sites.map((site, i) => ({ ...plainSite(site.name, site), ...settings[i] })),
  },
})

describe('the coverage figures', () => {
  const building = box(0, 0, 100, 100, 30)
  const model = plantedModel([building])
  const { grid, heightM, lowestRayM } = model.heights
  heightM.forEach((_, cell) => centreOfCell(grid, cell).x > 150 && (heightM[cell] = lowestRayM[cell] = NaN))
  const request = { sites: [sites[1]], thresholdDbm: -150 }

  it('count uncrossed ground as unknown and not as covered, beside the figures over every pixel', async () => {
    const { coverage, layers } = await mapOf(model, request)
    expect(layers.unknown.reduce((sum, value) => sum + value)).toBe(100)
    expect(coverage.counted).toMatchObject({
      coveredShare: 0.75,
      uncoveredShare: 0,
      unknownShare: 0.25,
      guessedShare: 1,
    })
    expect(coverage).toMatchObject({ coveredShare: 1, unknownShare: 0, areaM2: 40_000 })
  })

  it('know the crossed ground of a model that has no heights', async () => {
    const blocked = { ...model, heights: { ...model.heights, heightM: heightM.map(() => NaN) } }
    expect((await mapOf(blocked, request)).coverage.counted.unknownShare).toBe(0.25)
  })

  it('don’t ask what stands under the sky over a UE', async () => {
    const sky = await mapOf(model, { fixed: 'rx', sites: [{ x: 120, y: 120, z: 1.5 }], heightM: 60 })
    expect(sky.coverage.counted.unknownShare).toBe(0)
  })

  it('count outdoors by known buildings or else by learned ones, and within an area', async () => {
    const countedOf = async (more, buildings = null) =>
      (await mapOf(model, { ...request, outdoorOnly: true, ...more }, buildings)).coverage
    expect(await countedOf({})).toMatchObject({
      areaM2: 40_000,
      counted: { areaM2: 30_000, outdoorsBy: 'learned obstacles' },
    })
    expect((await countedOf({}, [box(0, 0, 50, 20)])).counted).toMatchObject({
      areaM2: 39_000,
      outdoorsBy: 'buildings',
    })
    expect((await countedOf({ heightM: 40 }, [building])).counted.areaM2).toBe(40_000)
    expect((await countedOf({ areas: [box(50, 50, 200, 100)] })).counted).toMatchObject({
      areaM2: 5000,
      unknownShare: 0.5,
    })
  })

  it('don’t claim to count outdoors where nothing tells it from indoors', async () => {
    const { coverage, warnings } = await mapOf(plantedModel([]), { ...request, outdoorOnly: true })
    expect(coverage.counted).toMatchObject({ areaM2: 40_000, outdoorsBy: null })
    expect(warnings.join()).toMatch(/Indoor ground is counted too/)
    expect((await mapOf(model, { ...request, outdoorOnly: true })).warnings.join()).not.toMatch(/Indoor/)
  })

  it.each([
    [{ thresholdDbm: -100 }, /threshold of -100 dBm is below what was measured/],
    [{ heightM: 60 }, /measured at 1.5 m .* map at 60 m is an extrapolation/],
    [{ areas: [box(300, 300, 400, 400)] }, /No pixel of the map/],
    [{ areas: [box(100, 100, 400, 400)] }, /off the map/],
    [{}, /^$/],
  ])('warn of %j', async (more, message) => {
    expect((await mapOf(withNetwork(), { sites, thresholdDbm: -80, ...more })).warnings.join()).toMatch(message)
  })
})

describe('SINR', () => {
  it('warns of a log of serving cells only where surveyed sites interfere', async () => {
    const warns = async (second, more = {}) =>
      (await mapOf(withNetwork([{ links: 50 }, second]), { sites, ...more })).assumptions.includes('serving cells')
    expect(await warns({ links: 50 })).toBe(true)
    expect(await warns({ links: 0 })).toBe(false)
    expect(await warns({ links: 50, frequencyGhz: 0.8 })).toBe(false)
    expect(await warns({ links: 50 }, { fixed: 'rx' })).toBe(false)
  })

  const mw = (groundM) => 10 ** ((TX_POWER_DBM + freeSpaceDb(Math.hypot(groundM, 20))) / 10)
  const noiseMw = 15e3 * 10 ** ((-174 + 9) / 10)
  const db = (ratio) => 10 * Math.log10(ratio)

  it('is the server over noise and the loaded sites on its frequency', async () => {
    const sinrOf = async (model, more = {}) => at(await mapOf(model, { sites, ...more }), 'sinr_db', 75, 105)
    expect(await sinrOf(withNetwork())).toBeCloseTo(db(mw(20) / (mw(80) + noiseMw)), 3)
    expect(await sinrOf(withNetwork(), { service: { load: 0.25 } })).toBeCloseTo(db(mw(20) / (mw(80) / 4 + noiseMw)), 3)
    for (const settings of [
      [{}, { frequencyGhz: 3.5 }],
      [{ carrier: '1' }, { carrier: '2' }],
    ])
      expect(await sinrOf(withNetwork(settings))).toBeCloseTo(db(mw(20) / noiseMw), 3)
    expect(await sinrOf(withNetwork(), { fixed: 'rx' })).toBeCloseTo(db(mw(20) / noiseMw), 3)
  })

  it('gives the throughput of TR 36.942, with its floor and its ceiling', () => {
    expect([-10.1, 0, 40].map((sinrDb) => throughputMbps(sinrDb, serviceSchema.parse({})))).toEqual([0, 12, 88])
  })
})

it('a stuck device serves no pixel among others, but can be mapped alone', async () => {
  const model = withNetwork(undefined, { stuck: [{ end: 'tx', name: 'A' }] })
  const map = await mapOf(model, { sites })
  expect(new Set(map.layers.best_server)).toEqual(new Set([2]))
  expect(map.warnings.join()).toMatch(/Left out.*"A"/)
  expect(new Set((await mapOf(model, { sites: [sites[0]] })).layers.best_server)).toEqual(new Set([1]))
})
