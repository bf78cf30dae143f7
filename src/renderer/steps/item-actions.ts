import { Copy, Pencil, Trash2 } from '@lucide/vue'
import type { ItemKind } from '../../core/project/types'
import { api, shortcutOf, type ItemSummary } from '../api'
import { attempt, settle } from '../shell/project-actions'
import { askName } from '../shell/questions'
import { useShellStore } from '../stores'
import type { MenuItem } from '../ui'

async function edit(change: () => Promise<unknown>): Promise<boolean> {
  await settle()
  return (await attempt('Editing the project', () => change().then(() => true))) ?? false
}

export async function renameItem(kind: ItemKind, { id, name }: ItemSummary): Promise<void> {
  const chosen = await askName('Rename', '', 'Rename', name)
  if (chosen && chosen !== name) await edit(() => api.items.rename({ kind, id, name: chosen }))
}

/** It doesn't ask, because it can be undone. */
export async function removeItem(kind: ItemKind, { id, name }: ItemSummary): Promise<void> {
  if (await edit(() => api.items.remove({ kind, id }))) {
    useShellStore().notify(`Deleted “${name}”. Undo with ${shortcutOf('undo')}.`)
  }
}

export const itemMenu = (kind: ItemKind, item: ItemSummary): MenuItem[] => [
  { label: 'Rename…', icon: Pencil, shortcut: 'F2', run: () => renameItem(kind, item) },
  { label: 'Duplicate', icon: Copy, run: () => edit(() => api.items.duplicate({ kind, id: item.id })) },
  { label: 'Delete', icon: Trash2, shortcut: 'Del', separated: true, run: () => removeItem(kind, item) },
]
