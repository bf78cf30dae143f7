import { app, protocol, session } from 'electron'

export const SCHEME = 'beamscape'
export const ORIGIN = `${SCHEME}://app`

const LOCAL_SCHEMES = [`${SCHEME}:`, 'data:', 'blob:', 'devtools:']

/** Call before the app is ready. Every page, however it comes to exist, stays on the app and opens nothing. */
export function guardPages(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
  ])
  app.on('web-contents-created', (_, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }))
    contents.on('will-attach-webview', (event) => event.preventDefault())
    contents.on('will-navigate', (event, url) => {
      // A page may reload itself.
      if (url !== `${ORIGIN}/`) event.preventDefault()
    })
  })
}

/** Call once the app is ready. The page gets no network, no `file:` and no device, whatever its CSP says. */
export function guardSession(): void {
  const { defaultSession } = session
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !LOCAL_SCHEMES.some((scheme) => url.startsWith(scheme)) }),
  )
  const isAllowed = (permission: string): boolean => permission === 'clipboard-sanitized-write'
  defaultSession.setPermissionRequestHandler((_, permission, answer) => answer(isAllowed(permission)))
  defaultSession.setPermissionCheckHandler((_, permission) => isAllowed(permission))
  // The spelling checker would download its dictionaries.
  defaultSession.setSpellCheckerLanguages([])
  defaultSession.setSpellCheckerEnabled(false)
}
