import { expect, it } from 'vitest'
import { defaultImportOptions } from '../options'
import { Columns, settingOf } from './detect'
import { ROLE_NAMES } from './roles'

function rolesOf(...headers) {
  const columns = new Columns(
    { name: 'a.csv', headers, sample: [], decimal: 'point' },
    defaultImportOptions(),
    settingOf('survey'),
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

const logRolesOf = (kind, ...headers) => {
  const table = { name: 'a.csv', headers, sample: [], decimal: 'point' as const }
  const columns = new Columns(table, defaultImportOptions(), settingOf(kind))
  return Object.fromEntries(ROLE_NAMES.flatMap((role) => columns.candidates(role).map((at) => [role, headers[at]])))
}

it.each(
  Object.entries({
    rsrp_dbm: `RSRP_5G|PCell RSRP|RSRP_4G|LTE_UE_RSRP|RSRP avg|RSRP (NR SpCell)|Serving Cell RSRP (dBm)|lteRsrp|ltersrp|5GRSRP
      NR5G_RSRP|LTE KPI PCell Serving RSRP [dBm]|SS-RSRP (dBm) [1]|Avg. SS-RSRP|nr.ssRsrp|rsrp n78|RSRP Band 3|NB-IoT RSRP|LTERSSI
      MS1_RSRP|All-Serving Cell RSRP (dBm)|wifi_rssi|Signal strength (dBm)|RxLev Sub|signal_dbm|Received Signal Power|modem_rsrp`,
    rx_lat: `location.latitude|GPS[0].Lat|gpslatitude|All-Latitude|Lat.|latitudeE7|lat_e7|Lat (degE7)|fix_lat|Position Latitude (WGS84)
      MS1 Latitude|geo_lat|van_lat|Modem lat`,
    rx_lon: 'Lon.|GPS_Long|longitude_deg|location.lng|Longitude (E)',
    rx_z: 'Height AGL|agl|alt_rel|GPS Altitude (m)|heightAboveGround|altitude_msl|Alt (AMSL)|baro_alt',
    tx_lat: 'ServingCell_Lat|eNB latitude|gNB_lat|Mast Lat',
    tx_ground: 'Site ground elevation',
    time: 'deviceTime|GPS Time|time_utc_usec|Sample time|Log Timestamp|epoch_ms|UTC time|measured_at_utc|time_boot_ms|TimeUS',
    beam: 'Serving SSB index|NR SSB Beam Index|Beam index (NR SpCell)',
    path_loss_db: 'DL pathloss|Path loss (LTE pcell)',
  }).flatMap(([role, headers]) => headers.split(/\||\n +/).map((header) => [header, role])),
)('finds the words of "%s", and reads it as %s', (header, role) => {
  expect(rolesOf(header)).toEqual([role])
})

it.each(
  `NRxRSRP|NRxLev1|N1 RSRP|RSRP (LTE detected) - 1|nbr_rsrp|NCell RSRP|RSRP threshold|RSRP std|RSRQ_5G|Noise level|UE Tx power
  PUSCH power|rc_signal|Home latitude|lat_error|Lat accuracy|Building height|Altitude accuracy|Time zone|Round trip time|Sea level
  Timing advance|Long term average|Elevation angle|Signal quality`.split(/\||\n +/),
)('finds a telling word in "%s", and still gives it no role', (header) => {
  expect(rolesOf(header)).toEqual([null])
})

it.each([
  ['RelHomeAlt', 'Alt', 'RelOriginAlt'],
  ['relative_alt', 'alt'],
  ['alt_home', 'alt_wgs84', 'home_alt'],
  ['Baro altitude', 'GPS altitude'],
  ['Height (m a.g.l.)', 'Height (m a.s.l.)'],
  ['OSD.height [ft]', 'OSD.altitude [ft]', 'OSD.vpsHeight [ft]', 'HOME.height [ft]', 'OSD.heightMax [ft]'],
  ['alt', 'alt_ellipsoid', 'delta_alt', 'terrain_alt', 'alt_reset_counter'],
  ['altitude(feet)', 'max_altitude(feet)', 'ascent(feet)'],
  ['height_above_takeoff(feet)', 'altitude_above_seaLevel(feet)', 'height_sonar(feet)', 'altitude(feet)'],
  [
    'height_above_ground_at_drone_location(feet)',
    'height_above_takeoff(feet)',
    'ground_elevation_at_drone_location(feet)',
  ],
  ['altitude_msl_m', 'altitude_ellipsoid_m'],
  ['altitudeRelative', 'altitudeAMSL'],
  ['Alt AGL', 'UAV altitude'],
])('takes "%s" for a flight log\'s height before the others', (best, ...others) => {
  expect(logRolesOf('flight-log', ...others, best).tx_z).toBe(best)
  expect(logRolesOf('flight-log', best, ...others).tx_z).toBe(best)
})

it("takes a site's elevation for the ground's", () => {
  for (const height of ['Height', 'Antenna height (m AMSL)', 'Ant_Ht_AGL'])
    expect(logRolesOf('sites', 'Elevation', height)).toEqual({ tx_ground: 'Elevation', tx_z: height })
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
