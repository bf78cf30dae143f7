import type { z } from 'zod'
import type { Route } from '../../main/api/route'
import type { routes } from '../../main/api/routes'
import { request, type CallOptions } from './transport'

type Caller<Served> =
  Served extends Route<infer Schema, infer Output>
    ? (input: z.input<Schema>, options?: CallOptions) => Promise<Output>
    : never

type Routes = typeof routes
type Client = { [Group in keyof Routes]: { [Name in keyof Routes[Group]]: Caller<Routes[Group][Name]> } }

const byName = (make: (name: string) => unknown): unknown => new Proxy({}, { get: (_, name) => make(String(name)) })

/** `api.GROUP.NAME(input, options)` calls that route of src/main/api/routes, with its input and output types. */
export const api = byName((group) =>
  byName((name) => (input: unknown, options?: CallOptions) => request(`${group}/${name}`, input, options)),
) as Client
