import { z } from 'zod'
import type { NumericArray } from '../common/arrays'
import { joinArrays, splitArrays } from '../common/plain-data'
import { firstIssue } from '../common/schema'
import { migrate, PROJECT_VERSION } from './migrations'
import { projectSchema } from './schema'
import type { Project } from './types'

const FORMAT = 'beamscape-project'

/** The part that no version may change, so that any release can tell what it has been given. */
const headerSchema = z.looseObject({
  format: z.literal(FORMAT),
  version: z.int().min(1),
  /** The release that wrote the file. */
  savedBy: z.string().max(40),
})

export type Manifest = z.infer<typeof headerSchema>

function check<Value>(schema: z.ZodType<Value>, value: unknown): Value {
  // A project is parsed once, so compiling a parser for it would cost more than it saved.
  const result = schema.safeParse(value, { jitless: true })
  if (!result.success) throw new Error(firstIssue(result.error))
  return result.data
}

/** The project is checked on its way out too: a file that wouldn't open must never replace one that does. */
export function writeManifest(project: Project, savedBy: string): { text: string; arrays: NumericArray[] } {
  // The page's state as it will be read back, without any field it left undefined.
  const pageState: object = JSON.parse(JSON.stringify({ view: project.view, plan: project.plan }))
  const { json, arrays } = splitArrays(check(projectSchema, { ...project, ...pageState }))
  return { text: JSON.stringify({ format: FORMAT, version: PROJECT_VERSION, savedBy, project: json }), arrays }
}

/** Reads the header only. The caller refuses a newer version before it unpacks any array. */
export const parseManifest = (text: string): Manifest => check(headerSchema, JSON.parse(text))

/** The project of a manifest of this version or an older one; `buffers[i]` holds array i. */
export function projectOf(manifest: Manifest, buffers: readonly (ArrayBufferLike | undefined)[]): Project {
  const stored = check(z.looseObject({}), joinArrays(manifest.project, buffers))
  return check(projectSchema, migrate(stored, manifest.version))
}
