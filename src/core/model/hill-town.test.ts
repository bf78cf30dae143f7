import { expect, test } from 'vitest'
import { train } from '../../../tests/fitting'
import { localGround, rectangle, terrainOver } from '../../../tests/shaped-ground'
import { inlineContext } from '../common/context'
import { lawOf } from '../simulate/measure'
import { meanGainDb } from '../radio/law'
import { cityOnGround } from '../simulate/real-city'
import { PRESETS } from '../simulate/scenario'
import { simulate } from '../simulate/simulate'
import { pointAt } from '../world/links'
import { groundHeightM, pointOnTerrain } from '../world/terrain'
import { evaluate } from './evaluate'

const AREA = rectangle(1000, 1000, 1300, 1300)
const terrain = terrainOver(AREA, 5, (x, y) => 400 + 50 * Math.exp(-((x - 1140) ** 2 + (y - 1160) ** 2) / 1500))
const scenario = {
  ...PRESETS.paper.scenario,
  areaM: 140,
  losSigmaDb: 2,
  nlosSigmaDb: 2,
  relayHeightM: 30,
  relays: 10,
  ues: 80,
  testRelays: 8,
  testUes: 100,
}
const { city } = cityOnGround(localGround(AREA, { terrain }), scenario)

test('a bare hill blocks the links that pass through it, whose heights stay above the ground', async () => {
  const { test: links } = await simulate(scenario, inlineContext, { ...city, buildings: [] })
  let blocked = 0
  for (let link = 0; link < links.count; link++) {
    const ends = [pointAt(links.tx, link), pointAt(links.rx, link)]
    expect(ends.map(({ z }) => z)).toEqual([scenario.relayHeightM, scenario.ueHeightM])
    const [a, b] = ends.map((end) => pointOnTerrain(end, terrain))
    const gapsM = Array.from({ length: 500 }, (_, step) => {
      const along = (axis) => a[axis] + ((b[axis] - a[axis]) * step) / 499
      return along('z') - groundHeightM(terrain, along('x'), along('y'))
    })
    const leastM = Math.min(...gapsM)
    if (Math.abs(leastM) > 0.05) expect(links.losTruth[link]).toBe(Number(leastM > 0))
    const gainDb = meanGainDb(lawOf(scenario, links.losTruth[link] === 1), Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z))
    expect(links.powerDbm[link] - scenario.txPowerDbm).toBeCloseTo(gainDb, 3)
    blocked += Number(leastM < 0)
  }
  expect(blocked).toBeGreaterThan(50)
})

test('auto learns a hill town better with its terrain than without', async () => {
  const { survey, test: links } = await simulate(scenario, inlineContext, city)
  const rmseDb = async (given) => {
    const model = await train(survey, { terrain: given })
    return (await evaluate(model, links, inlineContext)).rmseDb
  }
  const [flat, hilly] = [await rmseDb(null), await rmseDb(terrain)]
  expect(hilly).toBeLessThan(flat - 0.5)
})
