import type { NumericArray } from '../common/arrays'

/*
 * A message is plain data: JSON values, non-finite numbers and typed arrays.
 * Its bytes are [total length, JSON length] as little-endian u32, the JSON, then each array's raw bytes.
 */

const ARRAY_TYPES = {
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
}
type ArrayName = keyof typeof ARRAY_TYPES
const ARRAY_NAMES = Object.keys(ARRAY_TYPES) as ArrayName[]

const PREFIX_BYTES = 8

/** Stands in the JSON for what JSON can't hold. */
type Placeholder = { $wire: 'number'; text: string } | { $wire: ArrayName; start: number; end: number }

export function encodeMessage(message: unknown): Uint8Array<ArrayBuffer> {
  const arrays: Uint8Array[] = []
  let arrayBytes = 0
  const json = JSON.stringify(message, function (this: Record<string, unknown>, key, value: unknown) {
    // A Node Buffer has already been through its toJSON in `value`.
    const original = this[key]
    if (typeof value === 'number' && !Number.isFinite(value)) return { $wire: 'number', text: String(value) }
    if (!ArrayBuffer.isView(original)) return value
    const start = arrayBytes
    arrays.push(new Uint8Array(original.buffer, original.byteOffset, original.byteLength))
    arrayBytes += original.byteLength
    return { $wire: ARRAY_NAMES.find((name) => original instanceof ARRAY_TYPES[name]), start, end: arrayBytes }
  })
  const text = new TextEncoder().encode(json)
  const bytes = new Uint8Array(PREFIX_BYTES + text.length + arrayBytes)
  const prefix = new DataView(bytes.buffer)
  prefix.setUint32(0, bytes.length, true)
  prefix.setUint32(4, text.length, true)
  let at = PREFIX_BYTES
  for (const part of [text, ...arrays]) {
    bytes.set(part, at)
    at += part.length
  }
  return bytes
}

const readLength = (bytes: Uint8Array, at: number): number =>
  new DataView(bytes.buffer, bytes.byteOffset, PREFIX_BYTES).getUint32(at, true)

export function decodeMessage(bytes: Uint8Array): unknown {
  const jsonEnd = PREFIX_BYTES + readLength(bytes, 4)
  const body = bytes.subarray(jsonEnd)
  const restore = (held: Placeholder): number | NumericArray =>
    held.$wire === 'number'
      ? Number(held.text)
      : // The copy is aligned for any element size, and doesn't keep the whole message alive.
        new ARRAY_TYPES[held.$wire](new Uint8Array(body.subarray(held.start, held.end)).buffer)
  return JSON.parse(new TextDecoder().decode(bytes.subarray(PREFIX_BYTES, jsonEnd)), (_key, value) =>
    value?.$wire === 'number' || ARRAY_NAMES.includes(value?.$wire) ? restore(value) : value,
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
        messages.push(decodeMessage(bytes))
        bytes = new Uint8Array(PREFIX_BYTES)
        filled = 0
      }
    }
    return messages
  }
}
