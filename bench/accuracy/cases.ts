import { existsSync } from 'node:fs'
import { basename, join } from 'node:path'
import { inlineContext } from '../../src/core/common/context'
import type { Building } from '../../src/core/world/types'
import { readCity } from '../../src/core/simulate/real-city'
import { PRESETS, type Scenario } from '../../src/core/simulate/scenario'
import { simulate } from '../../src/core/simulate/simulate'
import { importOptionsSchema } from '../../src/core/survey/options'
import type { Survey } from '../../src/core/survey/types'
import { readText } from '../../src/main/files/read'
import { readHeldOut, readSurvey } from '../../src/main/import/read-survey'

/** One survey and the links it is tested on. */
export interface Trial {
  survey: Survey
  /** What RMSE is taken against: the mean gain if simulated, and otherwise measurements. */
  test: Survey
  /** What intervals must cover. Null where only the mean gain is known. */
  measured: Survey | null
  buildings: Building[] | null
}

export interface Case {
  name: string
  label: string
  /** The most RMSE allowed, or the most above another case's. Null for a row that is only reported. */
  bar: { mostDb: number; above?: string } | null
  trials(): AsyncGenerator<Trial>
}

/** `auto` was designed on cities with seeds under 100. */
const SEEDS = [1001, 1002, 1003]
const SPARSE = { relays: 20, ues: 1000 }

function simulated(name: string, label: string, bar: Case['bar'], settings: Partial<Scenario>, known = false): Case {
  async function* trials(): AsyncGenerator<Trial> {
    for (const seed of SEEDS) {
      const { survey, test, testMeasured, city } = await simulate(
        { ...PRESETS.rotated.scenario, ...settings, seed },
        inlineContext,
      )
      yield { survey, test, measured: testMeasured, buildings: known ? city : null }
    }
  }
  return { name, label, bar, trials }
}

function filed(name: string, label: string, mostDb: number, prefix: string, txPowerDbm: number | null): Case[] {
  const [train, heldOut] = ['train', 'test'].map((part) => `${prefix}${part}.csv.gz`)
  async function* trials(): AsyncGenerator<Trial> {
    const files = (path: string): { path: string; name: string }[] => [{ path, name: basename(path) }]
    const { survey } = await readSurvey(files(train), importOptionsSchema.parse({ txPowerDbm }), inlineContext)
    const { survey: test } = await readHeldOut(files(heldOut), importOptionsSchema.parse({}), inlineContext, survey)
    yield { survey, test, measured: test.losTruth ? null : test, buildings: null }
  }
  return existsSync(train) ? [{ name, label, bar: { mostDb }, trials }] : []
}

function tokyo(path: string): Case[] {
  const withPrior = (name: string, label: string, known: boolean): Case => {
    async function* trials(): AsyncGenerator<Trial> {
      const scenario = { ...PRESETS.rotated.scenario, relays: 30, ues: 1500, relayHeightM: 60, seed: SEEDS[0] }
      const { city } = readCity({ text: await readText(path), fileName: basename(path), areaM: 400 }, scenario)
      const { survey, test, testMeasured } = await simulate(scenario, inlineContext, city)
      yield { survey, test, measured: testMeasured, buildings: known ? city.buildings : null }
    }
    return { name, label, bar: null, trials }
  }
  if (!existsSync(path)) return []
  return [
    withPrior('tokyo', '400 m of Tokyo, simulated, 30 × 1,500', false),
    withPrior('tokyo-known', 'the same, buildings known', true),
  ]
}

/** The simulated cases, and those whose files are in `dataDir`. */
export function listCases(dataDir: string | null): Case[] {
  const fromFiles = (dir: string): Case[] => [
    ...filed(
      'rotated-files',
      '`rotated`, 20 × 1,000, from another simulator',
      4.3,
      join(dir, 'simulated/rotated-'),
      30,
    ),
    ...filed('ottawa', 'Ottawa, ray-traced', 8.5, join(dir, 'ottawa/'), null),
    ...filed('powder', 'POWDER, measured', 5, join(dir, 'powder/'), null),
    ...tokyo(join(dir, 'tokyo-buildings/block-1km.geojson')),
  ]
  return [
    simulated('dense', '`rotated`, 49 × 4,096', { mostDb: 2.7 }, {}),
    simulated('sparse', '`rotated`, 20 × 1,000', { mostDb: 4.3 }, SPARSE),
    simulated('tiny', '`rotated`, 10 × 200', { mostDb: 7 }, { relays: 10, ues: 200 }),
    simulated(
      'top-4',
      '20 × 1,000, top 4 beams in whole dB',
      { mostDb: 0.5, above: 'sparse' },
      { ...SPARSE, reportedBeams: 4, powerStepDb: 1 },
    ),
    simulated(
      'sensitivity',
      '20 × 1,000, nothing heard under −80 dBm',
      { mostDb: 1, above: 'sparse' },
      { ...SPARSE, sensitivityDbm: -80 },
    ),
    simulated('gnss', '20 × 1,000, 2 m GNSS error', null, { ...SPARSE, gnssErrorM: 2 }),
    simulated('known', '20 × 1,000, buildings known', null, SPARSE, true),
    simulated('paper-city', 'the paper’s city, 49 × 4,096', null, PRESETS.paper.scenario),
    ...(dataDir ? fromFiles(dataDir) : []),
  ]
}
