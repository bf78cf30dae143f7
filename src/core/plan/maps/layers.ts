import type { ColourScale } from './scale'

export const LAYER_NAMES = [
  'gain_db',
  'rsrp_dbm',
  'p_los',
  'gain_sd_db',
  'evidence',
  'best_beam',
  'p_coverage',
  'best_server',
  'signal_dbm',
  'sinr_db',
  'throughput_mbps',
  'unknown',
] as const
export type LayerName = (typeof LAYER_NAMES)[number]

/** What a raster's numbers mean, and how they are coloured until the user says otherwise. */
export interface Quantity {
  label: string
  /** Empty for probabilities and indices. */
  unit: string
  help: string
  /** Fixed, so that colours mean the same from one map to the next. */
  scale: ColourScale
}

const PROBABILITY = { min: 0, max: 1 }

export const LAYERS: Record<LayerName, Quantity> = {
  gain_db: {
    label: 'Channel gain',
    unit: 'dB',
    help: 'Expected path gain, without beam gain. Path loss is its negative.',
    scale: { palette: 'viridis', min: -140, max: -70 },
  },
  rsrp_dbm: {
    label: 'RSRP',
    unit: 'dBm',
    help: 'Expected power per resource element on the best beam.',
    scale: { palette: 'viridis', min: -120, max: -50 },
  },
  p_los: {
    label: 'Line-of-sight probability',
    unit: '',
    help: 'The probability that nothing blocks the direct path.',
    scale: { palette: 'cividis', ...PROBABILITY },
  },
  gain_sd_db: {
    label: 'Uncertainty',
    unit: 'dB',
    help: 'The standard deviation of a new measurement about the expected gain.',
    scale: { palette: 'magma', min: 0, max: 16 },
  },
  evidence: {
    label: 'Evidence',
    unit: '',
    help: '0 where nothing was measured along the path, 1 where it is well covered.',
    scale: { palette: 'cividis', ...PROBABILITY },
  },
  best_beam: {
    label: 'Best beam',
    unit: '',
    help: 'The beam that is expected to be strongest, directly or by reflection, counted from 0.',
    scale: { palette: 'categories', min: 0, max: 63 },
  },
  p_coverage: {
    label: 'Coverage probability',
    unit: '',
    help: 'The probability that a measured RSRP reaches the threshold.',
    scale: { palette: 'viridis', ...PROBABILITY },
  },
  best_server: {
    label: 'Best server',
    unit: '',
    help: 'The site with the strongest expected signal, counted from 1.',
    scale: { palette: 'categories', min: 1, max: 8 },
  },
  signal_dbm: {
    label: 'Signal',
    unit: 'dBm',
    help: 'The power that arrives, even where a log wouldn’t show it: under the noise floor, or from a cell that isn’t serving.',
    scale: { palette: 'viridis', min: -120, max: -50 },
  },
  sinr_db: {
    label: 'SINR',
    unit: 'dB',
    help: 'The best server’s signal over noise and the other sites on its frequency.',
    scale: { palette: 'viridis', min: -10, max: 30 },
  },
  throughput_mbps: {
    label: 'Throughput',
    unit: 'Mbit/s',
    help: 'What one user with the whole carrier would get at that SINR.',
    scale: { palette: 'viridis', min: 0, max: 90 },
  },
  unknown: {
    label: 'Unknown ground',
    unit: '',
    help: '1 where nothing was measured along the path or over the ground, so that the other layers are a guess.',
    scale: { palette: 'cividis', ...PROBABILITY },
  },
}

/** The layers that rest on a map's `service`. */
export const isServiceLayer = (name: string): boolean => name === 'sinr_db' || name === 'throughput_mbps'

export const OBSTACLE_HEIGHT: Quantity = {
  label: 'Learned obstacle height',
  unit: 'm',
  help: 'Height above ground that best explains the links. Empty where no link crossed.',
  scale: { palette: 'magma', min: 0, max: 60 },
}

/** What a model's height map holds. A draft's was given, and so was that of a model of one class with buildings. */
export const heightQuantityOf = (areGiven: boolean): Quantity =>
  areGiven
    ? { ...OBSTACLE_HEIGHT, label: 'Building height', help: 'Of the given buildings, above the ground.' }
    : OBSTACLE_HEIGHT

/** "RSRP [dBm]" */
export const captionOf = ({ label, unit }: Pick<Quantity, 'label' | 'unit'>): string =>
  unit ? `${label} [${unit}]` : label
