import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { copyFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { callApi, expect, test, type App } from './harness'
import { ROOT } from './harness/runtimes'

const title = (app: App) => app.desktop.inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getTitle())
const bounds = (app: App) => app.desktop.inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize())
const menu = (app: App, id: string) =>
  app.desktop.inMain(({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(), id)
const closeWindow = (app: App) => app.desktop.inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close())
const edit = (app: App) => callApi(app.page, 'scenarios/add', { name: 'Harbour', scenario: {} })

test.beforeEach(({ app }) => app.start())

test('the desktop app keeps a desktop’s habits', async ({ app }) => {
  const path = join(app.dir, 'Harbour plan.beamscape')

  await test.step('menus and shortcuts undo, redo and save, and the title shows unsaved work', async () => {
    await edit(app)
    expect(await title(app)).toBe('Untitled • – Beamscape')
    await menu(app, 'undo')
    await expect.poll(() => title(app)).toBe('Untitled – Beamscape')
    await app.page.keyboard.press('ControlOrMeta+Shift+Z')
    await expect.poll(() => title(app)).toBe('Untitled • – Beamscape')
    await app.desktop.script({ saveAs: join(app.dir, 'Harbour plan') })
    await menu(app, 'save')
    await expect.poll(() => title(app)).toBe('Harbour plan – Beamscape')
  })

  await test.step('`beamscape app` hands its project to the window that is open', async () => {
    const other = join(app.dir, 'Second.beamscape')
    copyFileSync(path, other)
    const launch = [join(ROOT, 'out/main/cli.js'), 'app', other, '--json']
    const { stdout } = await promisify(execFile)(process.execPath, launch, { env: app.desktop.env })
    expect(JSON.parse(stdout).host).toBe('electron')
    await expect.poll(() => title(app)).toBe('Second – Beamscape')
  })

  await test.step('the window’s size, the theme and a project on the command line hold at the next launch', async () => {
    await app.desktop.inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(1000, 640))
    await menu(app, 'theme-dark')
    await app.restart({ project: path, size: null })
    await expect.poll(() => title(app)).toBe('Harbour plan – Beamscape')
    expect(await bounds(app)).toEqual([1000, 640])
    expect(await app.page.evaluate(() => matchMedia('(prefers-color-scheme: dark)').matches)).toBe(true)
  })

  await test.step('closing with unsaved work asks: Cancel stays, and Save saves and quits', async () => {
    const before = readFileSync(path)
    await edit(app)
    await app.desktop.script({ press: 'Cancel' })
    await closeWindow(app)
    await expect.poll(app.desktop.messages).toEqual(['Save the changes to “Harbour plan”?'])
    expect(await title(app)).toBe('Harbour plan • – Beamscape')
    expect(readFileSync(path)).toEqual(before)

    await app.desktop.script({ press: 'Save' })
    await Promise.all([app.desktop.app.waitForEvent('close'), closeWindow(app)])
    expect(readFileSync(path)).not.toEqual(before)
  })
})

// Windows has no signals.
if (process.platform !== 'win32') {
  test('SIGTERM ends the app without a question, and the next launch offers its unsaved work', async ({ app }) => {
    await edit(app)
    const child = app.desktop.app.process()
    child.kill('SIGTERM')
    expect(await once(child, 'exit')).toEqual([0, null])
    const page = await app.restart()
    await expect(page.getByRole('button', { name: 'Recover' })).toBeVisible()
  })

  test('an app that spins on its way out is ended, with no launcher', async ({ app }) => {
    await app.desktop.inMain(
      (electron) =>
        void electron.app.on('will-quit', () => {
          for (;;);
        }),
    )
    const exit = once(app.desktop.app.process(), 'exit')
    void closeWindow(app).catch(() => undefined)
    expect(await exit).toEqual([null, 'SIGKILL'])
  })
}
