import { createReadStream } from 'node:fs'
import { stat } from 'node:fs/promises'
import { pipeline, Readable } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { InputError } from '../../core/common/errors'
import { bytesText, LIMITS, overLimit } from '../../core/survey/limits'
import type { FileKind } from '../../core/survey/options'
import type { Chunk, Source } from '../../core/survey/table/table'
import { fileError } from '../files/errors'
import { converterFor } from './convert'

export interface InputFile {
  path: string
  /** For messages. */
  name: string
  /** `survey` unless it is given. */
  kind?: FileKind
}

const CHUNK_BYTES = 1 << 20

/** A stream's first chunk, and the whole stream again. A pipe can't be opened twice to see what it holds. */
async function peek(stream: AsyncIterable<Buffer>): Promise<[Buffer, AsyncIterable<Buffer>]> {
  const rest = stream[Symbol.asyncIterator]()
  const first: Buffer = (await rest.next()).value ?? Buffer.alloc(0)
  async function* all(): AsyncGenerator<Buffer> {
    try {
      yield first
      yield* { [Symbol.asyncIterator]: () => rest }
    } finally {
      await rest.return?.()
    }
  }
  return [first, all()]
}

const startsWith = (bytes: Buffer, hex: string): boolean => bytes.subarray(0, hex.length / 2).toString('hex') === hex

async function readWhole(chunks: AsyncIterable<Buffer>, name: string): Promise<Buffer> {
  const parts: Buffer[] = []
  let size = 0
  for await (const chunk of chunks) {
    if ((size += chunk.length) > LIMITS.wholeFileBytes) {
      throw overLimit(name, `${bytesText(LIMITS.wholeFileBytes)} for a workbook, a track or points`, 'Save it as CSV.')
    }
    parts.push(chunk)
  }
  return Buffer.concat(parts)
}

/** A file as delimited text, whatever its name ends in: unzipped as it streams, or converted from a workbook, a track or points. */
export function sourceOf({ path, name, kind = 'survey' }: InputFile, sheet: string | null): Source {
  async function* chunks(): AsyncGenerator<Chunk> {
    const file = createReadStream(path, { highWaterMark: CHUNK_BYTES })
    try {
      let [first, stream] = await peek(file)
      const { size } = await stat(path)
      if (size > LIMITS.textBytes) throw overLimit(name, `${bytesText(LIMITS.textBytes)} of text`, 'Split the file.')
      if (startsWith(first, '1f8b')) {
        const gunzip = createGunzip({ chunkSize: CHUNK_BYTES })
        // Its errors reach the reader of `gunzip`.
        ;[first, stream] = await peek(pipeline(Readable.from(stream), gunzip, () => undefined))
      }
      if (startsWith(first, 'd0cf11e0')) {
        throw new InputError(`${name} is an old or password-protected Excel file. Save it as .xlsx or CSV.`)
      }
      const convert = converterFor(first)
      if (convert) {
        const text = await convert(await readWhole(stream, name), { name, kind, sheet })
        for (const part of text) yield { bytes: Buffer.from(part), fraction: 1, converted: true }
        return
      }
      let given = 0
      for await (const bytes of stream) {
        // The file stream reads ahead, so what has been given is the better measure where nothing is unzipped.
        given += bytes.length
        yield { bytes, fraction: size > 0 ? Math.min(given, file.bytesRead) / size : 1, converted: false }
      }
    } catch (error) {
      const damaged = (error as NodeJS.ErrnoException).code?.startsWith('Z_')
      throw damaged
        ? new InputError(`${name} is a damaged or incomplete gzip file. Copy it again.`)
        : fileError(error, 'read', name)
    } finally {
      file.destroy()
    }
  }
  return { name, kind, chunks }
}
