import { setTimeout as sleep } from 'node:timers/promises'
import type { Model } from '../../src/core/model/model'
import { mapRequestSchema } from '../../src/core/plan/maps/types'
import { library } from '../tools'
import { beamscape, costText, median, secondsOf, type SpeedRow, timeText } from './measure'

const RELAYS = [30, 65, 100, 135, 170, 50].map((x, i) => ({ x, y: 40 + 25 * i, z: 40 }))
/** Four threads load their code on two cores, as they do while a planner picks a project. */
const THREAD_START_MS = 3000

/** Maps as the app makes them: through the built pool, whose threads have started but have never seen the model. */
export async function mapRows(model: Model, projectPath: string): Promise<SpeedRow[]> {
  const { mapJob, startPool } = library()
  const pool = startPool({ resident: true })
  await sleep(THREAD_START_MS)

  async function row(work: string, pixels: number, barSeconds: number, interactive: boolean): Promise<SpeedRow> {
    const bounds = { minX: 0, minY: 0, maxX: 200, maxY: 200 }
    const times: number[] = []
    for (const relay of RELAYS) {
      const request = mapRequestSchema.parse({ sites: [relay], bounds, resolutionM: 200 / pixels })
      times.push(await secondsOf(() => pool.run(mapJob, { model, request }, { interactive })))
    }
    const seconds = median(times.slice(1))
    const measured = `${timeText(seconds)} (first map of the model ${timeText(times[0])})`
    // A drag comes after the model's first map, which also builds its predictor; any other map may be that first one.
    const holds = Math.max(seconds, interactive ? 0 : times[0]) < barSeconds
    return { work, measured, against: '', bar: `under ${barSeconds} s`, holds }
  }

  try {
    const rows = [
      await row('A 200 × 200 pixel `auto` map', 200, 0.5, false),
      await row('A 50 × 50 pixel map, as during a drag', 50, 0.15, true),
    ]
    const flags = ['--tx', '100,100,40', '--resolution', '1', '-o', `${projectPath}.tif`]
    const measured = costText(beamscape('map', projectPath, ...flags))
    return [...rows, { work: 'The whole `map` command, 1 m pixels', measured, against: '', bar: '', holds: null }]
  } finally {
    await pool.close()
  }
}
