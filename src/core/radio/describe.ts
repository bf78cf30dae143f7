import type { RadioSetup } from './types'

export function describeAntenna({ antenna, learned }: RadioSetup): string {
  if (learned) return `${learned.beamCount} beams, learned from the survey`
  if (!antenna) return 'none'
  if (antenna.kind === 'codebook') return `codebook of ${antenna.beams.length} beams`
  if (antenna.kind === 'unknown') return `${antenna.beamCount} beams, not described`
  const { columns, rows, mounting, element } = antenna
  const facing =
    mounting.kind === 'down' ? 'facing down' : `at azimuth ${mounting.azimuthDeg}°, ${mounting.downtiltDeg}° down`
  return `${columns}×${rows} array ${facing}, ${element === 'isotropic' ? 'isotropic' : 'TR 38.901'} elements`
}

export const describePower = ({ txPowerDbm }: RadioSetup): string =>
  txPowerDbm === null ? 'not stated; 0 dBm assumed' : `${txPowerDbm} dBm per resource element`
