import { buf as crc32 } from 'crc-32'
import { Zip, type ZipInputFile } from 'fflate'
import { constants, deflateRawSync } from 'node:zlib'
import type { Entry, ZipFile } from 'yauzl'
import { sharedArray } from '../../core/common/arrays'

const STORED = 0
const DEFLATED = 8
const SAMPLE_BYTES = 2 ** 16
/** Deflating measured powers would take longer than fitting them, to save a fifth. Positions and text shrink far more. */
const WORTHWHILE_RATIO = 0.4

const deflate = (bytes: Uint8Array): Uint8Array => deflateRawSync(bytes, { level: constants.Z_BEST_SPEED })

function shrinksWell(bytes: Uint8Array): boolean {
  const start = Math.max(0, (bytes.length - SAMPLE_BYTES) / 2)
  const sample = bytes.subarray(start, start + SAMPLE_BYTES)
  return deflate(sample).length < WORTHWHILE_RATIO * sample.length
}

/** A zip archive in pieces. An entry that is stored is passed on without a copy. */
export function* zipChunks(entries: Iterable<[name: string, bytes: Uint8Array]>): Generator<Uint8Array> {
  const ready: Uint8Array[] = []
  const zip = new Zip((error, chunk) => {
    if (error) throw error
    ready.push(chunk)
  })
  for (const [filename, bytes] of entries) {
    // fflate lays out the archive; its own deflate and CRC are several times slower than these.
    const compression = shrinksWell(bytes) ? DEFLATED : STORED
    const file: ZipInputFile = { filename, compression, size: bytes.length, crc: crc32(bytes) }
    zip.add(file)
    file.ondata?.(null, (compression === DEFLATED ? deflate(bytes) : bytes) as Uint8Array<ArrayBuffer>, true)
    yield* ready.splice(0)
  }
  zip.end()
  yield* ready
}

/** Unpacks an entry into shared memory. yauzl stops at the first byte past the size that the entry declares. */
export async function unzipEntry(zip: ZipFile, entry: Entry): Promise<Uint8Array> {
  const bytes = sharedArray(Uint8Array, entry.uncompressedSize)
  let filled = 0
  for await (const chunk of await zip.openReadStreamPromise(entry)) {
    bytes.set(chunk, filled)
    filled += chunk.length
  }
  if (filled !== bytes.length || crc32(bytes) >>> 0 !== entry.crc32) {
    throw new Error(`${entry.fileName} fails its checksum`)
  }
  return bytes
}
