import { expect, test } from 'vitest'
import { inlineContext } from '../common/context'
import { generateCity } from './city'
import { idleSettingsOf, TOWN_SETTINGS } from './idle-settings'
import { scenarioSchema } from './scenario'
import { SCENARIO_SETTINGS } from './scenario-settings'
import { simulate } from './simulate'

const TINY = { relays: 6, ues: 6, testRelays: 2, testUes: 2, arrayColumns: 2, arrayRows: 1, paths: 2 }
const BUSY = { layout: 'rotated', transmitter: 'flight', ueDriftM: 3, bodyLossDb: 9, losCorrelationM: 10 }
const outcomeOf = async (scenario, city?) => {
  const { survey, testMeasured } = await simulate(scenario, inlineContext, city)
  // A mast with a yaw range logs a heading, which is still north.
  return [survey, testMeasured].map((each) => ({ ...each, yawDeg: each.yawDeg ?? new Float32Array(each.count) }))
}
const changed = (scenario, keys) => ({
  ...scenario,
  ...Object.fromEntries(
    keys.map((key) => [key, key === 'layout' ? 'rotated' : (SCENARIO_SETTINGS[key].default ?? 0) + 3]),
  ),
})

test.each([{}, { transmitter: 'mast' }, { transmitter: 'mast', walkSpeedMps: 1 }, BUSY])(
  'the settings that are called idle change nothing in %j',
  async (settings) => {
    const scenario = scenarioSchema.parse({ ...TINY, ...settings })
    const idle = idleSettingsOf(scenario).flatMap(({ keys }) => keys)
    expect(idle.length).toBeGreaterThan(1)
    expect(await outcomeOf(changed(scenario, idle))).toEqual(await outcomeOf(scenario))
  },
)

test('nor do the town’s, in a given city', async () => {
  const scenario = scenarioSchema.parse(TINY)
  const city = generateCity(scenario)
  expect(await outcomeOf(changed(scenario, TOWN_SETTINGS), city)).toEqual(await outcomeOf(scenario, city))
})
