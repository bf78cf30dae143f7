import type { CallOptions } from '../../api'
import { useShellStore, useTask } from '../../stores'
import type { Task } from '../../stores/tasks'

interface Saving {
  task: Task
  /** `write` gives null if the user dismissed the dialog. */
  save(write: (call: CallOptions) => Promise<{ name: string; warnings?: string[] } | null>): Promise<void>
}

/** Writes a file as a task, and tells the user how it went. */
export function useSaving(label: string): Saving {
  const [shell, task] = [useShellStore(), useTask(label)]
  return {
    task,
    async save(write) {
      const file = await task.run(write)
      if (file) shell.notify(`Saved ${file.name}`)
      else if (task.error) shell.notify(task.error, 'danger')
      for (const warning of file?.warnings ?? []) shell.notify(warning, 'warning')
    },
  }
}
