import { buf as portableCrc32 } from 'crc-32'
import { Zip, type ZipInputFile } from 'fflate'
import type { FileHandle } from 'node:fs/promises'
import { promisify } from 'node:util'
import zlib from 'node:zlib'
import { type Entry, fromFdPromise } from 'yauzl'
import { sharedArray } from '../../core/common/arrays'

const STORED = 0
const DEFLATED = 8
const SAMPLE_BYTES = 2 ** 16
/** Deflating measured powers would take longer than fitting them, to save a fifth. Positions and text shrink far more. */
const WORTHWHILE_RATIO = 0.4
const READ_BYTES = 2 ** 28
const CHUNK_BYTES = 2 ** 18

/** Node has a native one from 20.15 on. */
const crc32 = (bytes: Uint8Array): number => (zlib.crc32 ? zlib.crc32(bytes) : portableCrc32(bytes) >>> 0)

const FASTEST = { level: zlib.constants.Z_BEST_SPEED, chunkSize: CHUNK_BYTES }

/** The deflated bytes, or null if a sample from the middle shrinks too little. */
function deflateIfWorthwhile(bytes: Uint8Array): Promise<Uint8Array> | null {
  const start = Math.max(0, (bytes.length - SAMPLE_BYTES) / 2)
  const sample = bytes.subarray(start, start + SAMPLE_BYTES)
  if (zlib.deflateRawSync(sample, { level: FASTEST.level }).length >= WORTHWHILE_RATIO * sample.length) return null
  return promisify(zlib.deflateRaw)(bytes, FASTEST)
}

/** A zip archive in pieces. An entry that is stored is passed on without a copy. */
export async function* zipChunks(entries: ReadonlyMap<string, Uint8Array>): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = []
  const zip = new Zip((error, chunk) => {
    if (error) throw error
    ready.push(chunk)
  })
  // fflate lays out the archive. Node's zlib is several times faster than fflate's, and works on other threads.
  const deflated = await Promise.all([...entries.values()].map(deflateIfWorthwhile))
  for (const [index, [filename, bytes]] of [...entries].entries()) {
    const packed = deflated[index]
    const file: ZipInputFile = {
      filename,
      compression: packed ? DEFLATED : STORED,
      size: bytes.length,
      crc: crc32(bytes),
    }
    zip.add(file)
    file.ondata?.(null, (packed ?? bytes) as Uint8Array<ArrayBuffer>, true)
    yield* ready.splice(0)
  }
  zip.end()
  yield* ready
}

async function readAt(file: FileHandle, position: number, length: number): Promise<Uint8Array> {
  const bytes = sharedArray(Uint8Array, length)
  for (let filled = 0; filled < length;) {
    const { bytesRead } = await file.read(bytes, filled, Math.min(length - filled, READ_BYTES), position + filled)
    if (bytesRead === 0) throw new Error('it ends too soon')
    filled += bytesRead
  }
  return bytes
}

/** Stops at the first byte past the size that the entry declares, so a false size can't get round a limit. */
async function inflate(packed: Uint8Array, { fileName, uncompressedSize }: Entry): Promise<Uint8Array> {
  const bytes = sharedArray(Uint8Array, uncompressedSize)
  let filled = 0
  for await (const chunk of zlib.createInflateRaw({ chunkSize: CHUNK_BYTES }).end(packed)) {
    if (filled + chunk.length > bytes.length) throw new Error(`${fileName} is larger than it declares`)
    bytes.set(chunk, filled)
    filled += chunk.length
  }
  return bytes
}

export interface ZipReader {
  /** From the central directory, so nothing is unpacked yet. */
  entries(): AsyncIterable<Entry>
  /** An entry's checked content, in shared memory. */
  unpack(entry: Entry): Promise<Uint8Array>
}

/** yauzl reads the archive's structure. Its streams are several times slower than reading straight into an array. */
export async function readZip(file: FileHandle): Promise<ZipReader> {
  const zip = await fromFdPromise(file.fd, { autoClose: false })
  return {
    entries: () => zip.eachEntry(),
    async unpack(entry) {
      if (!entry.canDecodeFileData()) throw new Error(`${entry.fileName} is encrypted, or packed by an unknown method`)
      const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true })
      const packed = await readAt(file, fileDataStart, entry.compressedSize)
      const bytes = entry.compressionMethod === DEFLATED ? await inflate(packed, entry) : packed
      if (crc32(bytes) !== entry.crc32) throw new Error(`${entry.fileName} fails its checksum`)
      return bytes
    },
  }
}
