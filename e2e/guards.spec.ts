import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { pathToFileURL } from 'node:url'
import { callApi, expect, test } from './harness'

test('the page runs only its own code, reaches nothing else, and cannot name a file', async ({ app, page }) => {
  const visits: string[] = []
  const other = createServer((request, response) => response.end(String(visits.push(request.url ?? '')))).unref()
  await once(other.listen(0, '127.0.0.1'), 'listening')
  const outside = `http://127.0.0.1:${(other.address() as AddressInfo).port}`
  const secret = app.write('secret.txt', 'secret')
  expect(app.errors).toEqual([])

  await test.step('the CSP stops eval, inline scripts and outside requests', async () => {
    const policy = await page.evaluate(async () => (await fetch(location.href)).headers.get('Content-Security-Policy'))
    expect(policy).toContain("default-src 'none'; script-src 'self';")
    expect(policy).not.toContain('unsafe-eval')
    await page.evaluate((outside) => {
      window.stopped = new Set()
      addEventListener('securitypolicyviolation', (event) => window.stopped.add(event.effectiveDirective))
      // DevTools may evaluate what it likes, so the page itself has to be the one that tries.
      setTimeout('window.ran = true')
      document.head.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }))
      new Image().src = `${outside}/image`
      fetch(`${outside}/fetch`).catch(() => undefined)
    }, outside)
    await expect
      .poll(() => page.evaluate(() => [...window.stopped].sort()))
      .toEqual(['connect-src', 'img-src', 'script-src', 'script-src-elem'])
    expect(await page.evaluate(() => window.ran)).toBeUndefined()
  })

  await test.step('a path is no handle', async () => {
    await expect(callApi(page, 'project/open', { file: { id: secret, path: secret } })).rejects.toThrow(
      'no longer available',
    )
    const status = await page.evaluate(
      async (id) => (await fetch(`/api/download/${id}${location.search}`)).status,
      encodeURIComponent(secret),
    )
    expect(status).toBe(404)
  })

  if (app.host === 'electron') {
    const { inMain } = app.desktop

    await test.step('the page is sandboxed, with no Node', async () => {
      const preferences = await inMain(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
      )
      expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false })
      expect(await page.evaluate(() => [typeof require, typeof process, ...Object.keys(window.desktop)])).toEqual([
        'undefined',
        'undefined',
        'adopt',
      ])
    })

    await test.step('a made-up dropped file gets no handle', async () => {
      const handles = await page.evaluate((path) => {
        const forged = [{ path }, Object.defineProperty(new File([], 'a.csv'), 'path', { value: path })]
        return Promise.all(forged.map((file) => window.desktop.adopt(file).catch(() => null)))
      }, secret)
      expect(handles).toEqual([null, null])
    })

    await test.step('the session makes no network request, CSP or not', async () => {
      const attempt = await inMain(({ net }, url) => net.fetch(url).then(() => 'answered', String), `${outside}/net`)
      expect(attempt).toContain('ERR_BLOCKED_BY_CLIENT')
    })

    await test.step('navigation and new windows are denied', async () => {
      await inMain(({ BrowserWindow }) => {
        globalThis.denied = []
        const { webContents } = BrowserWindow.getAllWindows()[0]
        webContents.on('will-navigate', (event, url) => event.defaultPrevented && globalThis.denied.push(url))
      })
      expect(await page.evaluate((url) => window.open(url), `${outside}/window`)).toBeNull()
      for (const url of [pathToFileURL(secret).href, `${outside}/page`])
        await page.evaluate((url) => location.assign(url), url)
      await expect.poll(() => inMain(() => globalThis.denied)).toContain(`${outside}/page`)
      const open = await inMain(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows().map((each) => each.webContents.getURL()),
      )
      expect(open).toEqual(['beamscape://app/'])
    })
  }

  expect(visits).toEqual([])
  other.close()
  app.expectErrors(/Content Security Policy|404|local resource/, outside)
})
