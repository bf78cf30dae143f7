import { expect, it } from 'vitest'
import { defaultImportOptions } from '../options'
import { Columns } from './detect'
import { ROLE_NAMES } from './roles'

function rolesOf(...headers) {
  const columns = new Columns(
    { name: 'a.csv', headers, sample: [], decimal: 'point' },
    defaultImportOptions(),
    'columns',
    'rx',
  )
  return headers.map((_, column) => ROLE_NAMES.find((role) => columns.candidates(role).includes(column)) ?? null)
}

it.each(
  Object.entries({
    rx_lat: ['Latitude', 'LAT', 'UE Lat (deg)', 'gps_latitude', 'RxLat', 'RXLAT', 'Latitude [°]', 'Receiver latitude'],
    rx_lon: ['UE Lon', 'lng', 'Longitude_WGS84', 'UELongitude'],
    rx_x: ['Easting', 'UTM X [m]', 'ue_x_m'],
    rx_z: ['UE antenna height', 'Höhe (m)', 'rx_alt_agl', 'Altitude'],
    tx_lat: ['Site Latitude', 'gNB lat', 'DroneLat', 'BS_LAT', 'Cell Lat', 'Latitude (UAV)'],
    tx_z: ['UAV alt (ft)', 'Antenna Height', 'relay_z', 'Drone height above ground level (m)'],
    tx_yaw_deg: ['Yaw', 'UAV Heading (°)', 'tx_yaw_deg'],
    tx_pitch_deg: ['tx_pitch_deg', 'UAV pitch (°)', 'OSD.pitch', 'Drone pitch angle [rad]'],
    tx_roll_deg: ['tx_roll_deg', 'OSD.roll', 'Aircraft Roll [360]'],
    rx_id: ['UE ID', 'Device', 'ue_name'],
    rsrp_dbm: [
      'SS-RSRP [dBm]',
      'Level',
      'RSRP',
      'SSRSRP',
      'ssRsrp',
      'NR_SS_RSRP',
      'RxLev',
      'Rx Power (dBm)',
      'rsrp_dBm',
      'Serving RSRP',
      'L1-RSRP',
    ],
    path_loss_db: ['PL', 'PL [dB]', 'Path Loss (dB)', 'pathloss_db'],
    gain_db: ['Path gain', 'Gain (dB)'],
    beam: ['SSB Index', 'Beam ID', 'ssbIdx', 'beam_index'],
    time: ['Timestamp', 'Date/Time', 'Time (UTC)', 'time_s'],
  }).flatMap(([role, headers]) => headers.map((header) => [header, role])),
)('reads "%s" as %s', (header, role) => {
  expect(rolesOf(header)).toEqual([role])
})

it.each([
  'Tx Power',
  'tx_power_dbm',
  'RSRQ',
  'SINR',
  'Heading',
  'Pitch',
  'UE roll',
  'ID',
  'Antenna gain',
  'Battery level',
  'OSD.gpsLevel',
  'GPS signal',
  'Neighbour RSRP',
  'Speed',
  'Latency',
  'CellID',
  '',
  'GPS',
])('gives "%s" no role', (header) => {
  expect(rolesOf(header)).toEqual([null])
})

it('gives plain names to the end that is not named outright, and prefers the surer name', () => {
  expect(rolesOf('Latitude', 'Longitude', 'Height', 'UAV lat', 'UAV lon', 'UAV alt')).toEqual([
    'rx_lat',
    'rx_lon',
    'rx_z',
    'tx_lat',
    'tx_lon',
    'tx_z',
  ])
  expect(rolesOf('Latitude', 'Longitude', 'Height', 'UE lat', 'UE lon')).toEqual([
    'tx_lat',
    'tx_lon',
    'tx_z',
    'rx_lat',
    'rx_lon',
  ])
  expect(rolesOf('RSSI', 'RSRP', 'UAV height (m ASL)', 'UAV alt')).toEqual([null, 'rsrp_dbm', null, 'tx_z'])
})
