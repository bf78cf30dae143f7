import { once } from 'node:events'
import { z } from 'zod'
import { FILE_KINDS, type FileKind } from '../../../core/project/wire/file-kinds'
import { PANEL_NAMES, panelSchema } from '../../../core/project/wire/panels'
import { themeSchema } from '../../session/profile'
import { removeRecent } from '../../session/recents'
import { summarise } from '../../session/summary'
import { route } from '../route'
import { byId, nothing } from './fields'

const fileKindSchema = z.enum(Object.keys(FILE_KINDS) as FileKind[])

export const appRoutes = {
  /** Streams the project's summary, the app's state and the host's commands for as long as the page is open. */
  watch: route(nothing, async (_, { backend, session, profile, send, signal }) => {
    const sendProject = (): void => send({ kind: 'project', summary: summarise(session) })
    const sendState = (): void => send({ kind: 'app', state: backend.state })
    await backend.recovery.findOffers()
    if (signal.aborted) return
    sendState()
    sendProject()
    session.on('change', sendProject)
    profile.on('change', sendState)
    backend.recovery.on('change', sendState)
    const stopCommands = backend.onCommand((command) => send({ kind: 'command', command }))
    await once(signal, 'abort')
    session.off('change', sendProject)
    profile.off('change', sendState)
    backend.recovery.off('change', sendState)
    stopCommands()
  }),

  setTheme: route(z.object({ theme: themeSchema }), (change, { profile }) => profile.note(() => change)),

  setPanel: route(z.object({ name: z.enum(PANEL_NAMES), panel: panelSchema }), ({ name, panel }, { profile }) =>
    profile.note(({ panels }) => ({ panels: { ...panels, [name]: panel } })),
  ),

  forgetRecent: route(byId, ({ id }, { profile }) => removeRecent(profile, id)),

  /** The native dialog. A browser has its own, and uploads instead. */
  chooseFiles: route(z.object({ kind: fileKindSchema, multiple: z.boolean() }), async ({ kind, multiple }, call) => {
    const paths = (await call.backend.dialogs?.open(kind, multiple)) ?? []
    return Promise.all(paths.map((path) => call.files.add(path)))
  }),
}
