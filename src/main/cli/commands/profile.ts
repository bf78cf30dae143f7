import { parsePosition } from '../../../core/world/frame'
import { profileJob } from '../../jobs/plan'
import type { CliCommand } from '../command'
import { formatFixed, formatTable } from '../format'
import { positionJson, positionText } from '../positions'
import { declareProject, openModel, type ProjectFlags } from '../project-flags'
import { finiteNumber, numberFrom } from '../values'

interface Flags extends ProjectFlags {
  tx: string
  rx: string
  yaw: number
  frequency?: number
}

export const command: CliCommand<[project: string], Flags> = {
  declare(command) {
    declareProject(
      command.description('show one link: its gain, the learned ground under it, and the altitude that clears'),
    )
      .requiredOption('--tx <position>', 'the beamforming end, as X,Y,Z or LAT,LON,Z', positionText)
      .requiredOption('--rx <position>', 'the other end', positionText)
      .option('--yaw <deg>', "the array's heading, clockwise from north", finiteNumber, 0)
      .option('--frequency <ghz>', "for the Fresnel zone (default: the survey's, or 28)", numberFrom(0.001, 1000))
  },

  async run([path], flags, cli) {
    const { model, warnings } = await openModel(path, flags)
    const [tx, rx] = [flags.tx, flags.rx].map((text) => parsePosition(text, model.frame))
    const request = { tx, rx, yawDeg: flags.yaw, frequencyGhz: flags.frequency ?? null }
    const profile = await cli.run(profileJob, { model, request })
    const altitude = (altitudeM: number | null): string => (altitudeM === null ? 'none' : String(altitudeM))
    const text = formatTable([
      ['Range [m]', formatFixed(profile.rangeM, 1)],
      ['Line-of-sight probability', formatFixed(profile.pLos)],
      ['Gain [dB]', formatFixed(profile.gainDb, 1)],
      ['Its standard deviation [dB]', formatFixed(profile.gainSdDb, 1)],
      ['RSRP [dBm]', formatFixed(profile.rsrpDbm, 1)],
      ['Best beam', formatFixed(profile.bestBeam, 0)],
      ['Evidence', formatFixed(profile.evidence)],
      [`Lowest ${profile.raisedEnd} altitude that clears [m]`, altitude(profile.clearAltitudeM)],
      ['  with 60 % of the Fresnel zone [m]', altitude(profile.fresnelClearAltitudeM)],
    ])
    const ends = { tx: positionJson(tx, model.frame), rx: positionJson(rx, model.frame) }
    const all = [...warnings, ...profile.warnings]
    return { json: { ...ends, ...profile, request: undefined, warnings: all }, text, warnings: all }
  },
}
