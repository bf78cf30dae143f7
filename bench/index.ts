// npm run bench -- [accuracy] [beams] [curve] [floors] [planning] [speed] [import] [ground] [sites] [--data DIR] [--cases NAME,…] [--quick]
import { parseArgs } from 'node:util'
import { runAccuracy } from './accuracy'
import { runBeams } from './accuracy/beams'
import { runFloors } from './accuracy/floors'
import { runLearningCurve } from './accuracy/learning-curve'
import { runGround } from './ground'
import { runImport } from './import'
import { runPlanning } from './planning'
import { runSites } from './sites'
import { runSpeed } from './speed'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { data: { type: 'string' }, cases: { type: 'string' }, quick: { type: 'boolean' } },
})
const dataDir = values.data ?? null

/** Each prints its tables and says whether its bars held. */
const PARTS: Record<string, () => Promise<boolean>> = {
  accuracy: () => runAccuracy({ dataDir, only: values.cases?.split(',') ?? null }),
  beams: () => runBeams({ dataDir }),
  curve: () => runLearningCurve({ dataDir }),
  floors: () => runFloors(),
  planning: () => runPlanning(),
  speed: async () => (await runSpeed({ dataDir, quick: values.quick })).every((row) => row.holds !== false),
  import: () => runImport({ dataDir }),
  ground: () => runGround({ dataDir }),
  sites: () => runSites({ dataDir }),
}

async function main(names: string[]): Promise<number> {
  const unknown = names.find((name) => !(name in PARTS))
  if (unknown) {
    console.error(`There is no benchmark "${unknown}". Choose from ${Object.keys(PARTS).join(', ')}.`)
    return 2
  }
  const held: boolean[] = []
  for (const name of names) held.push(await PARTS[name]())
  return held.every(Boolean) ? 0 : 1
}

void main(positionals.length > 0 ? positionals : Object.keys(PARTS)).then((status) => (process.exitCode = status))
