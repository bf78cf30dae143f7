import { z } from 'zod'
import { mappingText, parseMapping } from '../../../core/survey/mapping'
import { FILE_KINDS, importOptionsSchema } from '../../../core/survey/options'
import { TEMPLATE_NAMES, TEMPLATES } from '../../../core/survey/templates'
import { readText } from '../../files/read'
import { importJob, type ImportRequest, previewJob } from '../../jobs/import'
import { fileRefSchema } from '../../session/file-handles'
import type { Call } from '../call'
import { terrainsOfProject } from '../ground-items'
import { route } from '../route'
import { noteImport } from '../survey-heights'
import { nameSchema } from './fields'

const requestSchema = z.object({
  files: z.array(fileRefSchema.extend({ kind: z.enum(FILE_KINDS) })).min(1),
  options: importOptionsSchema,
})

const requestOf = ({ files, options }: z.output<typeof requestSchema>, call: Call): ImportRequest => ({
  files: files.map((file) => ({ ...call.files.resolve(file), kind: file.kind })),
  options,
  terrains: terrainsOfProject(call.session.project),
})

export const importRoutes = {
  preview: route(requestSchema, (input, call) => call.run(previewJob, requestOf(input, call))),

  /** The project changes only once the whole import has worked. */
  add: route(requestSchema.extend({ name: nameSchema }), async (input, call) => {
    const request = requestOf(input, call)
    const { survey, account } = await call.run(importJob, request)
    noteImport(survey, request)
    return call.put('Import measurements', 'surveys', { survey, account, simulation: null }, { name: input.name })
  }),

  saveTemplate: route(z.object({ name: z.enum(TEMPLATE_NAMES) }), ({ name }, call) =>
    call.save(`${name}-template.csv`, () => TEMPLATES[name].text),
  ),

  /** The same file as the command line's `--mapping`. */
  exportMapping: route(z.object({ name: nameSchema, options: importOptionsSchema }), ({ name, options }, call) =>
    call.save(`${name}.mapping.json`, () => mappingText(options)),
  ),

  readMapping: route(z.object({ file: fileRefSchema }), async ({ file }, call) => {
    const { path, name } = call.files.resolve(file)
    return parseMapping(await readText(path), name)
  }),
}
