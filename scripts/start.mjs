// `npm start [-- PROJECT] [flags of beamscape app]`
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { ROOT, setUp } from './setup.mjs'

const parent = process.ppid
setUp()
// npm was stopped during the build. From here on the program watches for that itself.
if (process.ppid !== parent) process.exit(1)

// In this process, so that signals and the exit status need no passing on. npm has moved to the package's folder.
const cli = join(ROOT, 'out/main/cli.js')
process.chdir(process.env.INIT_CWD ?? '.')
process.argv.splice(1, 1, cli, 'app')
await import(pathToFileURL(cli).href)
