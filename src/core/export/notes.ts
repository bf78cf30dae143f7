import type { Model } from '../fit/model'
import type { Point3 } from '../geo/types'
import type { RadioSetup } from '../radio/types'
import { ownCoordinates } from './points'
import type { Notes } from './raster'

export function describeAntenna({ antenna }: RadioSetup): string {
  if (!antenna) return 'none'
  if (antenna.kind === 'codebook') return `codebook of ${antenna.beams.length} beams`
  const { columns, rows, mounting, element } = antenna
  const facing =
    mounting.kind === 'down' ? 'facing down' : `at azimuth ${mounting.azimuthDeg}°, ${mounting.downtiltDeg}° down`
  return `${columns}×${rows} array ${facing}, ${element === 'isotropic' ? 'isotropic' : 'TR 38.901'} elements`
}

export const describePower = ({ txPowerDbm }: RadioSetup): string =>
  txPowerDbm === null ? 'not stated; 0 dBm assumed' : `${txPowerDbm} dBm per resource element`

export const describePosition = (model: Model, point: Point3): string => ownCoordinates(model.frame).of(point).join(',')

/** What every export records of the model behind it. `model` is short enough to stand in each row of a table. */
export const modelNotes = (model: Model, title: string): Notes => ({
  title: title || 'Beamscape export',
  model: `${model.settings.method} seed ${model.settings.seed} on ${model.links} links`,
  model_choices: model.choices.map(({ label, value }) => `${label}: ${value}`).join('; '),
  held_out_rmse_db: model.validation.rmseDb.toFixed(2),
  tx_power: describePower(model.radio),
  antenna: describeAntenna(model.radio),
  software: 'Beamscape',
})
