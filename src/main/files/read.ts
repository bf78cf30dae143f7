import { readFile } from 'node:fs/promises'
import { decodeText } from '../../core/world/source-file'
import { fileError } from './errors'

export async function readBytes(path: string): Promise<Uint8Array> {
  try {
    return await readFile(path)
  } catch (error) {
    throw fileError(error, 'read', path)
  }
}

/** A small text file, such as a scenario or GeoJSON, without its byte-order mark. */
export const readText = async (path: string): Promise<string> => decodeText(await readBytes(path))
