import { realpathSync } from 'node:fs'
import { access } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { messageOf } from '../../../core/common/errors'
import { openInBrowser } from '../../browser/open'
import { launchDesktop } from '../../electron/launch'
import { hasDisplay } from '../../electron/locate'
import { fileError } from '../../files/errors'
import type { CliCommand } from '../command'
import { integerFrom } from '../values'

interface Flags {
  browser?: boolean
  port?: number
  open: boolean
}

export const command: CliCommand<[project: string | undefined], Flags> = {
  declare(app) {
    app
      .description('open the desktop app, or serve it to a browser where Electron cannot run')
      .argument('[project]', 'a .beamscape file to open')
      .option('--browser', 'serve it to a browser even if Electron can run')
      .option(
        '--port <n>',
        'serve it to a browser on this port of 127.0.0.1 (default: any free one)',
        integerFrom(0, 65_535),
      )
      .option('--no-open', 'print the address without opening a browser')
  },

  async run([path], flags, { note, threads }) {
    if (path) await access(path).catch((error: unknown) => Promise.reject(fileError(error, 'read', path)))
    const project = path && resolve(path)
    // The program is out/main/cli.js, perhaps behind npm's link.
    const root = resolve(realpathSync(process.argv[1]), '../../..')

    if (!flags.browser && flags.port === undefined) {
      try {
        await launchDesktop({ root, project, threads, note })
        return { json: { host: 'electron' }, text: 'Beamscape is open in its own window.' }
      } catch (reason) {
        note(`${messageOf(reason)}, so Beamscape will run in a browser.`)
      }
    }
    const { startBrowserHost } = await import('../../browser/host')
    const url = await startBrowserHost({
      pageFolder: join(root, 'out/renderer'),
      port: flags.port ?? 0,
      threads,
      project,
    })
    if (flags.open && hasDisplay() && process.stdout.isTTY) openInBrowser(url)
    return {
      json: { host: 'browser', url },
      text: `Beamscape is running. Open this address; Ctrl+C stops it.\n\n  ${url}`,
    }
  },
}
