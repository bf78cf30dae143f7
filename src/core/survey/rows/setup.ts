import { InputError } from '../../common/errors'
import { resolveCrs } from '../../world/crs'
import type { Frame } from '../../world/types'
import type { Coordinates } from '../columns/position'
import { type Codebook, readCodebook } from '../companions/codebook'
import { type FlightLog, readFlightLog } from '../companions/flight-log'
import { readSiteList, type SiteList } from '../companions/site-list'
import type { FileKind, ImportOptions } from '../options'
import { type Source, type Table, withTable } from '../table/table'
import { Ledger } from './ledger'

/** What the files of one import have in common. */
export interface Setup {
  options: ImportOptions
  /** The files of kind `survey`, in the order of the ledger's. */
  sources: Source[]
  ledger: Ledger
  coordinates: Coordinates
  /** The frame of an earlier survey that these positions must go into. */
  frame: Frame | null
  /** Whether positions are latitude and longitude. Null until a file or the frame says. */
  onEarth: boolean | null
  /** Whether a file gave x and y of `coordinates.crs`. */
  projected: boolean
  /** Whether a file's dates could have the day or the month first. Its times then serve the checks, and are not kept. */
  datesUnsure: boolean
  /** What the usual "no value" numbers become in each end's height column. */
  suspectHeightsM: { tx: Set<number>; rx: Set<number> }
  sites: SiteList | null
  flight: FlightLog | null
  codebook: Codebook | null
}

/** The options' encoding and separator describe the measurement files. Companions come from other tools. */
export const companionOptions = (options: ImportOptions): ImportOptions => ({
  ...options,
  encoding: null,
  separator: null,
})

/** Looks up the coordinate system and reads the companion files. */
export async function prepare(all: readonly Source[], options: ImportOptions, frame: Frame | null): Promise<Setup> {
  const sources = all.filter(({ kind }) => kind === 'survey')
  if (sources.length === 0) throw new InputError('There is no measurement file to read. Add one.')
  const ledger = new Ledger(sources.map(({ name }) => name))
  const crsText = options.crs ?? (frame?.kind === 'projected' ? (frame.definition ?? frame.crs) : null)
  const crs = crsText === null ? null : await resolveCrs(crsText)
  const coordinates: Coordinates = { crs, prefer: crs || frame?.kind === 'local' ? 'x-y' : 'lat-lon' }

  const companion = async <T>(kind: FileKind, read: (table: Table) => Promise<T>): Promise<T | null> => {
    const [source, second] = all.filter((each) => each.kind === kind)
    if (second) throw new InputError(`Give one ${kind} file, not both ${source.name} and ${second.name}.`)
    return source ? withTable(source, companionOptions(options), read) : null
  }
  const givers =
    all.filter(({ kind }) => kind === 'sites' || kind === 'flight-log').length + Number(options.site !== null)
  if (givers > 1)
    throw new InputError('The transmitter comes from one of --tx, --sites and --flight-log. Give only one.')
  return {
    options,
    sources,
    ledger,
    coordinates,
    frame,
    onEarth: frame && frame.kind !== 'local',
    projected: false,
    datesUnsure: false,
    suspectHeightsM: { tx: new Set(), rx: new Set() },
    sites: await companion('sites', (table) => readSiteList(table, options, coordinates)),
    flight: await companion('flight-log', (table) => readFlightLog(table, options, coordinates, ledger)),
    codebook: await companion('codebook', readCodebook),
  }
}

/** Refuses positions in local metres beside positions on Earth. `subject` says whose they are. */
export function requireSameSpace(setup: Setup, onEarth: boolean, subject: string): void {
  setup.onEarth ??= onEarth
  if (setup.onEarth === onEarth) return
  const [these, others] = onEarth ? ['on Earth', 'in local metres'] : ['in local metres', 'on Earth']
  const remedy =
    setup.frame?.kind === 'local'
      ? 'Give x and y in the same metres as the survey.'
      : 'Give latitude and longitude throughout, or name the system of x and y with --crs.'
  throw new InputError(`${subject} ${these}, but the ${setup.frame ? "survey's" : 'others'} are ${others}. ${remedy}`)
}
