import { z } from 'zod'
import { InputError } from '../common/errors'
import { firstIssue } from '../common/schema'
import { defaultImportOptions, type ImportOptions, importOptionsSchema } from './options'

const FORMAT = 'beamscape-mapping'
const mappingSchema = z.object({ format: z.literal(FORMAT), version: z.literal(1), options: importOptionsSchema })

/** A mapping file: the options that differ from the defaults, as JSON that a person can edit. */
export function mappingText(options: ImportOptions): string {
  const defaults: Record<string, unknown> = defaultImportOptions()
  const changed = Object.entries(options).filter(
    ([key, value]) => JSON.stringify(value) !== JSON.stringify(defaults[key]),
  )
  return `${JSON.stringify({ format: FORMAT, version: 1, options: Object.fromEntries(changed) }, null, 2)}\n`
}

export function parseMapping(text: string, fileName: string): ImportOptions {
  let json: unknown
  try {
    json = JSON.parse(text)
  } catch {
    throw new InputError(`${fileName} is not a mapping: it is not JSON. Save one with inspect --save-mapping.`)
  }
  const mapping = mappingSchema.safeParse(json)
  if (!mapping.success)
    throw new InputError(`${fileName} is not a mapping that this version reads (${firstIssue(mapping.error)}).`)
  return mapping.data.options
}
