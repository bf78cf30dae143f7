import { readFile } from 'node:fs/promises'
import { fileError } from './errors'

export async function readBytes(path: string): Promise<Uint8Array> {
  try {
    return await readFile(path)
  } catch (error) {
    throw fileError(error, 'read', path)
  }
}

/** A small text file, such as a scenario or GeoJSON, without its byte-order mark. */
export const readText = async (path: string): Promise<string> => new TextDecoder().decode(await readBytes(path))
