import { InvalidArgumentError, Option, type Command } from 'commander'
import { InputError } from '../../core/common/errors'
import { mean } from '../../core/common/math'
import type { Model } from '../../core/model/model'
import { createFrameTransform } from '../../core/world/frame'
import type { Bounds, Building, Frame } from '../../core/world/types'
import { boundsAround } from '../../core/plan/maps/extent'
import { surveySites, type SurveySites } from '../../core/plan/maps/sites'
import {
  DEFAULT_THRESHOLD_DBM,
  DEFAULT_UE_HEIGHT_M,
  mapRequestSchema,
  MAX_AREAS,
  MAX_SITES,
  type MapRequest,
  type Site,
} from '../../core/plan/maps/types'
import { buildingsFor } from '../../core/project/items'
import { UsageError } from './command'
import { readPolygonFiles } from './polygon-files'
import { parseSites, positionTexts } from './positions'
import type { OpenedModel } from './project-flags'
import { finiteNumber, listOf, numberFrom, repeated } from './values'

export interface MapFlags {
  tx?: string[]
  rx?: string[]
  site?: string[]
  height?: number
  resolution?: number
  bounds?: number[]
  yaw: number
  threshold: number
  area?: string[]
  outdoor?: boolean
  bandwidth?: number
  subcarrier?: number
  noiseFigure?: number
  load?: number
}

function parseCorners(text: string): number[] {
  const values = listOf(finiteNumber)(text)
  if (values.length === 4 && values[0] !== values[2] && values[1] !== values[3]) return values
  throw new InvalidArgumentError('Expected two opposite corners: X1,Y1,X2,Y2 or LAT1,LON1,LAT2,LON2.')
}

export const declareBounds = (command: Command, otherwise: string): Command =>
  command.option('--bounds <corners>', `X1,Y1,X2,Y2 or LAT1,LON1,LAT2,LON2 (default: ${otherwise})`, parseCorners)

export function boundsOfCorners(corners: number[] | undefined, frame: Frame): Bounds | null {
  if (!corners) return null
  const { fromOwn } = createFrameTransform(frame)
  return boundsAround([fromOwn(corners[0], corners[1]), fromOwn(corners[2], corners[3])])
}

export function declareMapFlags(command: Command): Command {
  const rxHelp = 'a fixed receiver, to map where the transmitter could be: the sky over a UE; repeatable'
  const siteHelp = 'a fixed site of the survey by its tx_id or rx_id, or "all"; repeatable'
  command
    .option('--tx <position>', 'a fixed transmitter, as X,Y,Z or LAT,LON,Z; repeat it for best server', positionTexts)
    .addOption(new Option('--rx <position>', rxHelp).argParser(positionTexts).conflicts('tx'))
    .addOption(new Option('--site <id>', siteHelp).argParser(repeated).conflicts(['tx', 'rx']))
    .option(
      '--height <m>',
      'of the pixels (default: 1.5 with --tx, else that of the moving end in the survey)',
      numberFrom(0, 20_000),
    )
    .option('--resolution <m>', 'pixel size (default: about 200 pixels across)', numberFrom(0.001, 10_000))
    .option(
      '--yaw <deg>',
      "the array's heading, clockwise from north; at 0, a sector faces its own azimuth",
      finiteNumber,
      0,
    )
    .option('--threshold <dbm>', 'the RSRP that counts as covered', finiteNumber, DEFAULT_THRESHOLD_DBM)
    .option('--area <file>', 'GeoJSON polygons to count coverage in; repeatable', repeated)
    .option('--outdoor', 'count coverage outside known buildings only, or else outside learned obstacles')
    .option('--bandwidth <mhz>', 'of the carrier, for throughput (default: 20)', numberFrom(0.001, 10_000))
    .option(
      '--subcarrier <khz>',
      'the width that the powers are measured in, for noise (default: 15)',
      numberFrom(0.001, 1e7),
    )
    .option('--noise-figure <db>', "the receiver's, for SINR (default: 9)", numberFrom(0, 50))
    .option('--load <share>', 'of the interfering sites, 0 to 1 (default: 1)', numberFrom(0, 1))
  return declareBounds(command, 'the surveyed area')
}

function namedSites(ids: readonly string[], surveyed: SurveySites | null, { network }: Model): Site[] {
  // A stale model still maps the sites that it was fitted with.
  const fitted = [...(network?.sites ?? [])].sort((a, b) => b.links - a.links).slice(0, MAX_SITES)
  const known: Site[] = surveyed?.[surveyed.siteEnd].sites ?? fitted
  if (known.length === 0) throw new InputError('The survey has no fixed sites. Give a position with --tx or --rx.')
  if (ids.includes('all')) return known
  return ids.map((id) => {
    const site = known.find(({ name }) => name === id)
    if (site) return site
    const names = [...new Set(known.flatMap(({ name }) => name ?? []))]
    throw new InputError(`The survey has no site "${id}". Choose from: ${['all', ...names].join(', ')}.`)
  })
}

/** The map the flags ask for, and warnings. With no site given, it is the survey's most central one. */
export async function mapRequestOf(
  flags: MapFlags,
  { project, item, model, surveyItem }: OpenedModel,
): Promise<{ map: MapRequest; buildings: Building[] | null; warnings: string[] }> {
  // A transmitter's position leaves nothing to look up, unless the survey's receivers were its sites.
  const needsSurvey = !flags.tx || model.network?.end !== 'tx'
  const surveyed = surveyItem && needsSurvey ? surveySites(surveyItem.survey) : null
  const fixed = flags.tx ? 'tx' : flags.rx ? 'rx' : (surveyed?.siteEnd ?? model.network?.end ?? 'tx')
  const given = flags.tx ?? flags.rx
  const sites = flags.site
    ? namedSites(flags.site, surveyed, model)
    : given
      ? parseSites(given, model.frame)
      : surveyed?.firstMap.sites
  if (!sites) throw new UsageError('Give the fixed end with --tx or --rx.')
  if (sites.length > MAX_SITES) throw new UsageError(`A map takes at most ${MAX_SITES} sites.`)
  const moving = surveyed?.[fixed === 'tx' ? 'rx' : 'tx']
  const usualM = moving
    ? Math.max(0, moving.medianM)
    : flags.site && model.network && Math.max(0, mean(model.network.heightsM))
  const heightM = flags.height ?? (flags.tx ? DEFAULT_UE_HEIGHT_M : usualM)
  if (heightM === undefined) throw new UsageError('Give the height of the pixels with --height.')

  const warnings: string[] = []
  if (flags.tx && surveyed?.siteEnd === 'rx' && surveyed.rx.sites.length > 0) {
    warnings.push('In this survey the receivers are the fixed, high end. For the coverage of one, use --site or --rx.')
  }
  const map = mapRequestSchema.parse({
    fixed,
    sites,
    heightM,
    yawDeg: flags.yaw,
    resolutionM: flags.resolution,
    thresholdDbm: flags.threshold,
    areas: await readPolygonFiles(flags.area ?? [], model.frame, MAX_AREAS),
    outdoorOnly: flags.outdoor,
    service: {
      bandwidthMhz: flags.bandwidth,
      subcarrierKhz: flags.subcarrier,
      noiseFigureDb: flags.noiseFigure,
      load: flags.load,
    },
    pixelsAcross: given || flags.site ? undefined : surveyed?.firstMap.pixelsAcross,
  })
  const buildings = flags.outdoor ? buildingsFor(project, item) : null
  return { map: { ...map, bounds: boundsOfCorners(flags.bounds, model.frame) }, buildings, warnings }
}
