import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { benchDiffraction } from './diffraction'

/** Prints a line for each check, and says whether all were met. */
export async function runGround({ dataDir }: { dataDir: string | null }): Promise<boolean> {
  const cases = dataDir && join(dataDir, 'p1812')
  if (cases && existsSync(cases)) return benchDiffraction(cases)
  console.log('Diffraction was not checked: it needs --data, with a folder p1812.')
  return true
}
