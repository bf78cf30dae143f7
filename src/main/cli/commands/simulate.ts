import { Readable } from 'node:stream'
import { createGzip } from 'node:zlib'
import { mean } from '../../../core/common/math'
import { buildingsToGeoJson } from '../../../core/world/buildings'
import { surveyCsv } from '../../../core/simulate/survey-csv'
import type { Survey } from '../../../core/survey/types'
import { writeAtomic } from '../../files/atomic-write'
import { checkOutputs } from '../../files/check-outputs'
import { simulateJob } from '../../jobs/simulate'
import type { CliCommand } from '../command'
import { formatCount, formatPercent } from '../format'
import { declareGroundFlags, type GroundFlags, groundPathsOf } from '../ground-flags'
import {
  declareScenarioFlags,
  scenarioFile,
  type ScenarioFlags,
  scenarioFlagWarnings,
  scenarioOf,
} from '../scenario-flags'
import { cityOf } from '../simulated-city'
import { numberFrom } from '../values'

interface Flags extends ScenarioFlags, GroundFlags {
  output: string
  test?: string
  testMeasured?: string
  saveCity?: string
  saveScenario?: string
  sigma?: number
  area?: number
}

const writeCsv = (path: string, pieces: Iterable<Uint8Array>): Promise<void> =>
  writeAtomic(path, /\.gz$/i.test(path) ? Readable.from(pieces).pipe(createGzip({ level: 3 })) : pieces)

/** The import flags for what a CSV file can't say of its radio. */
function importFlagsOf({ radio: { txPowerDbm, antenna, sensitivityDbm } }: Survey): string[] {
  const flags = ['--tx-power', String(txPowerDbm)]
  if (antenna?.kind === 'array') {
    const { columns, rows, mounting, element } = antenna
    flags.push('--array', `${columns}x${rows}`)
    if (mounting.kind === 'tilted')
      flags.push('--azimuth', String(mounting.azimuthDeg), '--downtilt', String(mounting.downtiltDeg))
    if (element !== 'isotropic') flags.push('--element', element)
  }
  return sensitivityDbm === null ? flags : [...flags, '--sensitivity', String(sensitivityDbm)]
}

export const command: CliCommand<[], Flags> = {
  declare(simulate) {
    simulate
      .description('simulate a survey of a generated city, or of real buildings and terrain')
      .requiredOption('-o, --output <file>', 'the survey to write, as .csv or .csv.gz')
      .option('--test <file>', 'also write links at new positions, with their mean gain and LOS truth')
      .option('--test-measured <file>', 'also write those links as the survey would have measured them')
      .option('--sigma <db>', 'the shadowing of both LOS and NLOS', numberFrom(0, 30))
      .option('--save-city <file>', 'also write the buildings as GeoJSON')
      .option('--save-scenario <file>', 'also write every setting as JSON, for --scenario')
    declareGroundFlags(simulate)
    declareScenarioFlags(simulate)
  },

  async run(_, flags, cli) {
    const { output, test, testMeasured, saveCity, saveScenario, sigma } = flags
    const scenario = await scenarioOf(flags, sigma === undefined ? {} : { losSigmaDb: sigma, nlosSigmaDb: sigma })
    await checkOutputs(
      [output, test, testMeasured, saveCity, saveScenario],
      [scenarioFile(flags), ...groundPathsOf(flags)],
    )
    const real = await cityOf(flags, scenario, cli)

    const simulation = await cli.run(simulateJob, { scenario, city: real.city })
    const { survey, city } = simulation
    await writeCsv(output, surveyCsv(survey, 'power'))
    if (test) await writeCsv(test, surveyCsv(simulation.test, 'gain'))
    if (testMeasured) await writeCsv(testMeasured, surveyCsv(simulation.testMeasured, 'power'))
    if (saveCity) await writeAtomic(saveCity, buildingsToGeoJson(city, survey.frame))
    if (saveScenario) await writeAtomic(saveScenario, `${JSON.stringify(scenario, null, 2)}\n`)

    const losFraction = mean(survey.losTruth ?? [])
    const importFlags = [...importFlagsOf(survey), ...(flags.terrain ?? []).flatMap((path) => ['--terrain', path])]
    const testLinks = test || testMeasured ? simulation.test.count : 0
    return {
      json: { output, links: survey.count, testLinks, buildings: city.length, losFraction, importFlags, scenario },
      text: [
        `Wrote ${formatCount(survey.count)} links among ${formatCount(city.length)} buildings to ${output}; ${formatPercent(losFraction)} are LOS.`,
        ...[test, testMeasured].flatMap((path) =>
          path ? `Wrote ${formatCount(testLinks)} test links to ${path}.` : [],
        ),
        `Next: beamscape fit ${output} ${importFlags.join(' ')} -o site.beamscape`,
      ].join('\n'),
      warnings: [...scenarioFlagWarnings(flags, scenario), ...real.warnings],
    }
  },
}
