import { chromium } from '@playwright/test'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { SOFTWARE_GL, type Launched, type LaunchOptions } from './launched'
import { findBrowser, ROOT } from './runtimes'

/** Starts `beamscape app --browser`, and a browser with an empty page. `url` is the address that was printed. */
export async function launchInBrowser({ dir, project }: LaunchOptions): Promise<Launched & { url: string }> {
  const args = [join(ROOT, 'out/main/cli.js'), 'app', ...(project ? [project] : []), '--browser', '--no-open']
  const env = {
    ...process.env,
    BEAMSCAPE_PROFILE: join(dir, 'profile'),
    TMPDIR: dir,
    no_proxy: '*',
    npm_config_no_proxy: '*',
  }
  const server = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'inherit'] })
  const exited = once(server, 'exit')
  const url = await Promise.race([
    once(server.stdout, 'data').then(([text]) => /http:\S+/.exec(String(text))?.[0]),
    exited.then(() => undefined),
  ])
  if (!url) throw new Error('The browser host printed no address. Has `npm run build` been run?')

  const browser = await chromium.launch({ executablePath: findBrowser(), args: SOFTWARE_GL })
  const page = await (await browser.newContext()).newPage()
  return {
    page,
    url,
    async pick(paths, action) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), action()])
      await chooser.setFiles(paths)
    },
    async save(folder, action) {
      const [download] = await Promise.all([page.waitForEvent('download'), action()])
      const path = join(folder, download.suggestedFilename())
      await download.saveAs(path)
      return path
    },
    resize: (width, height) => page.setViewportSize({ width, height }),
    async stop(how) {
      await browser.close()
      server.kill(how === 'crash' ? 'SIGKILL' : 'SIGINT')
      await exited
    },
  }
}
