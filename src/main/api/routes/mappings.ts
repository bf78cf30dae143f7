import { z } from 'zod'
import { importOptionsSchema } from '../../../core/survey/options'
import { route } from '../route'
import { nameSchema, nothing } from './fields'

const mappingSchema = z.object({ name: nameSchema, options: importOptionsSchema })

/** Import options kept in the profile under a name. */
export const mappingRoutes = {
  list: route(nothing, (_, { profile }) =>
    profile.preferences.mappings.flatMap((mapping) => mappingSchema.safeParse(mapping).data ?? []),
  ),

  /** Replaces a mapping of the same name. */
  save: route(mappingSchema, (mapping, { profile }) =>
    profile.update(({ mappings }) => ({
      mappings: [mapping, ...mappings.filter(({ name }) => name !== mapping.name)],
    })),
  ),

  remove: route(z.object({ name: nameSchema }), ({ name }, { profile }) =>
    profile.update(({ mappings }) => ({ mappings: mappings.filter((mapping) => mapping.name !== name) })),
  ),
}
