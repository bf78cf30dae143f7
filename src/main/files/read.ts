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
export async function readText(path: string): Promise<string> {
  const bytes = await readBytes(path)
  // Windows PowerShell's `>` and Notepad's "Unicode" write UTF-16, with this mark.
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes)
}
