import type { CallOptions } from '../../api'
import { useShellStore, useTask } from '../../stores'
import type { Task } from '../../stores/tasks'

interface Saving {
  task: Task
  /** `write` gives the file's name, or null if the user dismissed the dialog. */
  save(write: (call: CallOptions) => Promise<string | null>): Promise<void>
}

/** Writes a file as a task, and tells the user how it went. */
export function useSaving(label: string): Saving {
  const [shell, task] = [useShellStore(), useTask(label)]
  return {
    task,
    async save(write) {
      const name = await task.run(write)
      if (name) shell.notify(`Saved ${name}`)
      else if (task.error) shell.notify(task.error, 'danger')
    },
  }
}
