import { type Command, Option } from 'commander'
import { existsSync } from 'node:fs'
import { messageOf } from '../../core/common/errors'
import { idleSettingsOf, TOWN_SETTINGS } from '../../core/simulate/idle-settings'
import {
  parseScenario,
  type PresetName,
  PRESETS,
  readScenario,
  type Scenario,
  type ScenarioKey,
} from '../../core/simulate/scenario'
import { SCENARIO_SETTINGS } from '../../core/simulate/scenario-settings'
import type { Setting } from '../../core/simulate/settings'
import { readText } from '../files/read'
import { UsageError } from './command'
import { flagOf, unusedFlags } from './unused-flags'
import { integerFrom, numberFrom } from './values'

/** `--scenario`, and each setting under its name without the unit. */
export type ScenarioFlags = { scenario: string } & Record<string, unknown>

const KEYS = Object.keys(SCENARIO_SETTINGS) as ScenarioKey[]
const PRESET_NAMES = Object.keys(PRESETS).join(', ')
const NONE = 'none'

/** Flags carry no unit in their names: `txPowerDbm` is `--tx-power`, which commander stores as `txPower`. */
const attributeOf = (key: ScenarioKey): string => key.replace(/(M|Db|Dbm|Deg|Ghz|Mps|S)$/, '')

function optionOf(key: ScenarioKey): Option {
  const setting: Setting = SCENARIO_SETTINGS[key]
  const flag = flagOf(attributeOf(key))
  const help = setting.help.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase()).replace(/\.$/, '')
  if (setting.kind === 'choice')
    return new Option(`${flag} <name>`, help).choices(setting.options.map(({ value }) => value))
  const parse = (setting.integer ? integerFrom : numberFrom)(setting.min, setting.max)
  const unit = setting.unit.replace('°', 'deg').replace('%', 'percent').toLowerCase() || 'n'
  return new Option(`${flag} <${unit}>`, help).argParser((text) =>
    setting.whenEmpty && text === NONE ? NONE : parse(text),
  )
}

/** Declares `--scenario`, and a flag that overrides each of its settings but those in `except`. */
export function declareScenarioFlags(command: Command, except: ScenarioKey[] = []): void {
  command.option('--scenario <file|preset>', `a JSON file of settings, or one of ${PRESET_NAMES}`, 'paper')
  for (const key of KEYS.filter((key) => !except.includes(key))) {
    command.addOption(optionOf(key).helpGroup(`${SCENARIO_SETTINGS[key].group} (default: as in the scenario):`))
  }
}

/** The file that `--scenario` names, or null for a preset. */
export const scenarioFile = ({ scenario }: ScenarioFlags): string | null =>
  Object.hasOwn(PRESETS, scenario) ? null : scenario

async function openScenario(path: string): Promise<Scenario> {
  if (!/[./\\]/.test(path) && !existsSync(path))
    throw new UsageError(`There is no preset or file "${path}". The presets are ${PRESET_NAMES}.`)
  return readScenario(await readText(path), path)
}

/** The preset or file, then `shorthand`, then each setting's own flag. */
export async function scenarioOf(flags: ScenarioFlags, shorthand: Partial<Scenario> = {}): Promise<Scenario> {
  const path = scenarioFile(flags)
  const base = path === null ? PRESETS[flags.scenario as PresetName].scenario : await openScenario(path)
  const given = KEYS.flatMap((key) => {
    const value = flags[attributeOf(key)]
    return value === undefined ? [] : [[key, value === NONE ? null : value]]
  })
  try {
    return parseScenario({ ...base, ...shorthand, ...Object.fromEntries(given) }, 'With these flags')
  } catch (error) {
    throw new UsageError(messageOf(error))
  }
}

/** For the flags that have no effect on this scenario. */
export function scenarioFlagWarnings(flags: ScenarioFlags, scenario: Scenario): string[] {
  const town = flags.buildings ? [{ keys: TOWN_SETTINGS, reason: '--buildings takes the place of the town' }] : []
  return [...town, ...idleSettingsOf(scenario)].flatMap(({ keys, reason }) =>
    unusedFlags(flags, keys.map(attributeOf), reason),
  )
}
