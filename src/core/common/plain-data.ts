import { type NumericArray, sharedArray } from './arrays'

const ARRAY_TYPES = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
}

type ArrayTypeName = keyof typeof ARRAY_TYPES

const TYPE_NAMES = Object.keys(ARRAY_TYPES) as ArrayTypeName[]

export const bytesOf = (array: NumericArray): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength)

const mapEntries = (object: object, change: (key: string, value: unknown) => [string, unknown]): object =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => change(key, value)))

/**
 * Plain data as what JSON can hold, and its typed arrays apart. An array becomes `{ $array: index, type }`, and is
 * listed once however often it appears; NaN and ±Infinity become `{ $number: text }`; other keys that start with `$`
 * get a second one.
 */
export function splitArrays(data: unknown): { json: unknown; arrays: NumericArray[] } {
  const indices = new Map<NumericArray, number>()

  function split(value: unknown): unknown {
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) }
    if (typeof value !== 'object' || value === null) return value
    if (Array.isArray(value)) return value.map(split)
    const type = ArrayBuffer.isView(value) && TYPE_NAMES.find((name) => value instanceof ARRAY_TYPES[name])
    if (type) {
      const array = value as NumericArray
      if (!indices.has(array)) indices.set(array, indices.size)
      return { $array: indices.get(array), type }
    }
    // JSON.stringify would quietly write a Map or a Set as {}.
    const tag = Object.prototype.toString.call(value)
    if (tag !== '[object Object]') throw new TypeError(`Expected plain data, but found ${tag}.`)
    return mapEntries(value, (key, each) => [key.startsWith('$') ? `$${key}` : key, split(each)])
  }

  return { json: split(data), arrays: [...indices.keys()] }
}

/** Undoes `splitArrays`. Each buffer holds exactly one array, which is a view of it and not a copy. */
export function joinArrays(json: unknown, buffers: readonly (ArrayBufferLike | undefined)[]): unknown {
  const views = new Map<string, NumericArray>()

  function viewOf(index: unknown, type: unknown): NumericArray {
    const buffer = typeof index === 'number' && buffers[index]
    const name = TYPE_NAMES.find((each) => each === type)
    if (!buffer) throw new Error(`array ${index} is missing`)
    if (!name) throw new Error(`array ${index} has the unknown type ${type}`)
    const key = `${index} ${name}`
    const view = views.get(key) ?? new ARRAY_TYPES[name](buffer as ArrayBuffer)
    views.set(key, view)
    return view
  }

  function join(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value
    if (Array.isArray(value)) return value.map(join)
    if ('$number' in value) return Number(value.$number)
    if ('$array' in value) return viewOf(value.$array, 'type' in value && value.type)
    return mapEntries(value, (key, each) => [key.startsWith('$$') ? key.slice(1) : key, join(each)])
  }

  return join(json)
}

/** A copy of plain data with every array in shared memory, so that sending it to a thread copies none of them. */
export function inSharedMemory<Data>(data: Data): Data {
  const { json, arrays } = splitArrays(data)
  const buffers = arrays.map((array) => {
    const copy = sharedArray(Uint8Array, array.byteLength)
    copy.set(bytesOf(array))
    return copy.buffer
  })
  return joinArrays(json, buffers) as Data
}
