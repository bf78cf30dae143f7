import { InputError } from '../../common/errors'
import { type Crs, resolveCrs } from '../../world/crs'
import type { Frame } from '../../world/types'
import type { RadioSite } from '../../radio/sites'
import { PowerSpan } from '../clean/powers'
import type { HeightSource } from '../clean/datums'
import type { End } from '../columns/header'
import type { Setting } from '../columns/offers'
import type { Coordinates } from '../columns/spot'
import { type Codebook, readCodebook } from '../companions/codebook'
import { type FlightLog, readFlightLog } from '../companions/flight-log'
import { readSiteList, type SiteList } from '../companions/site-list'
import type { FileKind, ImportOptions } from '../options'
import { type Source, type Table, withTable } from '../table/table'
import { Cells } from './cells'
import { Ledger } from './ledger'
import { unusedOptions } from './unused-options'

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
  /** What each file's heights are measured from. */
  heights: HeightSource[]
  /** The powers of the rows that filters left out. */
  unselected: PowerSpan
  /** What the columns of the files of kind `survey` are read in the light of. */
  setting: Setting
  sites: SiteList | null
  cells: Cells
  flight: FlightLog | null
  codebook: Codebook | null
}

/** The options' encoding and separator describe the measurement files. Companions come from other tools. */
export const companionOptions = (options: ImportOptions): ImportOptions => ({
  ...options,
  encoding: null,
  separator: null,
})

/** A later file is read in the very definition that its survey was, with what the table knows of its axes. */
async function crsFor({ crs }: ImportOptions, frame: Frame | null): Promise<Crs | null> {
  if (frame?.kind !== 'projected') return crs === null ? null : resolveCrs(crs)
  const given = crs === null ? null : await resolveCrs(crs)
  if (given && given.name !== frame.crs) return given
  const { area = null, northingFirst = false } = given ?? (await resolveCrs(frame.crs).catch(() => null)) ?? {}
  const own = await resolveCrs(frame.definition ?? frame.crs)
  return {
    ...own,
    name: frame.crs,
    definition: frame.definition ?? own.definition,
    area,
    northingFirst,
    shifts: [],
    lacksShift: false,
  }
}

/** What the other files and the options tell of a file of kind `survey`, and the end that any flight log moves. */
export function surveySetting(
  all: readonly Pick<Source, 'kind'>[],
  options: ImportOptions,
): Setting & { flightEnd: End } {
  const fixedTx = options.site !== null || options.locateSites || all.some(({ kind }) => kind === 'sites')
  const flightEnd = options.flightEnd ?? (fixedTx ? 'rx' : 'tx')
  const ueFlies = flightEnd === 'rx' && all.some(({ kind }) => kind === 'flight-log')
  return { kind: 'survey', plainEnd: 'rx', fixedTx, ueFlies, flightEnd }
}

/** Looks up the coordinate system and reads the companion files. */
export async function prepare(
  all: readonly Source[],
  options: ImportOptions,
  frame: Frame | null,
  known: readonly RadioSite[] = [],
): Promise<Setup> {
  const sources = all.filter(({ kind }) => kind === 'survey')
  if (sources.length === 0) throw new InputError('There is no measurement file to read. Add one.')
  const ledger = new Ledger(sources.map(({ name }) => name))
  const crs = await crsFor(options, frame)
  const prefer = crs || frame?.kind === 'local' ? 'x-y' : 'lat-lon'
  const near = frame && frame.kind !== 'local' ? frame.origin : null
  const typed = options.site && { latDeg: options.site[0], lonDeg: options.site[1] }
  const coordinates: Coordinates = { crs, axes: options.axes, prefer, near, typed }

  const companion = async <T>(kind: FileKind, read: (table: Table) => Promise<T>): Promise<T | null> => {
    const [source, second] = all.filter((each) => each.kind === kind)
    if (second) throw new InputError(`Give one ${kind} file, not both ${source.name} and ${second.name}.`)
    return source ? withTable(source, companionOptions(options), read) : null
  }
  const { flightEnd, ...setting } = surveySetting(all, options)
  const givers =
    all.filter(({ kind }) => kind === 'sites' || (kind === 'flight-log' && flightEnd === 'tx')).length +
    Number(options.site !== null)
  if (givers > 1)
    throw new InputError('The transmitter comes from one of --tx, --sites and --flight-log. Give only one.')
  const kinds = all.map(({ kind }) => kind)
  for (const warning of unusedOptions(options, kinds)) ledger.warn(warning)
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
    heights: [],
    unselected: new PowerSpan(),
    setting,
    cells: new Cells(known),
    sites: await companion('sites', (table) => readSiteList(table, options, coordinates, ledger)),
    flight: await companion('flight-log', (table) => readFlightLog(table, flightEnd, options, coordinates, ledger)),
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
