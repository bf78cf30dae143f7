import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { findPython } from '../tools'
import { beamscape, costText, HERE, measure, type Measured, type SpeedRow, takeTurns, timeText } from './measure'

const RUNS = 3
/** Two UEs and a base in Ottawa's streets. */
const OTTAWA = { uav: '280,280,60', base: '120,40,10', ues: 'x,y,z\n400,450,2\n200,520,2\n' }
/** With these flags, a map is 200 × 200 pixels. */
const SQUARE = ['--bounds', '80,80,480,480', '--resolution', '2']

/** Whole commands on surveys that switch the costly stages on, each in turn with local kriging in NumPy. */
export function* realDataRows(dataDir: string, folder: string): Generator<SpeedRow> {
  const train = (name: string): string => join(dataDir, name, 'train.csv.gz')
  if (!existsSync(train('ottawa'))) return
  const python = findPython('sklearn, pandas')

  function reference(program: string): Measured<unknown> {
    const measured = measure<{ seconds: number }>(program, [join(HERE, 'kriging.py'), train('ottawa')])
    return { ...measured, seconds: measured.output.seconds }
  }

  function row(
    work: string,
    run: () => Measured<unknown>,
    most: { times: number; gb?: number },
    runs = RUNS,
  ): SpeedRow {
    const { ours, peer } = takeTurns(runs, run, python ? () => reference(python) : null)
    return {
      work,
      measured: costText(ours),
      against: peer
        ? `${(ours.seconds / peer.seconds).toFixed(2)} × local kriging (${timeText(peer.seconds)})`
        : 'not run: no Python with pandas and scikit-learn',
      bar: `at most ${most.times} ×${most.gb ? `, under ${most.gb} GB` : ''}`,
      holds: peer && ours.seconds <= most.times * peer.seconds && ours.peakBytes < (most.gb ?? Infinity) * 1e9,
    }
  }

  const [project, image, ues] = ['real.beamscape', 'real.tif', 'ues.csv'].map((name) => join(folder, name))
  beamscape('fit', train('ottawa'), '-o', project)
  writeFileSync(ues, OTTAWA.ues)
  const map = (...flags: string[]): Measured<unknown> => beamscape('map', project, ...flags, '-o', image)
  yield row('A 200 × 200 map of Ottawa', () => map('--tx', OTTAWA.uav, ...SQUARE), { times: 0.5 })
  const place = (): Measured<unknown> => beamscape('place', project, '--base', OTTAWA.base, '--ues', ues)
  yield row('`place` on Ottawa, two UEs', place, { times: 1.5 })

  if (existsSync(train('powder'))) {
    beamscape('fit', train('powder'), '-o', project)
    yield row('POWDER, `--site all`', () => map('--site', 'all'), { times: 2 })
  }
  if (existsSync(train('tokyo-7ghz'))) {
    const flags = [
      '--crs',
      'EPSG:32654',
      '--frequency',
      '7',
      '--buildings',
      join(dataDir, 'tokyo-7ghz/buildings.geojson'),
    ]
    const fit = (): Measured<unknown> => beamscape('fit', train('tokyo-7ghz'), ...flags, '-o', project)
    yield row('Fit of Tokyo at 7 GHz, with its buildings', fit, { times: 30, gb: 1.5 }, 1)
  }
}
