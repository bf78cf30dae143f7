import type { Scenario, ScenarioKey } from '../../../core/simulate/scenario'
import { SCENARIO_SETTINGS } from '../../../core/simulate/scenario-settings'

export interface FieldGroup {
  title: string
  usual: ScenarioKey[]
  expert: ScenarioKey[]
}

const ROTATED_ONLY: ScenarioKey[] = ['shiftM', 'minSideM', 'maxSideM']
const UAV_ONLY: ScenarioKey[] = ['relays', 'testRelays', 'relayHeightSpanM', 'yawRangeDeg']
const MAST_ONLY: ScenarioKey[] = ['mastXM', 'mastYM']

/** The settings by group, less those that a scenario's other choices make idle. One with a problem always shows. */
export function fieldGroups({ layout, transmitter }: Scenario, troubled: ScenarioKey[]): FieldGroup[] {
  const idle = [...(layout === 'rotated' ? [] : ROTATED_ONLY), ...(transmitter === 'mast' ? UAV_ONLY : MAST_ONLY)]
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
