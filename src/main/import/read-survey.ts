import type { WorkContext } from '../../core/common/context'
import type { Frame, Point3 } from '../../core/world/types'
import type { Network, RadioSite } from '../../core/radio/sites'
import type { Antenna, RadioSetup } from '../../core/radio/types'
import type { TerrainSource } from '../../core/survey/clean/datums'
import { readCodebook } from '../../core/survey/companions/codebook'
import { type ImportResult, importSurvey } from '../../core/survey/import'
import { defaultImportOptions, type ImportOptions } from '../../core/survey/options'
import { importPairs, importPoints, type Pairs } from '../../core/survey/queries'
import { type Source, withTable } from '../../core/survey/table/table'
import { type InputFile, sourceOf } from './source'

export type { InputFile }

export const sourcesOf = (files: readonly InputFile[], options: ImportOptions): Source[] =>
  files.map((file) =>
    sourceOf(file, !file.kind || file.kind === 'survey' ? options.sheet : (options.sheets[file.kind] ?? null)),
  )

export const readSurvey = (
  files: readonly InputFile[],
  options: ImportOptions,
  context: WorkContext,
  terrainOf?: TerrainSource,
): Promise<ImportResult> => importSurvey(sourcesOf(files, options), options, context, null, terrainOf)

/** The sites that a row may name in place of a transmitter's position. */
const transmittersOf = (network?: Network): RadioSite[] =>
  network?.end === 'tx' ? network.sites.filter(({ position }) => position !== 'unknown') : []

/** Files for a model of located sites are read as its survey was. */
const besideSites = (options: ImportOptions, network?: Network): ImportOptions => ({
  ...options,
  locateSites: options.locateSites || transmittersOf(network).some(({ position }) => position === 'estimated'),
})

/** Reads measurements to score a model on: in its frame, with its radio unless the options differ, and with no averaging. */
export function readHeldOut(
  files: readonly InputFile[],
  options: ImportOptions,
  context: WorkContext,
  { frame, radio, network }: { frame: Frame; radio: RadioSetup; network?: Network },
  terrainOf?: TerrainSource,
): Promise<ImportResult> {
  const heldOut: ImportOptions = {
    ...besideSites(options, network),
    averageRepeats: false,
    txPowerDbm: options.txPowerDbm ?? radio.txPowerDbm,
    antenna:
      options.antenna ?? (radio.learned ? { kind: 'unknown', beamCount: radio.learned.beamCount } : radio.antenna),
    sensitivityDbm: options.sensitivityDbm ?? radio.sensitivityDbm,
  }
  return importSurvey(sourcesOf(files, options), heldOut, context, frame, terrainOf, transmittersOf(network))
}

/** `files` are the pairs, then any site list or flight log that gives their transmitter. */
export const readPairs = (
  files: InputFile | readonly InputFile[],
  frame: Frame,
  options = defaultImportOptions(),
  terrainOf?: TerrainSource,
  network?: Network,
): Promise<Pairs> =>
  importPairs(
    sourcesOf([files].flat(), options),
    besideSites(options, network),
    frame,
    terrainOf,
    transmittersOf(network),
  )

export const readPoints = (
  file: InputFile,
  frame: Frame,
  terrainOf?: TerrainSource,
): Promise<{ points: Point3[]; warnings: string[] }> =>
  importPoints(sourceOf(file, null), defaultImportOptions(), frame, terrainOf)

/** A codebook by itself, where there is no survey for it to go with. */
export async function readAntenna(file: InputFile): Promise<Antenna> {
  const { beams } = await withTable(sourceOf(file, null), defaultImportOptions(), readCodebook)
  return { kind: 'codebook', beams }
}
