import { z } from 'zod'
import type { NumericArray } from './arrays'

const typedArray = <T extends NumericArray>(Type: { new (length: number): T; name: string }): z.ZodType<T, T> =>
  z.custom<T>((value) => value instanceof Type, `expected a ${Type.name}`)

// Each checks the array's type only, and passes it on without a copy.
export const int8Array = typedArray<Int8Array>(Int8Array)
export const uint8Array = typedArray<Uint8Array>(Uint8Array)
export const uint16Array = typedArray<Uint16Array>(Uint16Array)
export const int32Array = typedArray<Int32Array>(Int32Array)
export const float32Array = typedArray<Float32Array>(Float32Array)
export const float64Array = typedArray<Float64Array>(Float64Array)

/** A schema's first complaint, as "path: message". */
export function firstIssue({ issues: [issue] }: z.ZodError): string {
  return issue.path.length > 0 ? `${issue.path.join('.')}: ${issue.message}` : issue.message
}
