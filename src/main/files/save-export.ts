import { extname } from 'node:path'
import type { ExportedFile } from '../../core/present/export/types'
import { writeAtomic } from './atomic-write'
import { checkOutputs } from './check-outputs'

/** Writes an export to `path` and its other files beside it, and gives their paths. None may replace an input. */
export async function saveExport(
  path: string,
  files: readonly ExportedFile[],
  inputs: readonly (string | null | undefined)[],
): Promise<string[]> {
  const stem = path.slice(0, path.length - extname(path).length)
  const own = files[0].suffix
  // GDAL looks for an .aux.xml under the file's whole name, however its ending was spelled.
  const paths = files.map(({ suffix }) => (suffix.startsWith(own) ? path + suffix.slice(own.length) : stem + suffix))
  await checkOutputs(paths, inputs)
  for (const [i, { bytes }] of files.entries()) await writeAtomic(paths[i], bytes)
  return paths
}
