const BEAMS = Array.from({ length: 64 }, (_, beam) => beam)
const wideRow = (positions: string, heard: Record<number, number>): string =>
  [positions, ...BEAMS.map((beam) => heard[beam] ?? '')].join(',')

const template = (label: string, ...lines: string[]): { label: string; text: string } => ({
  label,
  text: `${lines.join('\n')}\n`,
})

/** Small files in each form, to be filled in. The rows are made-up examples. */
export const TEMPLATES = {
  survey: template(
    'Survey, one power a link',
    'tx_lat,tx_lon,tx_z,rx_lat,rx_lon,rx_z,rsrp_dbm',
    '48.137200,11.575600,40,48.137650,11.576300,1.5,-84.5',
    '48.137200,11.575600,40,48.136800,11.574400,1.5,-101.2',
  ),
  'survey-wide': template(
    'Survey, a column for each beam',
    ['tx_x,tx_y,tx_z,tx_yaw_deg,tx_pitch_deg,tx_roll_deg,rx_x,rx_y,rx_z', ...BEAMS.map((beam) => `rsrp_${beam}`)].join(
      ',',
    ),
    wideRow('100,100,40,0,0,0,130,108,1.5', { 38: -61.5, 37: -74.2, 30: -78.9 }),
    wideRow('100,100,40,0,-2,1.5,62,60,1.5', { 9: -88.4, 10: -95.1, 17: -96.3 }),
  ),
  'survey-long': template(
    'Survey, a row for each beam',
    'tx_x,tx_y,tx_z,rx_x,rx_y,rx_z,beam,rsrp_dbm',
    '100,100,40,62,60,1.5,9,-88.4',
    '100,100,40,62,60,1.5,0,-103.0',
    '100,100,40,130,108,1.5,38,-61.5',
  ),
  'ue-log': template(
    'UE log, for a site list or flight log',
    'time,cell_id,rx_lat,rx_lon,rx_z,rsrp_dbm',
    '2026-05-04T09:30:00.500Z,101,48.137650,11.576300,1.5,-84.5',
    '2026-05-04T09:30:01.500Z,101,48.137660,11.576310,1.5,-86.0',
  ),
  sites: template(
    'Site list',
    'cell_id,tx_lat,tx_lon,tx_z,tx_yaw_deg,power_dbm,frequency_mhz,tilt_deg,antenna',
    '101,48.137200,11.575600,25,0,15.2,1815,,',
    '102,48.139900,11.571100,32,120,18.2,806,,',
  ),
  'flight-log': template(
    'Flight log',
    'time,tx_lat,tx_lon,tx_z,tx_yaw_deg,tx_pitch_deg,tx_roll_deg',
    '2026-05-04T09:30:00Z,48.137200,11.575600,40,90,-4,0',
    '2026-05-04T09:30:02Z,48.137200,11.575730,40,92,-6,1.5',
  ),
  codebook: template(
    'Codebook',
    'beam,azimuth_deg,elevation_deg,azimuth_width_deg,elevation_width_deg,peak_gain_db',
    ...[-45, -15, 15, 45].map((azimuthDeg, beam) => `${beam},${azimuthDeg},-6,30,12,18`),
  ),
}

export type TemplateName = keyof typeof TEMPLATES
export const TEMPLATE_NAMES = Object.keys(TEMPLATES) as [TemplateName, ...TemplateName[]]
