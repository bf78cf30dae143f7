import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { groundHeightM } from '../../src/core/world/terrain'
import type { LatLon, Terrain } from '../../src/core/world/types'
import { library, printRow } from '../tools'

const BAR_M = 0.01

/** gdalwarp's bilinear height at each cell's centre, after the grid is moved by `shiftM`. The south row is first. */
function gdalHeights(path: string, origin: LatLon, { grid }: Terrain, shiftM: number, folder: string): Float32Array {
  const { columns, rows, cellM } = grid
  const [minX, minY] = [grid.minX + shiftM, grid.minY + shiftM]
  const output = join(folder, 'warped.bin')
  execFileSync('gdalwarp', [
    ...'-q -overwrite -of ENVI -ot Float32 -dstnodata nan -r bilinear -et 0 -wo XSCALE=1 -wo YSCALE=1'.split(' '),
    ...['-t_srs', `+proj=ortho +lat_0=${origin.latDeg} +lon_0=${origin.lonDeg} +ellps=WGS84`],
    ...['-te', minX, minY, minX + columns * cellM, minY + rows * cellM, '-ts', columns, rows].map(String),
    ...[path, output],
  ])
  const northFirst = new Float32Array(new Uint8Array(readFileSync(output)).buffer)
  return northFirst.map((_, cell) => northFirst[(rows - 1 - Math.floor(cell / columns)) * columns + (cell % columns)])
}

function errorsOf(terrain: Terrain, gdalM: Float32Array, shiftM: number): { rmsM: number; worstM: number } {
  const { minX, minY, cellM, columns } = terrain.grid
  let [count, squares, worstM] = [0, 0, 0]
  for (let cell = 0; cell < gdalM.length; cell++) {
    // At the rim of the data, the two may disagree on whether a point is inside.
    if ([0, -2, 2, -2 * columns, 2 * columns].some((step) => !Number.isFinite(gdalM[cell + step]))) continue
    const [x, y] = [minX + ((cell % columns) + 0.5) * cellM, minY + (Math.floor(cell / columns) + 0.5) * cellM]
    const errorM = Math.abs(groundHeightM(terrain, x + shiftM, y + shiftM) - gdalM[cell])
    ;[count, squares, worstM] = [count + 1, squares + errorM ** 2, Math.max(worstM, errorM)]
  }
  return { rmsM: Math.sqrt(squares / count), worstM }
}

/** Each file against GDAL over up to 4 km at its middle: at the cells' centres, and at their corners, which are the worst places. */
export async function benchTerrain(paths: string[]): Promise<boolean> {
  const { startPool, groundJob } = library()
  const pool = startPool()
  const folder = mkdtempSync(join(tmpdir(), 'beamscape-terrain-'))
  let met = true
  try {
    printRow(['Terrain', 'pixel [m]', 'cell [m]', 'worst at centres [m]', 'RMS at corners [m]', 'worst at corners [m]'])
    printRow(Array(6).fill('---'))
    for (const path of paths) {
      const files = { terrain: [{ path, name: basename(path) }], buildings: [] }
      const { frame, bounds: whole } = await pool.run(groundJob, { ...files, on: null })
      const halfM = Math.min(2000, whole.maxX / 2, whole.maxY / 2)
      const bounds = { minX: -halfM, minY: -halfM, maxX: halfM, maxY: halfM }
      const placed = (await pool.run(groundJob, { ...files, on: { frame, bounds, subject: 'the middle' } })).terrain
      if (!placed || frame.kind === 'local') throw new Error(`${path} is not placed on Earth.`)
      const { terrain, sourceCellM } = placed
      const [centres, corners] = [0, terrain.grid.cellM / 2].map((shiftM) =>
        errorsOf(terrain, gdalHeights(path, frame.origin, terrain, shiftM, folder), shiftM),
      )
      met &&= centres.worstM <= BAR_M
      const sizes = [sourceCellM, terrain.grid.cellM].map((sizeM) => sizeM.toFixed(1))
      printRow([
        path.split(/[\\/]/).slice(-2).join('/'),
        ...sizes,
        ...[centres.worstM, corners.rmsM, corners.worstM].map((errorM) => errorM.toFixed(3)),
      ])
    }
  } finally {
    await pool.close()
    rmSync(folder, { recursive: true, force: true })
  }
  console.log(`\nBar: within ${BAR_M} m of GDAL at the centres. ${met ? 'Met' : 'MISSED'}.`)
  return met
}
