import { expert, settingGroup } from './settings'

const city = settingGroup('City')
const survey = settingGroup('Survey')
const motion = settingGroup('Motion')
const antenna = settingGroup('Antenna')
const channel = settingGroup('Channel')
const receiver = settingGroup('Reports')
const faults = settingGroup('Faults')

/** Every setting of a scenario, in the order a form shows them. The defaults are the paper's Table I. */
// prettier-ignore
export const SCENARIO_SETTINGS = {
  areaM: city.number(200, 'm', [20, 5000, 10], 'Area side', 'The side of the square that is surveyed.'),
  layout: city.choice({ grid: 'Aligned squares', rotated: 'Shifted and rotated' }, 'Buildings',
    'One building per lot: equal squares, or rectangles of random size, place and angle.'),
  buildingWidthM: city.number(25, 'm', [5, 500, 0.5], 'Lot width', 'The side of a lot, and of an aligned building.'),
  streetWidthM: city.number(20, 'm', [1, 500, 0.5], 'Street width', 'The gap between neighbouring lots.'),
  heightModeM: city.number(15, 'm', [1, 300, 1], 'Commonest height', 'The mode of the Rayleigh law that heights follow.'),
  minHeightM: expert(city.number(5, 'm', [0, 1000, 1], 'Lowest building', 'Heights are drawn above this.')),
  maxHeightM: city.number(35, 'm', [1, 1000, 1], 'Tallest building', 'Heights are drawn below this.'),
  shiftM: expert(city.number(6, 'm', [0, 100, 1], 'Largest shift',
    'How far a rotated building may move from the middle of its lot, along each axis.')),
  minSideM: expert(city.number(12, 'm', [1, 500, 1], 'Shortest side', 'The least side of a rotated building.')),
  maxSideM: expert(city.number(30, 'm', [1, 500, 1], 'Longest side', 'The greatest side of a rotated building.')),
  originLatDeg: expert(city.optional('Local metres', '°', [-85, 85, 0.0001], 'Origin latitude',
    'Places the south-west corner on Earth, so that maps are georeferenced.')),
  originLonDeg: expert(city.optional('Local metres', '°', [-180, 180, 0.0001], 'Origin longitude',
    'The longitude of the south-west corner.')),

  transmitter: survey.choice({ uav: 'UAV at random positions', flight: 'UAV on a flown route', mast: 'One fixed mast' }, 'Transmitter',
    'What carries the array. A mast has one position, which the test links share.'),
  relays: survey.count(49, 100_000, 'Relay positions', 'Every UE is measured at each. On a route or with walking UEs, these are the samples.'),
  ues: survey.count(4096, 1_000_000, 'UEs', 'Ground positions, spread evenly outside the buildings.'),
  relayHeightM: survey.number(40, 'm', [1, 1000, 1], 'Relay height', 'The height of the array above ground.'),
  relayHeightSpanM: expert(survey.number(0, 'm', [0, 1000, 5], 'Height span',
    'Each UAV position is up to this much above the relay height.')),
  ueHeightM: expert(survey.number(1.5, 'm', [0, 500, 0.5], 'UE height', 'The height of the UE antennas above ground.')),
  mastXM: expert(survey.optional('Middle', 'm', [-5000, 10_000, 1], 'Mast east', 'Measured from the west edge of the area.')),
  mastYM: expert(survey.optional('Middle', 'm', [-5000, 10_000, 1], 'Mast north', 'Measured from the south edge of the area.')),
  testRelays: expert(survey.count(10, 100_000, 'Test relay positions', 'New relay positions on which a model is scored.')),
  testUes: expert(survey.count(1000, 1_000_000, 'Test UEs', 'New UE positions on which a model is scored.')),
  seed: { ...survey.number(1, '', [0, 2 ** 32 - 1, 1], 'Seed', 'The same seed gives the same city and measurements.'), integer: true },

  flightSpeedMps: motion.number(5, 'm/s', [0.1, 30, 0.5], 'Flight speed', 'The UAV’s speed along a pass. It slows in turns.'),
  passSpacingM: motion.number(25, 'm', [5, 1000, 5], 'Pass spacing', 'The gap between neighbouring passes of the route.'),
  leanDeg: motion.number(0, '°', [0, 45, 1], 'Lean', 'The UAV pitches down this far in cruise and rolls as far into turns, and logs both.'),
  walkSpeedMps: motion.number(0, 'm/s', [0, 30, 0.1], 'Walking speed', 'At 0 the UEs stand still. People walk at about 1.4 m/s.'),
  sampleIntervalS: motion.number(1, 's', [0.01, 60, 0.1], 'Sample interval', 'The time from one sample to the next.'),

  txPowerDbm: antenna.number(30, 'dBm', [-50, 80, 1], 'Transmit power', 'Per resource element, before beam gain.'),
  arrayColumns: antenna.count(8, 32, 'Array columns', 'Elements across the array. There is one beam per element.'),
  arrayRows: antenna.count(8, 32, 'Array rows', 'Elements along the array. One isotropic element alone means no beams.'),
  arrayDowntiltDeg: expert(antenna.number(90, '°', [-90, 90, 1], 'Downtilt', '90 faces the ground and 0 the horizon.')),
  arrayAzimuthDeg: expert(antenna.number(0, '°', [0, 360, 1], 'Azimuth', 'The way the array faces, clockwise from north.')),
  element: expert(antenna.choice({ isotropic: 'Isotropic', tr38901: '3GPP TR 38.901' }, 'Element pattern',
    'The 3GPP element has 8 dBi and a 65° beam.')),

  losSigmaDb: channel.number(6, 'dB', [0, 30, 0.5], 'LOS shadowing σ', 'The spread of LOS gain about its law.'),
  nlosSigmaDb: channel.number(6, 'dB', [0, 30, 0.5], 'NLOS shadowing σ', 'The spread of NLOS gain about its law.'),
  reflectionLossDb: channel.optional('No reflections', 'dB', [0, 60, 1], 'Wall reflection loss',
    'Adds the paths that bounce once off a wall, each this much weaker than LOS.'),
  losAlpha: expert(channel.number(2.1, '', [0, 10, 0.01], 'LOS exponent α', 'LOS gain falls by 10·α dB per decade of range.')),
  losBetaDb: expert(channel.number(-61.34, 'dB', [-200, 50, 0.01], 'LOS intercept β', 'The LOS law’s gain at 1 m.')),
  nlosAlpha: expert(channel.number(3.53, '', [0, 10, 0.01], 'NLOS exponent α', 'NLOS gain falls by 10·α dB per decade of range.')),
  nlosBetaDb: expert(channel.number(-53.22, 'dB', [-200, 50, 0.01], 'NLOS intercept β', 'The NLOS law’s gain at 1 m.')),
  frequencyGhz: expert(channel.number(28, 'GHz', [0.01, 300, 0.1], 'Frequency', 'Sets the Fresnel zone only; the laws set the gain.')),
  losCorrelationM: expert(channel.optional('Independent', 'm', [0.1, 5000, 1], 'LOS correlation distance',
    'How far a UE moves for LOS shadowing’s correlation to fall to 1/e. TR 38.901 UMi has 10 m.')),
  nlosCorrelationM: expert(channel.optional('Independent', 'm', [0.1, 5000, 1], 'NLOS correlation distance',
    'The same for NLOS shadowing. TR 38.901 UMi has 13 m.')),
  relayCorrelationM: expert(channel.optional('As for the UE', 'm', [0.1, 5000, 1], 'Relay correlation distance',
    'The same for a move of the relay, where shadowing is correlated.')),
  paths: expert(channel.count(12, 100, 'Paths', 'Rays per link, the direct one included.')),
  kFactorDb: expert(channel.number(9, 'dB', [-20, 60, 1], 'K-factor', 'The direct ray’s power over that of the rest, in LOS.')),
  azimuthSpreadDeg: expert(channel.number(15, '°', [0, 180, 1], 'Azimuth spread', 'The standard deviation of the scattered rays’ azimuth.')),
  zenithSpreadDeg: expert(channel.number(5, '°', [0, 90, 1], 'Zenith spread', 'The standard deviation of the scattered rays’ zenith angle.')),

  reportedBeams: { ...receiver.optional('All', '', [1, 1024, 1], 'Beams reported', 'Only this many of the strongest beams are kept. A 5G report holds 4.'), integer: true },
  powerStepDb: receiver.optional('Exact', 'dB', [0.01, 10, 1], 'Power step', 'Reported powers are rounded to this step.'),
  sensitivityDbm: receiver.optional('None', 'dBm', [-200, 0, 1], 'Sensitivity', 'Weaker beams are not heard. A link may hear nothing at all.'),
  yawRangeDeg: receiver.number(0, '°', [0, 180, 5], 'UAV yaw', 'At each position the UAV heads up to this far from north, and logs its heading.'),
  gnssErrorM: receiver.number(0, 'm', [0, 100, 0.5], 'GNSS error', 'The standard deviation of each logged position, east and north.'),

  ueDriftM: faults.number(0, 'm', [0, 100, 0.5], 'UE GNSS drift', 'The standard deviation of a slow error in each UE’s position, east and north.'),
  ueDriftTimeS: faults.number(60, 's', [0.1, 86_400, 10], 'Drift time', 'How long the drift’s correlation takes to fall to 1/e.'),
  compassErrorDeg: faults.number(0, '°', [-180, 180, 1], 'Compass error', 'The logged heading is this far clockwise of the true one.'),
  clockOffsetS: faults.number(0, 's', [-60, 60, 0.1], 'Clock offset', 'Each sample logs the pose that the UAV had this much earlier.'),
  mountPitchDeg: faults.number(0, '°', [-45, 45, 1], 'Mounting pitch', 'The array is fixed this far nose up, which nothing logs.'),
  mountRollDeg: faults.number(0, '°', [-45, 45, 1], 'Mounting roll', 'The array is fixed this far right side down, which nothing logs.'),
  bodyLossDb: faults.number(0, 'dB', [0, 60, 1], 'Body loss', 'How much every path loses while a UE is behind its user.'),
  bodyLossPercent: faults.number(10, '%', [0, 100, 1], 'Body loss share', 'How much of the time each UE has body loss.'),
  bodyLossTimeS: faults.number(5, 's', [0.1, 3600, 1], 'Body loss duration', 'The mean length of one episode.'),
  phaseErrorDeg: faults.number(0, '°', [0, 180, 5], 'Element phase error', 'The RMS of a fixed error in each element, which distorts the beams.'),
  noiseFloorDbm: faults.optional('None', 'dBm', [-200, 0, 1], 'Noise floor', 'This power is added to every beam.'),
  beamOrder: faults.choice({ described: 'As described', shuffled: 'Shuffled' }, 'Beam order',
    'Shuffled beams stand for a codebook that the survey’s antenna doesn’t describe.'),
}
