import { nextTick } from 'vue'
import { api, appState, pickFiles, project, type CallOptions, type FileRef } from '../api'
import { useShellStore, useTask } from '../stores'
import { flushSaved } from '../stores/saved'
import { ask, askName } from './questions'

/** Runs work that has no panel to fail in, so its failure becomes a message. */
export async function attempt<T>(label: string, work: (call: CallOptions) => Promise<T>): Promise<T | undefined> {
  const task = useTask(label)
  const result = await task.run(work)
  if (task.error) useShellStore().notify(task.error, 'danger')
  return result
}

/** Hands the main process all that the user has done, including what is typed in the field they are still in. */
export async function settle(): Promise<void> {
  if (document.activeElement?.matches('input.control')) document.activeElement.dispatchEvent(new Event('change'))
  await nextTick()
  await flushSaved()
}

/** Whether it was saved. */
export async function save({ as }: { as: boolean }): Promise<boolean> {
  await settle()
  // A browser has no dialog in which to name a download.
  const inBrowser = appState.value.host === 'browser'
  const name =
    as && inBrowser
      ? await askName('Save as', 'The project is downloaded under this name.', 'Save', project.value.name)
      : null
  if (name === undefined) return false
  const saved = await attempt('Saving', (call) =>
    as ? api.project.saveAs({ name: name ?? undefined }, call) : api.project.save(undefined, call),
  )
  if (saved) useShellStore().notify(`${inBrowser ? 'Downloaded' : 'Saved'} ${saved.name}.`)
  return Boolean(saved)
}

/** Whether the open project may go, after asking if that would lose work. */
export async function mayClose(): Promise<boolean> {
  await settle()
  if (!project.value.modified) return true
  const reply = await ask({
    title: `Save the changes to “${project.value.name}”?`,
    text: 'They will be lost if you don’t.',
    answers: ['Don’t save', 'Save'],
  })
  return reply !== null && (reply.answer !== 'Save' || save({ as: false }))
}

export const OPENING = 'Opening'

/** Asks first if that would lose work. A project that fails to open leaves the open one as it was. */
export async function replaceProject(open: (call: CallOptions) => Promise<unknown>): Promise<void> {
  if (await mayClose()) await attempt(OPENING, open)
}

export const openFile = (file: FileRef): Promise<void> => replaceProject((call) => api.project.open({ file }, call))

export async function choose(kind: Parameters<typeof pickFiles>[0]): Promise<FileRef[]> {
  return (await attempt('Choosing files', (call) => pickFiles(kind, call))) ?? []
}

export async function crossHistory(way: 'undo' | 'redo'): Promise<void> {
  await settle()
  await attempt('Undoing', () => api.project[way]())
}
