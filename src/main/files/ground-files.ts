import { type FileHandle, open, readdir } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { promisify } from 'node:util'
import zlib from 'node:zlib'
import { InputError } from '../../core/common/errors'
import type { GroundKind } from '../../core/project/wire/file-kinds'
import { formatByName, HEAD_BYTES, isSidecar, TERRAIN_FORMATS } from '../../core/world/file-formats'
import { fileOfBytes, readWhole, stemOf, type SourceFile } from '../../core/world/source-file'
import { fileError } from './errors'
import { readZip } from './zip'

interface DiskFile {
  path: string
  name: string
}

/** What is packed can't be read in parts, so it is unpacked in memory. */
const MAX_UNPACKED_BYTES = 500e6
const MAX_ENTRIES = 10_000
/** An extract of a whole map has a layer for everything. */
const BUILDING_LAYER = /build|bldg|footprint|batiment|geb(ae|ä|a)ude|gebouw|edifici/i

export const isZip = (head: Uint8Array): boolean => head[0] === 0x50 && head[1] === 0x4b && head[2] < 8
export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b

const tooLarge = (name: string): InputError =>
  new InputError(`${name} unpacks to more than ${MAX_UNPACKED_BYTES / 1e6} MB. Unpack it, and give what is inside.`)

function unpackError(error: unknown, name: string): InputError {
  if (error instanceof InputError) return error
  if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') return tooLarge(name)
  return new InputError(
    `${name} cannot be unpacked: it is damaged, incomplete or encrypted. Download it again, or unpack it yourself.`,
    { cause: error },
  )
}

/** Terrain and buildings on disk, with their archives opened and their sidecars found. Close it when done. */
export class GroundFileSet {
  /** Layers of archives that were passed over. */
  readonly warnings: string[] = []
  private readonly handles: FileHandle[] = []
  /** One archive entry at a time stays in memory. */
  private unpacked: { entry: object; bytes: Promise<Uint8Array> } | null = null

  static async using<Result>(work: (files: GroundFileSet) => Promise<Result>): Promise<Result> {
    const files = new GroundFileSet()
    try {
      return await work(files)
    } finally {
      await Promise.all(files.handles.map((handle) => handle.close()))
    }
  }

  /** A file as it is on disk, with its first bytes. */
  async plain({ path, name }: DiskFile): Promise<SourceFile & { handle: FileHandle; head: Uint8Array }> {
    const failed = (error: unknown): Promise<never> => Promise.reject(fileError(error, 'read', path))
    const handle = await open(path).catch(failed)
    this.handles.push(handle)
    const { size } = await handle.stat()
    async function read(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
      const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)))
      for (let filled = 0; filled < bytes.length;) {
        const { bytesRead } = await handle
          .read(bytes, filled, Math.min(bytes.length - filled, 2 ** 28), offset + filled)
          .catch(failed)
        if (bytesRead === 0) return bytes.slice(0, filled)
        filled += bytesRead
      }
      return bytes
    }
    return { name, sizeBytes: size, read, handle, head: await read(0, HEAD_BYTES) }
  }

  /** The entries of a zip archive, none of them unpacked yet. */
  async entries(handle: FileHandle, archiveName: string): Promise<SourceFile[]> {
    const files: SourceFile[] = []
    try {
      const zip = await readZip(handle)
      for await (const entry of zip.entries()) {
        if (/(^|\/)(__MACOSX\/|\._)|\/$/.test(entry.fileName)) continue
        const read: SourceFile['read'] = async (offset, length) => {
          if (Math.max(entry.uncompressedSize, entry.compressedSize) > MAX_UNPACKED_BYTES) throw tooLarge(archiveName)
          if (this.unpacked?.entry !== entry) this.unpacked = { entry, bytes: zip.unpack(entry) }
          const bytes = await this.unpacked.bytes.catch((error: unknown) =>
            Promise.reject(unpackError(error, archiveName)),
          )
          return new Uint8Array(bytes.subarray(offset, offset + length))
        }
        if (files.push({ name: entry.fileName, sizeBytes: entry.uncompressedSize, read }) > MAX_ENTRIES)
          throw new InputError(
            `${archiveName} holds over ${MAX_ENTRIES} files. Unpack it, and give those that you need.`,
          )
      }
    } catch (error) {
      throw unpackError(error, archiveName)
    }
    return files
  }

  /** Everything that the given files hold of one kind. */
  async open(given: readonly DiskFile[], kind: GroundKind): Promise<SourceFile[]> {
    const files: SourceFile[] = []
    for (const each of given) {
      const file = await this.plain(each)
      if (isZip(file.head)) files.push(...this.layersOf(await this.entries(file.handle, file.name), kind, file.name))
      else files.push(isGzip(file.head) ? await gunzipped(file) : file, ...(await this.sidecars(each)))
    }
    return files
  }

  private layersOf(entries: SourceFile[], kind: GroundKind, archiveName: string): SourceFile[] {
    const all = entries.filter(({ name }) => kindByName(name) === kind)
    if (all.length === 0) {
      const formats = kind === 'terrain' ? 'GeoTIFF, .hgt or .asc file' : 'Shapefile, GeoJSON, KML or .osm file'
      throw new InputError(`${archiveName} holds no ${formats}, so it gives no ${kind}.`)
    }
    const named = kind === 'buildings' ? all.filter(({ name }) => BUILDING_LAYER.test(basename(name))) : []
    const layers = named.length > 0 ? named : all
    if (layers.length < all.length)
      this.warnings.push(
        `Of the ${all.length} layers in ${archiveName}, only this was read: ${layers.map(({ name }) => name).join(', ')}.`,
      )
    return [...layers, ...entries.filter(({ name }) => isSidecar(name))]
  }

  /** The .prj, .dbf and the like that lie beside a file under its name. */
  private async sidecars({ path, name }: DiskFile): Promise<SourceFile[]> {
    if (isSidecar(name)) return []
    const plainName = basename(path).replace(/\.gz$/i, '').toLowerCase()
    const wanted = ['.prj', '.dbf', '.tfw', '.tifw', '.wld', '.aux.xml'].flatMap((ending) => [
      stemOf(plainName) + ending,
      plainName + ending,
    ])
    const beside = (await readdir(dirname(path)).catch(() => [])).filter((each) => wanted.includes(each.toLowerCase()))
    return Promise.all(beside.map((each) => this.plain({ path: join(dirname(path), each), name: each })))
  }
}

export function kindByName(name: string): GroundKind | null {
  const format = formatByName(name)
  return format && (TERRAIN_FORMATS.includes(format) ? 'terrain' : 'buildings')
}

async function gunzipped(file: SourceFile): Promise<SourceFile> {
  const bytes = await promisify(zlib.gunzip)(await readWhole(file, MAX_UNPACKED_BYTES), {
    maxOutputLength: MAX_UNPACKED_BYTES,
  }).catch((error: unknown) => Promise.reject(unpackError(error, file.name)))
  return fileOfBytes(file.name.replace(/\.gz$/i, ''), bytes)
}

/** The start of a file's content, through gzip. */
export function contentHead(head: Uint8Array, length = HEAD_BYTES): Uint8Array {
  try {
    return isGzip(head) ? zlib.gunzipSync(head, { finishFlush: zlib.constants.Z_SYNC_FLUSH }).subarray(0, length) : head
  } catch {
    return head
  }
}
