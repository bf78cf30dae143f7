import { describe, expect, it } from 'vitest'
import { CELLS, phoneLog, readings, table, trueDbm } from '../../../../tests/network'
import { load } from '../../../../tests/survey-files'
import { inlineContext } from '../../common/context'
import { mean } from '../../common/math'
import { createRng } from '../../common/random'
import { editSites } from '../../survey/sites/edit'
import { linksBetween } from '../../world/links'
import { DEFAULT_FIT_SETTINGS } from '../types'
import { findFloors, signalBehind } from './floors'
import { locateSites } from './locate'
import { createSiteGains, fitNetwork, withReaches } from './network'
import { toPatches } from './patches'
import { ellipseOf, integrate, isInside } from './posterior'
import { peakAzimuthDeg, sectorGainDb, SectorRegression } from './sector'
import { findStuck } from './stuck'

const OPTIONS = { ...DEFAULT_FIT_SETTINGS, buildings: null }
const placed = (survey, cells = CELLS) =>
  editSites(
    survey,
    cells.map(({ name, x, y }) => ({ name, x, y })),
  )

describe('locating', () => {
  it('integrates a narrow, slanted normal curve to its own mean and ellipse', () => {
    const logDensity = (x, y) =>
      -0.5 * (((x + y - 100) / Math.SQRT2 / 60) ** 2 + ((x - y - 160) / Math.SQRT2 / 15) ** 2)
    const belief = integrate(logDensity, { x: 0, y: 0 }, 1000)
    const { majorM, minorM, bearingDeg } = ellipseOf(belief)
    expect(Math.hypot(belief.x - 130, belief.y + 30)).toBeLessThan(3)
    expect(majorM / (2.146 * 60)).toBeCloseTo(1, 1)
    expect(minorM / (2.146 * 15)).toBeCloseTo(1, 0)
    expect(Math.abs(bearingDeg - 45)).toBeLessThan(3)
  })

  it('finds both masts inside their ellipses, joins the sectors of one, and keeps a given position', async () => {
    const { survey } = await load(phoneLog(readings({ spots: 80 })))
    const { network } = await locateSites(survey, inlineContext)
    network.sites.forEach(({ x, y, uncertainty, position }, i) => {
      expect(Math.hypot(CELLS[i].x - x, CELLS[i].y - y)).toBeLessThan(i < 3 ? 20 : 60)
      expect([position, isInside(uncertainty, CELLS[i].x - x, CELLS[i].y - y)]).toEqual(['estimated', true])
      expect(uncertainty.majorM).toBeLessThan(i < 3 ? 80 : 400)
    })
    expect(new Set(network.sites.map(({ x }) => x)).size).toBe(2)
    const kept = await locateSites(placed(survey, CELLS.slice(0, 3)), inlineContext)
    expect(kept.network.sites[0]).toMatchObject({ x: 150, y: 200, position: 'given', uncertainty: null })
  })

  it('is unsure of a cell that was heard once', async () => {
    const { survey } = await load(phoneLog(readings({ spots: 1, cells: [CELLS[0]] })))
    expect((await locateSites(survey, inlineContext)).network.sites[0].uncertainty.minorM).toBeGreaterThan(300)
  })
})

describe('a learned sector', () => {
  it('points where the true one does, and a lone mast with no azimuth gets none', async () => {
    const { survey } = await load(phoneLog(readings({ spots: 400 })))
    const { sites } = fitNetwork(placed(survey), OPTIONS)
    for (const i of [0, 1, 2]) {
      const { azimuthDeg } = CELLS[i]
      expect(Math.abs(((peakAzimuthDeg(sites[i].sector) - azimuthDeg + 540) % 360) - 180)).toBeLessThanOrEqual(15)
      expect(
        sectorGainDb(sites[i].sector, azimuthDeg, 0) - sectorGainDb(sites[i].sector, azimuthDeg + 180, 0),
      ).toBeGreaterThan(14)
    }
    expect(sites[3].sector).toBeNull()
  })

  it('falls under the mast, further where the readings do, and only where the position was given', () => {
    const rng = createRng(5)
    const spots = Array.from({ length: 600 }, () => [60 * rng.normal(), 60 * rng.normal(), 0])
    const fallDb = (depth, isPlaced) => {
      const dbm = Float64Array.from(spots, ([x, y]) => {
        const rangeM = Math.hypot(x, y, 25)
        return -30 - 32 * Math.log10(rangeM) - depth * 10 * Math.log10(1 + (75 / rangeM) ** 2) + rng.normal()
      })
      const patches = toPatches({ spots: Float64Array.from(spots.flat()), dbm })
      const shape = { azimuthDeg: null, airborne: false, isPlaced }
      const sector = new SectorRegression(patches, shape).pattern({ x: 0, y: 0, z: 25 })
      return mean([0, 90, 180, 270].map((deg) => sectorGainDb(sector, deg, 0) - sectorGainDb(sector, deg, -80)))
    }
    expect(fallDb(2.5, true)).toBeGreaterThan(fallDb(0, true) + 5)
    expect(Math.abs(fallDb(2.5, false))).toBeLessThan(1)
  })

  it('has a deeper back near the mast than far off, where the readings do', () => {
    const rng = createRng(6)
    const spots = Array.from({ length: 1500 }, () => {
      const [levelM, rad] = [15 * 40 ** rng.uniform(), 2 * Math.PI * rng.uniform()]
      return [levelM * Math.sin(rad), levelM * Math.cos(rad), 0]
    })
    const frontToBackDb = (nearDb, farDb) => {
      const dbm = Float64Array.from(spots, ([x, y]) => {
        const levelM = Math.hypot(x, y)
        const ratioDb = farDb + (nearDb - farDb) * Math.exp(-levelM / 200)
        return -30 - 32 * Math.log10(Math.hypot(levelM, 25)) + (ratioDb / 2) * (x / levelM) + rng.normal()
      })
      const patches = toPatches({ spots: Float64Array.from(spots.flat()), dbm })
      const shape = { azimuthDeg: 90, airborne: false, isPlaced: true }
      const sector = new SectorRegression(patches, shape).pattern({ x: 0, y: 0, z: 25 })
      // 43 m and 480 m from the mast.
      return [-30, -3].map((downDeg) => sectorGainDb(sector, 90, downDeg) - sectorGainDb(sector, 270, downDeg))
    }
    const [nearDb, farDb] = frontToBackDb(45, 15)
    expect(Math.abs(nearDb - 39.2)).toBeLessThan(4)
    expect(Math.abs(farDb - 17.7)).toBeLessThan(4)
    for (const ratioDb of frontToBackDb(20, 20)) expect(Math.abs(ratioDb - 20)).toBeLessThan(3)
  })

  it('faces where it served, in a log of serving cells only, and fades past its farthest reading', async () => {
    const served = readings({ spots: 60 }).filter(({ cell, at }) =>
      CELLS.every((other) => trueDbm(other, at) <= trueDbm(cell, at)),
    )
    const survey = await locateSites((await load(phoneLog(served))).survey, inlineContext)
    const exact = fitNetwork(placed(survey), OPTIONS)
    const second = exact.sites.find(({ name }) => name === '1-2')
    expect(second.links).toBeLessThan(30)
    expect(Math.abs(peakAzimuthDeg(second.sector) - 120)).toBeLessThanOrEqual(30)

    const network = fitNetwork(survey, OPTIONS)
    const [plain, fading] = [network, withReaches(network, survey, 0.5)].map((each) =>
      createSiteGains(each, survey.radio, null),
    )
    expect(fading(survey)).toEqual(plain(survey))
    const [site] = network.sites
    const far = {
      ...linksBetween(
        [site],
        [1e4, 1e5].map((x) => ({ x, y: site.y, z: 1.5 })),
      ),
      txIds: { names: [site.name], index: new Int32Array(2) },
    }
    const { channelDb } = fading(far)
    expect(channelDb[0] - channelDb[1]).toBeCloseTo(30, 0)
  })

  it('does not fall away within the doubt of a cell that was heard at one spot', async () => {
    const [{ cell, at }] = readings({ spots: 1 })
    const rows = [0, 3, 6].map((stepM) => ({ cell, at: { ...at, x: at.x + stepM }, dbm: -90 }))
    const survey = await locateSites((await load(phoneLog(rows))).survey, inlineContext)
    const network = withReaches(fitNetwork(survey, OPTIONS), survey, 0.5)
    const [site] = network.sites
    const spots = [100, 3000].map((eastM) => ({ x: site.x + eastM, y: site.y, z: 1.5 }))
    const [nearDb, farDb] = createSiteGains(network, survey.radio, null)(linksBetween([site], spots)).channelDb
    expect(nearDb).toBeGreaterThan(-4)
    expect(farDb).toBeLessThan(-30)
  })

  it('falls off above the mast where a drone measured it', async () => {
    const cells = [CELLS[3]]
    const { survey } = await load(phoneLog(readings({ spots: 600, cells, altitudesM: [20, 150] })))
    const [{ sector }] = fitNetwork(placed(survey, cells), OPTIONS).sites
    expect(Math.abs(sectorGainDb(sector, 225, 0) - sectorGainDb(sector, 225, 30) - 12)).toBeLessThan(3.5)
  })
})

describe('receivers', async () => {
  const rng = createRng(2)
  const mast = CELLS[3]
  const over = (dbm, floorDbm) => 10 * Math.log10(10 ** (dbm / 10) + 10 ** (floorDbm / 10)) + 0.3 * rng.normal()
  const devices = {
    clean: (dbm) => dbm,
    noisy: (dbm) => over(dbm, -85),
    clipping: (dbm) => Math.max(-90, dbm),
    dead: () => -98 + 0.5 * rng.normal(),
    deaf: (dbm) => over(dbm + 36, -45),
  }
  const surveyOf = async (receivers) => {
    const rows = Object.entries(receivers).flatMap(([name, read], seed) =>
      readings({ spots: 600, seed, cells: [mast] }).map(({ at, dbm }) => [
        ...[at.x, at.y, 1.5, mast.x, mast.y, 25],
        ...[name, read(dbm + 4 * rng.normal())],
      ]),
    )
    return (await load(table('tx_x,tx_y,tx_z,rx_x,rx_y,rx_z,rx_id,rsrp_dbm', rows))).survey
  }
  const survey = await surveyOf(devices)
  const floors = findFloors(survey)

  it('have their floors found, and laws that are not flattened by them', () => {
    expect(floors.map(({ name }) => name)).toEqual(['noisy', 'clipping', 'deaf'])
    expect(Math.abs(floors[0].floorDbm + 85)).toBeLessThan(1.5)
    expect(floors[1].floorDbm).toBe(-90)
    for (const { law } of floors.slice(0, 2)) expect(Math.abs(law.alpha - 3)).toBeLessThan(0.5)
  })

  it('are flagged where they don’t respond to range', () => {
    expect(findStuck(survey, floors).map(({ name }) => name)).toEqual(['dead', 'deaf'])
  })

  it('have a floor that only their nearest readings rise over, which bursts at any range don’t make one', async () => {
    const faint = await surveyOf({
      faint: (dbm) => over(dbm - 36, -98),
      jammed: () => -98 + 0.5 * rng.normal() + (rng.uniform() < 0.04 ? 4 + 4 * rng.uniform() : 0),
    })
    const found = findFloors(faint)
    expect(found.map(({ name }) => name)).toEqual(['faint'])
    expect(found[0].share).toBeGreaterThan(0.9)
    expect(findStuck(faint, found).map(({ name }) => name)).toEqual(['jammed'])
  })

  it('have a signal that goes on falling under the floor, and is the reading well above it', () => {
    const spots = [30, 1500].map((awayM) => ({ x: mast.x + awayM, y: mast.y, z: 1.5 }))
    const links = { ...linksBetween(spots, [mast]), rxIds: { names: ['noisy'], index: new Int32Array(2) } }
    const predicted = { rsrpDbm: Float32Array.of(-62, -85), gainSdDb: Float32Array.of(4, 4) }
    const { signalDbm } = signalBehind(floors, Object.keys(devices), links, predicted)
    expect(signalDbm[0]).toBeCloseTo(-62, 2)
    expect(Math.abs(signalDbm[1] - trueDbm(mast, spots[1]))).toBeLessThan(5)
  })

  it('have no floor in an open field with no scatter', async () => {
    const exact = readings({ spots: 600, cells: [mast] }).map((row) => ({ ...row, dbm: trueDbm(mast, row.at) }))
    expect(findFloors(placed((await load(phoneLog(exact))).survey, [mast]))).toEqual([])
  })
})
