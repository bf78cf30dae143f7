import { existsSync, mkdtempSync, rmSync, statSync } from 'node:fs'
import { availableParallelism, cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { printRow } from '../tools'
import { autoRow, emRow, paperRow } from './fits'
import { groundScalingRows } from './ground-scaling'
import { mapRows } from './maps'
import { beamscape, type SpeedRow } from './measure'
import { realDataRows } from './real-data'
import { scalingRow } from './scaling'

export interface SpeedOptions {
  /** The real surveys are read from here. If it holds `tokyo-buildings/block-1km.geojson`, that is the 1 km² city; otherwise one is generated. */
  dataDir?: string | null
  /** Leaves out the large inputs, which take most of the time and 2 GB of disk. */
  quick?: boolean
}

function cityOf(dataDir: SpeedOptions['dataDir']): [name: string, flags: string[]] {
  const tokyo = dataDir && join(dataDir, 'tokyo-buildings/block-1km.geojson')
  if (tokyo && existsSync(tokyo)) return ['1 km² of Tokyo', ['--buildings', tokyo]]
  return ['a generated city of 1 km²', ['--scenario', 'rotated', '--area', '1000']]
}

/** Times the built program beside its peers, and prints a Markdown table row by row. Run it on a quiet machine. */
export async function runSpeed({ dataDir, quick }: SpeedOptions): Promise<SpeedRow[]> {
  const folder = mkdtempSync(join(tmpdir(), 'beamscape-speed-'))
  const rows: SpeedRow[] = []
  const report = (row: SpeedRow): void => {
    rows.push(row)
    printRow([row.work, row.measured, row.against, row.bar, row.holds === null ? '' : row.holds ? 'yes' : '**no**'])
  }

  try {
    const csv = join(folder, 'table-1.csv')
    const { links } = beamscape<{ links: number }>('simulate', '--scenario', 'paper', '-o', csv).output
    const machine = `${availableParallelism()} cores of ${cpus()[0].model.trim()}, Node ${process.versions.node}`
    const size = `${links.toLocaleString('en')} links of 64 beams, a ${Math.round(statSync(csv).size / 1e6)} MB CSV`
    console.log(`\nSpeed on ${size}; ${machine}\n`)
    printRow(['Work', 'Beamscape', 'Against', 'Bar', 'Holds'])
    printRow(Array<string>(5).fill('---'))

    report(paperRow(csv))
    const { row, fit: auto } = await autoRow(csv)
    report(row)
    report(await emRow(auto.survey, folder))
    for (const row of await mapRows(auto.model, auto.projectPath)) report(row)
    for (const row of dataDir ? realDataRows(dataDir, folder) : []) report(row)
    if (!quick) {
      for (const row of groundScalingRows(folder)) report(row)
      report(await scalingRow('`auto`, ten times the links', ['--relays', '98', '--ues', '20480'], auto, folder))
      const [city, flags] = cityOf(dataDir)
      report(await scalingRow(`\`auto\`, ${city}`, flags, auto, folder))
    }
    return rows
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
