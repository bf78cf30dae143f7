import { existsSync } from 'node:fs'
import { basename, join } from 'node:path'
import { inlineContext } from '../../src/core/common/context'
import type { Building, Terrain } from '../../src/core/world/types'
import { parseGeoJsonPolygons } from '../../src/core/world/buildings-geojson'
import { cityOfFootprints } from '../../src/core/simulate/real-city'
import { PRESETS, type Scenario } from '../../src/core/simulate/scenario'
import { simulate } from '../../src/core/simulate/simulate'
import type { Survey } from '../../src/core/survey/types'
import { readText } from '../../src/main/files/read'
import { type Flags, once, readGround, readTest, readTraining } from './files'

/** One survey and the links it is tested on. */
export interface Trial {
  survey: Survey
  /** What RMSE is taken against: the mean gain if simulated, and otherwise measurements. */
  test: Survey
  /** What intervals must cover. Null where only the mean gain is known. */
  measured: Survey | null
  buildings: Building[] | null
  terrain?: Terrain | null
}

export interface Case {
  name: string
  label: string
  /** The most RMSE allowed, or the most above another case's. Null for a row that is only reported. */
  bar: { mostDb: number; above?: string } | null
  trials(): AsyncGenerator<Trial>
}

/** `auto` was designed on cities with seeds under 100. */
export const SEEDS = [1001, 1002, 1003]
export const SPARSE = { relays: 20, ues: 1000 }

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

interface Filed {
  /** Without `.csv.gz`, as are the tests' files. */
  train: string
  flags?: Flags
  buildings?: string
  terrain?: string
  withoutNames?: boolean
  tests: (Omit<Case, 'trials'> & { file: string })[]
}

/** One survey's cases, which share its fit. */
function filed({ train, flags = {}, withoutNames, tests, ...paths }: Filed): Case[] {
  const named = (survey: Survey): Survey => (withoutNames ? { ...survey, txIds: null } : survey)
  const load = once(async () => {
    const survey = named(await readTraining(`${train}.csv.gz`, flags))
    return { survey, ...(await readGround(survey, paths)) }
  })
  return tests
    .filter(() => existsSync(`${train}.csv.gz`))
    .map(({ file, ...row }) => ({
      ...row,
      async *trials() {
        const given = await load()
        const test = named(await readTest(`${file}.csv.gz`, flags, given.survey))
        yield { ...given, test, measured: test.losTruth ? null : test }
      },
    }))
}

export const tokyoRooftops = (dir: string): Omit<Filed, 'tests'> & { flags: Flags } => ({
  train: join(dir, 'tokyo-7ghz/train'),
  flags: { crs: 'EPSG:32654', frequencyGhz: 7 },
  buildings: join(dir, 'tokyo-7ghz/buildings.geojson'),
})

function fromFiles(dir: string): Case[] {
  const one = (name: string, label: string, mostDb: number, prefix: string, rest: Partial<Filed> = {}): Case[] =>
    filed({
      train: join(dir, `${prefix}train`),
      tests: [{ name, label, bar: { mostDb }, file: join(dir, `${prefix}test`) }],
      ...rest,
    })
  const at30Dbm = { txPowerDbm: 30 }
  const rooftops = (withoutNames: boolean): Case[] =>
    filed({
      ...tokyoRooftops(dir),
      withoutNames,
      tests: [
        { name: 'rooftops', label: 'Tokyo at 7 GHz, with buildings', mostDb: 8.2, file: 'test' },
        { name: 'new-rooftops', label: 'the same, from new rooftops', mostDb: 11.2, file: 'new-sites' },
      ].map(({ name, label, mostDb, file }) => ({
        file: join(dir, 'tokyo-7ghz', file),
        ...(withoutNames
          ? { name: `${name}-unnamed`, label: `${label}, no \`tx_id\``, bar: { mostDb: 0.2, above: name } }
          : { name, label, bar: { mostDb } }),
      })),
    })
  return [
    ...one('rotated-files', '`rotated`, 20 × 1,000, from another simulator', 4.3, 'simulated/rotated-', {
      flags: at30Dbm,
    }),
    ...one('flight', 'A flight over walking UEs, with no faults', 2.1, 'flight/', {
      flags: at30Dbm,
      train: join(dir, 'flight/clean'),
    }),
    ...one('rough-flight', 'the same, with every fault', 4, 'flight/', {
      flags: at30Dbm,
      train: join(dir, 'flight/rough'),
    }),
    ...one('hills', 'A town on a hillside, with terrain', 2.6, 'hills/', {
      flags: { ...at30Dbm, crs: 'EPSG:32632' },
      terrain: join(dir, 'hills/terrain.tif'),
    }),
    ...tokyo(join(dir, 'tokyo-buildings/block-1km.geojson')),
    ...one('ottawa', 'Ottawa, ray-traced', 8.5, 'ottawa/'),
    ...rooftops(false),
    ...rooftops(true),
    ...one('powder', 'POWDER, measured', 5, 'powder/'),
    ...one('duke', 'Duke, measured, with buildings', 8.2, 'duke/', { buildings: join(dir, 'duke/buildings.geojson') }),
    ...one('salt-lake', 'Salt Lake, measured, with terrain', 4.8, 'salt-lake/', {
      terrain: join(dir, 'salt-lake/terrain.tif'),
    }),
  ]
}

function tokyo(path: string): Case[] {
  const withPrior = (name: string, label: string, known: boolean): Case => {
    async function* trials(): AsyncGenerator<Trial> {
      const scenario = { ...PRESETS.rotated.scenario, relays: 30, ues: 1500, relayHeightM: 60, seed: SEEDS[0] }
      const file = { ...parseGeoJsonPolygons(await readText(path), basename(path)), name: basename(path) }
      const { city } = cityOfFootprints({ file, areaM: 400 }, scenario)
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
    simulated('reflections', '20 × 1,000, with wall reflections', null, { ...PRESETS.reflections.scenario, ...SPARSE }),
    simulated('known', '20 × 1,000, buildings known', null, SPARSE, true),
    simulated('paper-city', 'the paper’s city, 49 × 4,096', null, PRESETS.paper.scenario),
    ...(dataDir ? fromFiles(dataDir) : []),
  ]
}
