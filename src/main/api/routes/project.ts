import { z } from 'zod'
import { emptyProject, getItem } from '../../../core/project/items'
import type { Project } from '../../../core/project/types'
import { sampleJob } from '../../jobs/sample'
import { fileRefSchema } from '../../session/file-handles'
import { recentPath } from '../../session/recents'
import { UNTITLED } from '../../session/session'
import { openProjectFile, saveProjectFile } from '../project-files'
import { route } from '../route'
import { byId, byModel, nameSchema, nothing } from './fields'

const pageStateSchema = z.object({
  view: z.record(z.string(), z.json()).optional(),
  plan: z.record(z.string(), z.json()).optional(),
  /** With a label the change is an undo step and unsaved work. Without, it is only kept. */
  undoLabel: z.string().nullable().default(null),
  /** The summary's `restored` that the page's state is based on. State from before an open or an undo is dropped. */
  restored: z.number().optional(),
})

/** The routes that replace the open project don't ask: the page does, when the summary says `modified`. */
export const projectRoutes = {
  create: route(nothing, (_, { session }) => session.load(emptyProject(), UNTITLED)),

  open: route(z.object({ file: fileRefSchema }), ({ file }, call) => openProjectFile(call, call.files.resolve(file))),

  openRecent: route(byId, ({ id }, call) =>
    openProjectFile(call, { path: recentPath(call.profile, id), temporary: false }),
  ),

  openSample: route(nothing, async (_, call) => {
    call.session.load(await call.run(sampleJob, null), { name: 'Sample', path: null })
  }),

  recover: route(byId, ({ id }, call) => call.backend.recovery.restore(id, call.run)),

  discardRecovery: route(byId, ({ id }, call) => call.backend.recovery.discard(id)),

  save: route(nothing, (_, call) => saveProjectFile(call, { as: false })),

  saveAs: route(z.object({ name: nameSchema.optional() }), ({ name }, call) =>
    saveProjectFile(call, { as: true, name }),
  ),

  undo: route(nothing, (_, { session }) => session.undo()),

  redo: route(nothing, (_, { session }) => session.redo()),

  /** Keeps the state that the page owns. */
  setView: route(pageStateSchema, ({ view, plan, undoLabel, restored }, { session }) => {
    if (restored !== undefined && restored !== session.restored) return
    const change = (project: Project): Project => ({
      ...project,
      view: view ?? project.view,
      plan: plan ?? project.plan,
    })
    if (undoLabel) session.edit(undoLabel, change)
    else session.adjust(change)
  }),

  /** Chooses the model that the app shows, and that the command line uses in the saved file. */
  selectModel: route(byModel, ({ modelId }, { session }) =>
    session.adjust((project) => ({ ...project, activeModelId: getItem(project, 'models', modelId).id })),
  ),
}
