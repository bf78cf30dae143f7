import { isTimed } from '../../../core/simulate/campaign'
import type { Scenario, ScenarioKey } from '../../../core/simulate/scenario'
import { SCENARIO_SETTINGS } from '../../../core/simulate/scenario-settings'
import type { KnownGround } from '../../../core/world/types'

export interface FieldGroup {
  title: string
  usual: ScenarioKey[]
  expert: ScenarioKey[]
}

/** The settings that a scenario's other choices leave with no effect. */
function idleKeys(scenario: Scenario, ground: KnownGround | null): ScenarioKey[] {
  const { layout, transmitter, walkSpeedMps, ueDriftM, bodyLossDb } = scenario
  const mast = transmitter === 'mast'
  const usedWhen: [boolean, ...ScenarioKey[]][] = [
    [!ground, 'originLatDeg', 'originLonDeg'],
    [!ground?.buildings, 'layout', 'buildingWidthM', 'streetWidthM', 'heightModeM', 'minHeightM', 'maxHeightM'],
    [layout === 'rotated' && !ground?.buildings, 'shiftM', 'minSideM', 'maxSideM'],
    [mast, 'mastXM', 'mastYM'],
    [!mast, 'testRelays', 'relayHeightSpanM'],
    [!mast || walkSpeedMps > 0, 'relays'],
    [transmitter === 'uav', 'yawRangeDeg'],
    [transmitter === 'flight', 'flightSpeedMps', 'passSpacingM', 'leanDeg', 'clockOffsetS'],
    [isTimed(scenario), 'sampleIntervalS'],
    [ueDriftM > 0, 'ueDriftTimeS'],
    [bodyLossDb > 0, 'bodyLossPercent', 'bodyLossTimeS'],
  ]
  return usedWhen.flatMap(([used, ...keys]) => (used ? [] : keys))
}

/** The settings by group, less the idle ones. One with a problem always shows. */
export function fieldGroups(scenario: Scenario, troubled: ScenarioKey[], ground: KnownGround | null): FieldGroup[] {
  const idle = idleKeys(scenario, ground)
  const keys = (Object.keys(SCENARIO_SETTINGS) as ScenarioKey[]).filter(
    (key) => !idle.includes(key) || troubled.includes(key),
  )
  return [...new Set(keys.map((key) => SCENARIO_SETTINGS[key].group))].map((title) => {
    const own = keys.filter((key) => SCENARIO_SETTINGS[key].group === title)
    return {
      title,
      usual: own.filter((key) => !SCENARIO_SETTINGS[key].expert),
      expert: own.filter((key) => SCENARIO_SETTINGS[key].expert),
    }
  })
}
