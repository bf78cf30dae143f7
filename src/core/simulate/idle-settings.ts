import { isTimed } from './campaign'
import { sampleCountOf, type Scenario, type ScenarioKey } from './scenario'

export interface IdleSettings {
  keys: ScenarioKey[]
  reason: string
}

/** The town's shape and place. Its commonest height still stands in where no footprint has one. */
export const TOWN_SETTINGS: ScenarioKey[] = [
  ...(['layout', 'buildingWidthM', 'streetWidthM', 'minHeightM', 'maxHeightM'] as const),
  ...(['shiftM', 'minSideM', 'maxSideM', 'originLatDeg', 'originLonDeg'] as const),
]

/** The settings that a scenario's other settings leave with no effect. */
export function idleSettingsOf(scenario: Scenario): IdleSettings[] {
  const { layout, transmitter, ueDriftM, bodyLossDb, losCorrelationM, nlosCorrelationM } = scenario
  const rules: [isIdle: boolean, keys: ScenarioKey[], reason: string][] = [
    [layout !== 'rotated', ['shiftM', 'minSideM', 'maxSideM'], 'the layout is not rotated'],
    [transmitter !== 'mast', ['mastXM', 'mastYM'], 'the transmitter is not a mast'],
    [transmitter === 'mast', ['relayHeightSpanM', 'yawRangeDeg', 'testRelays'], 'a mast stands still'],
    [sampleCountOf(scenario) < scenario.relays, ['relays'], 'a mast measures standing UEs once'],
    [transmitter !== 'flight', ['flightSpeedMps', 'passSpacingM'], 'the transmitter is not on a flight'],
    [!isTimed(scenario), ['sampleIntervalS'], 'the survey has no times'],
    [(losCorrelationM ?? nlosCorrelationM) === null, ['relayCorrelationM'], 'no shadowing is correlated'],
    [ueDriftM === 0, ['ueDriftTimeS'], 'there is no drift'],
    [bodyLossDb === 0, ['bodyLossPercent', 'bodyLossTimeS'], 'there is no body loss'],
  ]
  return rules.flatMap(([isIdle, keys, reason]) => (isIdle ? { keys, reason } : []))
}
