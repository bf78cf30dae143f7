import { pointAt, rangeM } from '../src/core/world/links'
import { cellCount, gridOver, padBounds } from '../src/core/world/grid'
import { centreOfCell } from '../src/core/plan/maps/extent'
import { createLosTest } from '../src/core/simulate/los'

export const box = (minX, minY, maxX, maxY, heightM = null) => ({
  rings: [[minX, minY, maxX, minY, maxX, maxY, minX, maxY]],
  heightM,
})

export const freeSpaceDb = (distanceM) => -60 - 20 * Math.log10(distanceM)
export const SHADOW_DB = 20
export const TX_POWER_DBM = 30
export const SPREAD_DB = 4

/**
 * A stand-in for a fitted model that knows its city exactly, so that a test can work out the right answer by hand.
 * `doubt(tx, rx)` may give a link's P(LOS) instead. Use it with `plantedPredictor`.
 */
export function plantedModel(
  buildings,
  { frame = { kind: 'local' }, doubt = () => undefined, sideM = 200, marginM = 0 } = {},
) {
  const bounds = { minX: 0, minY: 0, maxX: sideM, maxY: sideM }
  const grid = gridOver(padBounds(bounds, marginM), 2)
  const isLos = createLosTest(buildings)
  const heightM = Float32Array.from({ length: cellCount(grid) }, (_, cell) => {
    const ground = { ...centreOfCell(grid, cell), z: 0 }
    return buildings.find((building) => !createLosTest([building])(ground, ground))?.heightM ?? 0
  })

  function predict(links) {
    const each = (value) => Float32Array.from({ length: links.count }, (_, link) => value(link))
    const ends = (link) => [pointAt(links.tx, link), pointAt(links.rx, link)]
    const pLos = each((link) => doubt(...ends(link)) ?? Number(isLos(...ends(link))))
    const losGainDb = each((link) => freeSpaceDb(rangeM(links, link)))
    const gainDb = losGainDb.map((db, link) => db - SHADOW_DB * (1 - pLos[link]))
    const spreadDb = new Float32Array(links.count).fill(SPREAD_DB)
    return {
      ...{ pLos, gainDb, losGainDb, nlosGainDb: losGainDb.map((db) => db - SHADOW_DB) },
      ...{ gainSdDb: spreadDb, losSdDb: spreadDb, nlosSdDb: spreadDb, evidence: new Float32Array(links.count).fill(1) },
      rsrpDbm: gainDb.map((db) => db + TX_POWER_DBM),
      losRsrpDbm: losGainDb.map((db) => db + TX_POWER_DBM),
      nlosRsrpDbm: losGainDb.map((db) => db - SHADOW_DB + TX_POWER_DBM),
      bestBeam: new Int16Array(links.count).fill(-1),
    }
  }

  return {
    ...{ predict, frame, bounds, links: 1000, choices: [], validation: { rmseDb: 4 }, los: {} },
    settings: { method: 'auto', seed: 1 },
    warnings: [],
    radio: { txPowerDbm: TX_POWER_DBM, antenna: null, sensitivityDbm: null, frequencyGhz: 28 },
    heights: { grid, heightM, heightSdM: new Float32Array(heightM.length), lowestRayM: heightM.map(() => 0) },
  }
}

/** What a test puts in the place of `src/core/model/predictor`. */
export const plantedPredictor = {
  createPredictor: (model) => model.predict,
  predictLinks: async (model, links) => model.predict(links),
}

/** Links and their gains as a survey with no beams, at 3.5 GHz in local metres. */
export const surveyOfGains = (links, gainDb) => ({
  ...links,
  frame: { kind: 'local' },
  radio: { txPowerDbm: 0, antenna: null, sensitivityDbm: null, frequencyGhz: 3.5 },
  beamCount: 1,
  powerDbm: gainDb,
  timeMs: null,
  losTruth: null,
  fromGain: true,
})
