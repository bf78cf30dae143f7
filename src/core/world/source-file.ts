import { InputError } from '../common/errors'

/** A file that is read in parts, so that a large one is never loaded whole. */
export interface SourceFile {
  name: string
  sizeBytes: number
  /** A copy, which is shorter than asked at the file's end. */
  read(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>>
}

export const fileOfBytes = (name: string, bytes: Uint8Array): SourceFile => ({
  name,
  sizeBytes: bytes.length,
  read: async (offset, length) => new Uint8Array(bytes.subarray(offset, offset + length)),
})

export async function readWhole(file: SourceFile, mostBytes: number): Promise<Uint8Array<ArrayBuffer>> {
  if (file.sizeBytes <= mostBytes) return file.read(0, file.sizeBytes)
  throw new InputError(
    `${file.name} has ${Math.ceil(file.sizeBytes / 1e6)} MB, and the limit for its kind is ${mostBytes / 1e6} MB. Clip it to the area that you need.`,
  )
}

/** Windows PowerShell's `>` and Notepad's "Unicode" write UTF-16, which starts with a mark or with ASCII and a 0. */
export function encodingOf([first, second]: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if (first === 0xfe || (first === 0 && second > 0)) return 'utf-16be'
  return first === 0xff || (first > 0 && second === 0) ? 'utf-16le' : 'utf-8'
}

/** Without its byte-order mark. */
export const decodeText = (bytes: Uint8Array): string => new TextDecoder(encodingOf(bytes)).decode(bytes)

export const stemOf = (name: string): string => name.replace(/\.[^./]*$/, '')

/**
 * The file that has another's name and one of the given endings, such as its .prj. Archives may share names, and
 * each one's sidecars follow its layers, so the next such file comes before an earlier one.
 */
export function sidecarOf(file: SourceFile, all: readonly SourceFile[], ...endings: string[]): SourceFile | undefined {
  const names = endings.flatMap((ending) => [stemOf(file.name), file.name].map((stem) => (stem + ending).toLowerCase()))
  return [...all.slice(all.indexOf(file)), ...all].find(({ name }) => names.includes(name.toLowerCase()))
}

export async function sidecarText(...args: Parameters<typeof sidecarOf>): Promise<string | null> {
  const sidecar = sidecarOf(...args)
  return sidecar ? decodeText(await readWhole(sidecar, 10e6)).trim() : null
}
