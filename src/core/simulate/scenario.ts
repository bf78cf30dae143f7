import { z } from 'zod'
import denseUrban from '../../../resources/scenarios/dense-urban.json'
import flight from '../../../resources/scenarios/flight.json'
import highRise from '../../../resources/scenarios/high-rise.json'
import paper from '../../../resources/scenarios/paper.json'
import reflections from '../../../resources/scenarios/reflections.json'
import rotated from '../../../resources/scenarios/rotated.json'
import roughFlight from '../../../resources/scenarios/rough-flight.json'
import sample from '../../../resources/scenarios/sample.json'
import suburban from '../../../resources/scenarios/suburban.json'
import urban from '../../../resources/scenarios/urban.json'
import { InputError, messageOf } from '../common/errors'
import { countText } from '../common/text'
import { SCENARIO_SETTINGS } from './scenario-settings'
import type { Setting } from './settings'

export type ScenarioKey = keyof typeof SCENARIO_SETTINGS
export type Scenario = { [Key in ScenarioKey]: (typeof SCENARIO_SETTINGS)[Key]['default'] }

/** Links times beams: 2 GB of powers. */
const MAX_POWERS = 500_000_000
const MAX_LINKS = 10_000_000
const MAX_LOTS_ACROSS = 150
const MAX_MOVING_S = 24 * 3600

/** How many times every UE is measured. A mast has no reason to measure standing UEs twice. */
export const sampleCountOf = ({ transmitter, walkSpeedMps, relays }: Scenario): number =>
  transmitter === 'mast' && walkSpeedMps === 0 ? 1 : relays

const FAULT_KEYS = (Object.keys(SCENARIO_SETTINGS) as ScenarioKey[]).filter(
  (key) => SCENARIO_SETTINGS[key].group === 'Faults',
)
/** These shape a fault, and do nothing without it. */
const FAULT_DETAILS: ScenarioKey[] = ['ueDriftTimeS', 'bodyLossPercent', 'bodyLossTimeS']

/** The faults that a scenario turns on. */
export const faultsOf = (scenario: Scenario): ScenarioKey[] =>
  FAULT_KEYS.filter((key) => !FAULT_DETAILS.includes(key) && scenario[key] !== SCENARIO_SETTINGS[key].default)

/** The very same city, movements and channel, with no fault. */
export const withoutFaults = (scenario: Scenario): Scenario => ({
  ...scenario,
  ...Object.fromEntries(FAULT_KEYS.map((key) => [key, SCENARIO_SETTINGS[key].default])),
})

function schemaOf(setting: Setting): z.ZodType {
  if (setting.kind === 'choice') {
    const values = setting.options.map((option) => option.value)
    return z.enum(values, `must be one of ${values.join(', ')}`).default(setting.default)
  }
  const { min, max, unit, integer } = setting
  const error = `must be a ${integer ? 'whole ' : ''}number from ${min} to ${max} ${unit}`.trim()
  const schema = (integer ? z.int(error) : z.number(error)).min(min, error).max(max, error)
  return setting.whenEmpty === null ? schema.default(setting.default ?? min) : schema.nullable().default(null)
}

function checkTogether(scenario: Scenario, report: z.RefinementCtx): void {
  const refuse = (key: ScenarioKey, message: string): void => report.addIssue({ code: 'custom', path: [key], message })
  if (scenario.maxHeightM < scenario.minHeightM) refuse('maxHeightM', 'must not be below the lowest building')
  if (scenario.maxSideM < scenario.minSideM) refuse('maxSideM', 'must not be below the shortest side')
  if ((scenario.originLatDeg === null) !== (scenario.originLonDeg === null)) {
    refuse(scenario.originLatDeg === null ? 'originLatDeg' : 'originLonDeg', 'is needed to complete the origin')
  }
  if (scenario.areaM / (scenario.buildingWidthM + scenario.streetWidthM) >= MAX_LOTS_ACROSS + 1) {
    refuse('areaM', `must not hold more than ${MAX_LOTS_ACROSS} lots across`)
  }
  const mostLinks = Math.min(MAX_LINKS, Math.floor(MAX_POWERS / (scenario.arrayColumns * scenario.arrayRows)))
  const tooMany = (): string => `gives more than ${countText(mostLinks)} links, the limit for this array`
  const [mast, flown] = [scenario.transmitter === 'mast', scenario.transmitter === 'flight']
  if (sampleCountOf(scenario) * scenario.ues > mostLinks) refuse('ues', tooMany())
  if ((mast ? 1 : scenario.testRelays) * scenario.testUes > mostLinks) refuse('testUes', tooMany())
  if ((flown || scenario.walkSpeedMps > 0) && scenario.relays * scenario.sampleIntervalS > MAX_MOVING_S)
    refuse('relays', 'must not take more than 24 hours at this sample interval')
  for (const key of ['leanDeg', 'clockOffsetS'] as const)
    if (!flown && scenario[key] !== 0) refuse(key, 'must be 0 unless the transmitter is on a flight')
  if (flown && scenario.yawRangeDeg > 0)
    refuse('yawRangeDeg', 'must be 0 on a flight, where the nose follows the route')
  if (scenario.arrayColumns * scenario.arrayRows === 1) {
    if (scenario.phaseErrorDeg > 0) refuse('phaseErrorDeg', 'needs an array of more than one element')
    if (scenario.beamOrder === 'shuffled') refuse('beamOrder', 'can’t be shuffled with only one beam')
  }
}

const shape = Object.fromEntries(Object.entries(SCENARIO_SETTINGS).map(([key, setting]) => [key, schemaOf(setting)]))

/** Settings left out take their Table I values. An issue's message follows the setting's name: "must be …". */
export const scenarioSchema = z
  .strictObject(shape as { [Key in ScenarioKey]: z.ZodDefault<z.ZodType<Scenario[Key], Scenario[Key]>> })
  .superRefine((scenario, report) => checkTogether(scenario, report))

/** A script may pass a scenario that an earlier release saved, which lacks the later settings. */
export const withDefaults = (scenario: Scenario): Scenario => ({ ...scenarioSchema.parse({}), ...scenario })

/** Checks settings from a file or from flags. `source` names them in the message. */
export function parseScenario(settings: unknown, source: string): Scenario {
  const result = scenarioSchema.safeParse(settings)
  if (result.success) return result.data
  const [issue] = result.error.issues
  if (issue.code === 'unrecognized_keys') throw new InputError(`${source}: there is no setting "${issue.keys[0]}".`)
  if (issue.path.length === 0) throw new InputError(`${source}: a scenario is a JSON object of settings.`)
  throw new InputError(`${source}: ${String(issue.path[0])} ${issue.message}.`)
}

export interface Preset {
  label: string
  description: string
  scenario: Scenario
}

const preset = (label: string, description: string, settings: object): Preset => ({
  label,
  description,
  scenario: parseScenario(settings, label),
})

export const PRESETS = {
  paper: preset('Paper', 'Table I of the paper: 16 square buildings, 49 relay positions and 4,096 UEs.', paper),
  rotated: preset('Rotated', 'The paper’s lots, with each building shifted, resized and turned.', rotated),
  suburban: preset('Suburban', 'Small, low buildings on wide streets.', suburban),
  urban: preset('Urban', 'Mid-rise blocks.', urban),
  'dense-urban': preset('Dense urban', 'Large blocks on narrow streets.', denseUrban),
  'high-rise': preset('High-rise', 'Towers on narrow streets, some taller than the UAV flies.', highRise),
  flight: preset('Flight', 'A clean 20-minute flight over 12 walking UEs in a rotated city.', flight),
  'rough-flight': preset(
    'Rough flight',
    'The flight with GNSS drift, compass and clock error, lean, body loss and phase errors.',
    roughFlight,
  ),
  reflections: preset(
    'Reflections',
    'A rotated city whose walls reflect, so that blocked links arrive from the side.',
    reflections,
  ),
  sample: preset('Sample', 'A small, georeferenced survey of a rotated city.', sample),
}

export type PresetName = keyof typeof PRESETS

/** The text of a scenario file. */
export function readScenario(text: string, fileName: string): Scenario {
  try {
    return parseScenario(JSON.parse(text), fileName)
  } catch (error) {
    throw error instanceof SyntaxError ? new InputError(`${fileName} is not JSON: ${messageOf(error)}.`) : error
  }
}
