import { type FileHandle, open } from 'node:fs/promises'
import type { Entry } from 'yauzl'
import { version } from '../../../package.json'
import { InputError, messageOf } from '../../core/common/errors'
import { bytesOf } from '../../core/common/plain-data'
import { parseManifest, projectOf, writeManifest } from '../../core/project/manifest'
import { PROJECT_VERSION } from '../../core/project/migrations'
import type { Project } from '../../core/project/types'
import { isOutOfMemory } from '../pool/failure'
import { writeAtomic } from './atomic-write'
import { fileError } from './errors'
import { readZip, zipChunks, type ZipReader } from './zip'

const MANIFEST = 'manifest.json'
const ARRAY_ENTRY = /^arrays\/(0|[1-9]\d{0,4})\.bin$/

/** About 12 million links of 64 beams, and within what a zip holds without its 64-bit extension. */
const MAX_UNPACKED_BYTES = 4e9
/** Parsed JSON takes several times its size on the heap. */
const MAX_MANIFEST_BYTES = 128e6
const MAX_ENTRIES = 60_000

/** What is over a limit, in words, or null. Saving applies the same limits, so whatever was saved can be opened. */
function excessOf(manifestBytes: number, entryBytes: readonly number[]): string | null {
  const total = entryBytes.reduce((sum, bytes) => sum + bytes, 0)
  const size = (bytes: number): string => `${Math.ceil(bytes / 1e6)} MB`
  if (total > MAX_UNPACKED_BYTES) return `it unpacks to ${size(total)}, and the limit is ${size(MAX_UNPACKED_BYTES)}`
  if (manifestBytes > MAX_MANIFEST_BYTES) {
    return `its manifest unpacks to ${size(manifestBytes)}, and the limit is ${size(MAX_MANIFEST_BYTES)}`
  }
  return entryBytes.length > MAX_ENTRIES ? `it has more than the limit of ${MAX_ENTRIES} entries` : null
}

/** Writes a project. Whatever goes wrong, the file is afterwards the old project or the new one. */
export async function saveProject(path: string, project: Project): Promise<void> {
  const { text, arrays } = writeManifest(project, version)
  const manifest = Buffer.from(text)
  const entries = new Map<string, Uint8Array>([[MANIFEST, manifest]])
  arrays.forEach((array, index) => entries.set(`arrays/${index}.bin`, bytesOf(array)))
  const sizes = [...entries.values()].map((bytes) => bytes.length)
  const excess = excessOf(manifest.length, sizes)
  if (excess) throw new InputError(`Cannot save ${path}: ${excess}. Delete the surveys or models you no longer need.`)
  await writeAtomic(path, zipChunks(entries))
}

/** Reads a project of this version or an older one. `name` is what messages call the file. It is never written to. */
export async function openProject(path: string, name = path): Promise<Project> {
  let file: FileHandle | undefined
  let zip: ZipReader | undefined
  try {
    file = await open(path)
    zip = await readZip(file)
    return await readArchive(zip, name)
  } catch (cause) {
    const error = fileError(cause, 'read', name)
    if (error instanceof InputError || isOutOfMemory(error)) throw error
    const remedy = 'The file was not changed. Open a backup, or fit the survey again.'
    const problem = zip
      ? `is damaged (${messageOf(error)}). ${remedy}`
      : 'is not a Beamscape project, or it has been cut short. The file was not changed.'
    throw new InputError(`${name} ${problem}`, { cause })
  } finally {
    await file?.close()
  }
}

async function readArchive(zip: ZipReader, name: string): Promise<Project> {
  const entries: Entry[] = []
  for await (const entry of zip.entries()) if (entries.push(entry) > MAX_ENTRIES) break
  const manifestEntry = entries.find(({ fileName }) => fileName === MANIFEST)
  const sizes = entries.map((entry) => entry.uncompressedSize)
  const excess = excessOf(manifestEntry?.uncompressedSize ?? 0, sizes)
  if (excess) throw new InputError(`${name} is too large to open: ${excess}.`)
  if (!manifestEntry) throw new InputError(`${name} is not a Beamscape project: it has no ${MANIFEST}.`)

  const manifestBytes = await zip.unpack(manifestEntry)
  const manifest = parseManifest(Buffer.from(manifestBytes.buffer).toString())
  if (manifest.version > PROJECT_VERSION) {
    throw new InputError(
      `${name} was saved by a newer Beamscape (${manifest.savedBy}, format ${manifest.version}); this one, ${version}, ` +
        `reads up to format ${PROJECT_VERSION}. Update Beamscape to open it. The file was not changed.`,
    )
  }

  const buffers: ArrayBufferLike[] = []
  for (const entry of entries) {
    const index = ARRAY_ENTRY.exec(entry.fileName)?.[1]
    if (index) buffers[Number(index)] = (await zip.unpack(entry)).buffer
  }
  return projectOf(manifest, buffers)
}
