import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createRng } from '../../src/core/common/random'
import { beamscape, costText, type Measured, type SpeedRow } from './measure'

const CRS = 'EPSG:32632'
const [WEST_M, SOUTH_M] = [500_000, 5_200_000]
const BLOCK_M = 30
const CELL_M = 10

/** A square town with about that many houses, as GeoJSON. */
function town(count: number): { text: string; sideM: number } {
  const [across, rng] = [Math.round(Math.sqrt(count)), createRng(1)]
  const features = Array.from({ length: across ** 2 }, (_, i) => {
    const [x, y] = [WEST_M + BLOCK_M * (i % across), SOUTH_M + BLOCK_M * Math.floor(i / across)]
    const ring = [0, 1, 3, 2, 0].map((corner) => [x + 18 * (corner & 1), y + 9 * (corner & 2)])
    const properties = { height: Math.round(6 + 24 * rng.uniform()) }
    return { type: 'Feature', properties, geometry: { type: 'Polygon', coordinates: [ring] } }
  })
  const crs = { type: 'name', properties: { name: CRS } }
  return { text: JSON.stringify({ type: 'FeatureCollection', crs, features }), sideM: across * BLOCK_M }
}

/** Rolling hills with about that many cells, as an ESRI ASCII grid. */
function hills(count: number): { text: string; sideM: number } {
  const across = Math.round(Math.sqrt(count))
  const header = `ncols ${across}\nnrows ${across}\nxllcorner ${WEST_M}\nyllcorner ${SOUTH_M}\ncellsize ${CELL_M}\n`
  const rows = Array.from({ length: across }, (_, row) =>
    Array.from({ length: across }, (_, column) => (500 + 60 * Math.sin(row / 40) * Math.cos(column / 55)).toFixed(1)),
  )
  return { text: header + rows.map((row) => row.join(' ')).join('\n'), sideM: across * CELL_M }
}

const KINDS = [
  { noun: 'buildings', flag: '--buildings', file: 'town.geojson', make: town, count: 20_000 },
  { noun: 'terrain cells', flag: '--terrain', file: 'hills.asc', make: hills, count: 390_000 },
]

/** `draft` and then `map` over the whole ground, on some ground and on ten times as much. */
export function* groundScalingRows(folder: string): Generator<SpeedRow> {
  for (const { noun, flag, file, make, count } of KINDS) {
    const [small, large] = [count, 10 * count].map((each): Measured<null> => {
      const [path, project] = [join(folder, file), join(folder, 'draft.beamscape')]
      const { text, sideM } = make(each)
      writeFileSync(path, text)
      const uav = `${WEST_M + sideM / 2},${SOUTH_M + sideM / 2},60`
      const draft = beamscape('draft', flag, path, '--crs', CRS, '--frequency', '3.5', '-o', project)
      const map = beamscape('map', project, '--tx', uav, '-o', join(folder, 'draft.tif'))
      return { seconds: draft.seconds + map.seconds, peakBytes: Math.max(draft.peakBytes, map.peakBytes), output: null }
    })
    const [time, memory] = [large.seconds / small.seconds, large.peakBytes / small.peakBytes]
    yield {
      work: `\`draft\` and \`map\`, ${(10 * count).toLocaleString('en')} ${noun}`,
      measured: costText(large),
      against: `time ${time.toFixed(1)} × and memory ${memory.toFixed(1)} × those for a tenth as many`,
      bar: 'at most 10 ×',
      holds: time <= 10 && memory <= 10,
    }
  }
}
