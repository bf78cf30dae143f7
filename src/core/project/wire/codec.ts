import { bytesOf, joinArrays, splitArrays } from '../../common/plain-data'

/*
 * A message is plain data: JSON values, non-finite numbers and typed arrays.
 * Its bytes are [total length, header length] as little-endian u32, a JSON header, then each array's raw bytes.
 */

const PREFIX_BYTES = 8

interface Header {
  json: unknown
  arrayBytes: number[]
}

export function encodeMessage(message: unknown): Uint8Array<ArrayBuffer> {
  const { json, arrays } = splitArrays(message)
  const header: Header = { json, arrayBytes: arrays.map((array) => array.byteLength) }
  const parts = [new TextEncoder().encode(JSON.stringify(header)), ...arrays.map(bytesOf)]
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, PREFIX_BYTES))
  const prefix = new DataView(bytes.buffer)
  prefix.setUint32(0, bytes.length, true)
  prefix.setUint32(4, parts[0].length, true)
  let at = PREFIX_BYTES
  for (const part of parts) {
    bytes.set(part, at)
    at += part.length
  }
  return bytes
}

const readLength = (bytes: Uint8Array, at: number): number => new DataView(bytes.buffer).getUint32(at, true)

export function decodeMessage(buffer: ArrayBuffer): unknown {
  const bytes = new Uint8Array(buffer)
  let at = PREFIX_BYTES + readLength(bytes, 4)
  const { json, arrayBytes }: Header = JSON.parse(new TextDecoder().decode(bytes.subarray(PREFIX_BYTES, at)))
  const expected = arrayBytes.reduce((sum, length) => sum + length, at)
  if (expected !== bytes.length || arrayBytes.some((length) => length < 0)) {
    throw new RangeError(`Expected a message of ${expected} bytes, but found ${bytes.length}.`)
  }
  // Each copy is aligned for any element size, and doesn't keep the whole message alive.
  return joinArrays(
    json,
    arrayBytes.map((length) => buffer.slice(at, (at += length))),
  )
}

/** Takes a stream's chunks, cut anywhere, and gives the messages that each one completes. */
export function createMessageReader(): (chunk: Uint8Array) => unknown[] {
  let bytes = new Uint8Array(PREFIX_BYTES)
  let filled = 0
  return (chunk) => {
    const messages: unknown[] = []
    for (let at = 0; at < chunk.length;) {
      const part = chunk.subarray(at, at + bytes.length - filled)
      bytes.set(part, filled)
      at += part.length
      filled += part.length
      if (filled < bytes.length) break
      if (bytes.length === PREFIX_BYTES) {
        const prefix = bytes
        bytes = new Uint8Array(readLength(prefix, 0))
        bytes.set(prefix)
      } else {
        messages.push(decodeMessage(bytes.buffer))
        bytes = new Uint8Array(PREFIX_BYTES)
        filled = 0
      }
    }
    return messages
  }
}
