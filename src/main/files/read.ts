import { readFile } from 'node:fs/promises'
import { fileError } from './errors'

/** A small text file, such as a scenario or GeoJSON, without its byte-order mark. */
export async function readText(path: string): Promise<string> {
  try {
    return new TextDecoder().decode(await readFile(path))
  } catch (error) {
    throw fileError(error, 'read', path)
  }
}
