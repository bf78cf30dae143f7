import { z } from 'zod'
import { duplicateItem, getItem, ITEM_KINDS, removeItem, renameItem } from '../../../core/project/items'
import { route } from '../route'
import { byId, nameSchema } from './fields'

const byItem = byId.extend({ kind: z.enum(ITEM_KINDS) })

/** What can be done to any entry of the project. */
export const itemRoutes = {
  rename: route(byItem.extend({ name: nameSchema }), ({ kind, id, name }, { session }) =>
    session.edit('Rename', (project) => renameItem(project, kind, id, name)),
  ),

  duplicate: route(byItem, ({ kind, id }, { session }) => {
    const { project, item } = duplicateItem(session.project, kind, id)
    session.edit('Duplicate', () => project)
    return { id: item.id }
  }),

  remove: route(byItem, ({ kind, id }, { session }) =>
    session.edit(`Delete “${getItem(session.project, kind, id).name}”`, (project) => removeItem(project, kind, id)),
  ),
}
