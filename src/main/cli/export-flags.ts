import { InvalidArgumentError, Option, type Command } from 'commander'
import { extname, parse } from 'node:path'
import { leastStepOf, PALETTE_NAMES, type ColourScale, type PaletteName } from '../../core/plan/maps/scale'
import { FORMATS, type Format } from '../../core/present/export/types'
import { latLonSchema } from '../../core/world/frame'
import type { Frame, LatLon } from '../../core/world/types'
import { UsageError } from './command'
import { unusedFlags } from './unused-flags'
import { finiteNumber, listOf } from './values'

export interface OriginFlags {
  origin?: LatLon
}

export interface PictureFlags extends OriginFlags {
  palette?: PaletteName
  range?: number[]
  colourStep?: number
}

function parseOrigin(text: string): LatLon {
  const [latDeg, lonDeg, ...more] = listOf(finiteNumber)(text)
  const { data } = latLonSchema.safeParse({ latDeg, lonDeg })
  if (!data || more.length > 0) throw new InvalidArgumentError('Expected LAT,LON in degrees.')
  return data
}

function parseRange(text: string): number[] {
  const range = listOf(finiteNumber)(text)
  if (range.length !== 2 || range[0] >= range[1]) throw new InvalidArgumentError('Expected LOW,HIGH.')
  return range
}

export const declareOrigin = (command: Command): Command =>
  command.option(
    '--origin <lat,lon>',
    'where 0,0 of a survey in local metres is; KML, KMZ and missions need it',
    parseOrigin,
  )

export const declarePictureFlags = (command: Command): Command =>
  declareOrigin(command)
    .addOption(new Option('--palette <name>', 'the colours of a PNG or KMZ').choices(PALETTE_NAMES))
    .option('--range <low,high>', 'the values at the two ends of the palette', parseRange)
    .option('--colour-step <size>', 'colour in classes of this size, such as 10 dB', finiteNumber)

/** Null if the flags leave the layer's own scale as it is. */
export function scaleOf({ palette, range, colourStep: step }: PictureFlags, own: ColourScale): ColourScale | null {
  if (!palette && !range && step === undefined) return null
  const scale = { palette: palette ?? own.palette, min: range?.[0] ?? own.min, max: range?.[1] ?? own.max }
  if (step === undefined) return scale
  if (scale.palette === 'categories') throw new UsageError('--colour-step does not apply to categories.')
  if (step < leastStepOf(scale))
    throw new UsageError(`--colour-step must be at least ${leastStepOf(scale)} for this range.`)
  return { ...scale, step }
}

/** What the outputs leave unused of `--origin` and the colours. */
export const exportFlagWarnings = (flags: PictureFlags, formats: readonly Format[], frame: Frame): string[] => [
  ...(frame.kind === 'local' ? [] : unusedFlags(flags, ['origin'], 'the model already has its place on Earth')),
  ...(formats.includes('png') || formats.includes('kmz')
    ? []
    : unusedFlags(flags, ['palette', 'range', 'colourStep'], 'only a .png or a .kmz has colours')),
]

/** An export's title: the project's file name and the model's name. */
export const titleOf = (projectPath: string, { name }: { name: string }): string =>
  `${parse(projectPath).name}: ${name}`

const OTHER_EXTENSIONS: Record<string, string> = { '.tiff': '.tif', '.json': '.geojson' }

export const extensionsOf = (formats: readonly Format[]): string =>
  formats.map((format) => FORMATS[format].extension).join(', ')

/** The format that a file's name asks for. */
export function formatOf<Allowed extends Format>(path: string, allowed: readonly Allowed[]): Allowed {
  const extension = extname(path).toLowerCase()
  const format = allowed.find((each) => FORMATS[each].extension === (OTHER_EXTENSIONS[extension] ?? extension))
  if (format) return format
  throw new UsageError(`The ending of ${path} sets its format, and must be one of ${extensionsOf(allowed)}.`)
}
