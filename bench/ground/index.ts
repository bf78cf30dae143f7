import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { succeeds } from '../tools'
import { benchDiffraction } from './diffraction'
import { benchTerrain } from './terrain'

const TERRAIN_FOLDERS = ['formats/dem', 'hills', 'salt-lake']

function skipped(message: string): boolean {
  console.log(message)
  return true
}

/** Prints each check, and says whether all were met. */
export async function runGround({ dataDir }: { dataDir: string | null }): Promise<boolean> {
  const present = (names: string[]): string[] =>
    dataDir ? names.map((name) => join(dataDir, name)).filter(existsSync) : []
  const [cases] = present(['p1812'])
  const diffraction = cases
    ? benchDiffraction(cases)
    : skipped('Diffraction was not checked: it needs --data, with a folder p1812.')
  const paths = present(TERRAIN_FOLDERS)
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .filter((path) => /\.(tif|hgt|asc)$/.test(path))
  const terrain =
    paths.length > 0 && succeeds('gdalwarp', '--version')
      ? await benchTerrain(paths)
      : skipped('Terrain was not checked: it needs GDAL, and --data with a folder formats/dem.')
  return diffraction && terrain
}
