import type { Project } from '../../core/project/types'
import { openProject, saveProject } from '../files/project-file'
import { replaceProject } from '../files/replace-project'
import { defineJob } from '../pool/job'

export const saveProjectJob = defineJob(
  'project/save',
  ({ path, project }: { path: string; project: Project }, context) => {
    context.progress(0, 'Saving the project')
    return saveProject(path, project)
  },
)

/** For commands, which can't ask before they replace a file. Gives warnings. */
export const replaceProjectJob = defineJob(
  'project/replace',
  ({ path, project }: { path: string; project: Project }, context) => {
    context.progress(0, 'Saving the project')
    return replaceProject(path, project)
  },
)

/** `name` is what messages call the file, if not its path. */
export const openProjectJob = defineJob('project/open', ({ path, name }: { path: string; name?: string }, context) => {
  context.progress(0, 'Opening the project')
  return openProject(path, name)
})
