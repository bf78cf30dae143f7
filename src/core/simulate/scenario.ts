import { z } from 'zod'
import denseUrban from '../../../resources/scenarios/dense-urban.json'
import highRise from '../../../resources/scenarios/high-rise.json'
import paper from '../../../resources/scenarios/paper.json'
import rotated from '../../../resources/scenarios/rotated.json'
import sample from '../../../resources/scenarios/sample.json'
import suburban from '../../../resources/scenarios/suburban.json'
import urban from '../../../resources/scenarios/urban.json'
import { InputError } from '../common/errors'
import { countText } from '../common/text'
import { SCENARIO_SETTINGS } from './scenario-settings'
import type { Setting } from './settings'

export type ScenarioKey = keyof typeof SCENARIO_SETTINGS
export type Scenario = { [Key in ScenarioKey]: (typeof SCENARIO_SETTINGS)[Key]['default'] }

/** Links times beams: 2 GB of powers. */
const MAX_POWERS = 500_000_000
const MAX_LINKS = 10_000_000
const MAX_LOTS_ACROSS = 150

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
  const mast = scenario.transmitter === 'mast'
  if ((mast ? 1 : scenario.relays) * scenario.ues > mostLinks) refuse('ues', tooMany())
  if ((mast ? 1 : scenario.testRelays) * scenario.testUes > mostLinks) refuse('testUes', tooMany())
}

const shape = Object.fromEntries(Object.entries(SCENARIO_SETTINGS).map(([key, setting]) => [key, schemaOf(setting)]))

/** Settings left out take their Table I values. An issue's message follows the setting's name: "must be …". */
export const scenarioSchema = z
  .strictObject(shape as { [Key in ScenarioKey]: z.ZodDefault<z.ZodType<Scenario[Key], Scenario[Key]>> })
  .superRefine((scenario, report) => checkTogether(scenario, report))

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
  sample: preset('Sample', 'A small, georeferenced survey of a rotated city.', sample),
}

export type PresetName = keyof typeof PRESETS
