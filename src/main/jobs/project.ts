import type { Project } from '../../core/project/types'
import { openProject, saveProject } from '../files/project-file'
import { defineJob } from '../pool/job'

export const saveProjectJob = defineJob(
  'project/save',
  ({ path, project }: { path: string; project: Project }, context) => {
    context.progress(0, 'Saving the project')
    return saveProject(path, project)
  },
)

/** `name` is what messages call the file, if not its path. */
export const openProjectJob = defineJob('project/open', ({ path, name }: { path: string; name?: string }, context) => {
  context.progress(0, 'Opening the project')
  return openProject(path, name)
})
