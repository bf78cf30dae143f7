import { stat } from 'node:fs/promises'
import { InputError } from '../../core/common/errors'
import { readMsi } from '../../core/radio/msi'
import type { AntennaPattern } from '../../core/radio/pattern'
import { readText } from './read'

/** A pattern in tenths of a degree takes a tenth of this. */
const MOST_BYTES = 2e6

export async function readPattern({ path, name }: { path: string; name: string }): Promise<AntennaPattern> {
  if (((await stat(path).catch(() => null))?.size ?? 0) > MOST_BYTES)
    throw new InputError(`${name} is too large to be an antenna pattern. Give an MSI (Planet) file.`)
  return readMsi(await readText(path), name)
}
