import { Command, CommanderError } from 'commander'
import { version } from '../../../package.json'
import { messageOf } from '../../core/common/errors'
import { UNCALIBRATED } from '../../core/learn/draft/uncalibrated'
import { type Pool, PRELOADS } from '../pool/pool'
import { startPool } from '../pool/start'
import { restoreCommas } from './comma-lists'
import { type Cli, type CliCommand, UsageError } from './command'
import { clearProgress, note, print, printable, showProgress } from './terminal'
import { integerFrom } from './values'

const commandModules = import.meta.glob<CliCommand>(['./commands/*.ts', '!**/*.test.ts'], { import: 'command' })

/** As the help lists them: in the order of the work. */
const ORDER =
  'app draft simulate template inspect fit info sites predict evaluate map profile place suggest export report experiment'.split(
    ' ',
  )

const EPILOGUE = `
"beamscape COMMAND --help" lists a command's arguments and flags.

Example:
  beamscape simulate --scenario rotated --relays 20 --ues 1000 -o survey.csv
  beamscape fit survey.csv --tx-power 30 -o site.beamscape
  beamscape map site.beamscape --tx 100,100,40 -o map.tif

Exit status: 0 done, 1 bad data or failure, 2 bad usage.`

interface CommonFlags {
  json?: boolean
  threads?: number
}

/** A command line's one pool, which its first job starts at the latest. */
interface Threads {
  pool?: Pool
}

/**
 * Some commands' threads start at once, and load their work while this one loads the command and reads its files. The
 * flags are not parsed yet, so a command line that may choose the threads or ask for help waits until they are.
 */
function startEarly(argv: readonly string[]): Threads {
  const preload = PRELOADS.find((name) => name === argv[0])
  return preload && !argv.some((word) => /^(--threads|--help|-h$)/.test(word)) ? { pool: startPool({ preload }) } : {}
}

async function execute(definition: CliCommand, command: Command, held: Threads): Promise<void> {
  const flags = command.optsWithGlobals<CommonFlags>()
  const { json = false, threads } = flags
  const run: Cli['run'] = (job, input, options) =>
    (held.pool ??= startPool({ threads })).run(job, input, { onProgress: showProgress, ...options })
  try {
    const result = await definition.run(command.processedArgs, flags, { run, threads, json, note, print })
    const warnings = [...new Set(result.warnings)]
    for (const warning of warnings) note(`warning: ${warning}`)
    const marks = warnings.includes(UNCALIBRATED) ? { calibrated: false } : {}
    const text = json ? JSON.stringify({ warnings, ...marks, ...result.json }, null, 2) : printable(result.text)
    if (text) await print([text.trimEnd(), '\n'])
  } finally {
    clearProgress()
  }
}

async function createProgram(argv: readonly string[], held: Threads): Promise<Command> {
  const program = new Command('beamscape')
    .description('Learns obstacles and radio maps from beam measurements, and says where a UAV relay should fly.')
    .version(version)
    .option('--json', 'print one JSON object on stdout')
    .option(
      '--threads <n>',
      'threads to use; results are the same (default: one per core, up to 8)',
      integerFrom(1, 256),
    )
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    .addHelpText('after', EPILOGUE)
    .exitOverride()
    .configureOutput({ outputError: () => undefined })

  // Only the command being run is loaded, so that it doesn't wait for the others' libraries.
  const names = ORDER.includes(argv[0]) ? [argv[0]] : ORDER
  for (const name of names) {
    const definition = await commandModules[`./commands/${name}.ts`]()
    const command = program.command(name)
    definition.declare(command)
    command.action(() => execute(definition, command, held))
  }
  return program
}

/** Runs a command line and gives its exit status. */
export async function runProgram(argv: readonly string[]): Promise<number> {
  const held = startEarly(argv)
  try {
    const program = await createProgram(argv, held)
    await program.parseAsync(restoreCommas(argv, program), { from: 'user' })
    return 0
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return 0
    // With no command, commander has already shown the help.
    if (error instanceof CommanderError && error.code === 'commander.help') return 2
    const message = messageOf(error)
      .replace(/^error: /, '')
      .replace('\n(Did you', ' (Did you')
    note(`error: ${message}`)
    if (process.env.BEAMSCAPE_DEBUG && error instanceof Error) note(error.stack ?? '')
    if (argv.includes('--json')) await print([JSON.stringify({ error: message }), '\n'])
    return error instanceof CommanderError || error instanceof UsageError ? 2 : 1
  } finally {
    await held.pool?.close()
  }
}
