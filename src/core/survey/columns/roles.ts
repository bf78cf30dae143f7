import { FOOT_M } from '../../common/math'

/** How a value in some unit becomes the quantity's own: metres, degrees, dBm or dB. NaN means "no measurement". */
type Conversion = (value: number) => number

const same: Conversion = (value) => value
const decibels: Conversion = (value) => (value > 0 ? 10 * Math.log10(value) : NaN)
/** A report index stands for the middle of its 1 dB step. */
const reportIndex =
  (zeroDbm: number, last: number): Conversion =>
  (index) =>
    index >= 0 && index <= last ? index + zeroDbm + 0.5 : NaN

export interface Unit {
  label: string
  /** How headers and unit rows spell it, in lower case. */
  spellings: string[]
  convert: Conversion
}

const unit = (label: string, spellings: string, convert: Conversion): Unit => ({
  label,
  spellings: spellings.split('|'),
  convert,
})

/** Degrees and minutes run together, as in NMEA's 4730.25, or with seconds too, as in 473015.0. */
function unpacked(value: number, places: 1 | 2): number {
  let [rest, degrees] = [Math.abs(value), 0]
  for (let place = 0; place < places; place++) {
    if (rest % 100 >= 60) return NaN
    degrees = (degrees + (rest % 100)) / 60
    rest = Math.floor(rest / 100)
  }
  return Math.sign(value) * (rest + degrees)
}

const DEGREES = unit('degrees', 'deg|degs|degree|degrees|°|º|dd|360', same)
const RADIANS = unit('radians', 'rad|rads|radian|radians', (value) => (value * 180) / Math.PI)

const LENGTHS = {
  m: unit('m', 'm|meter|meters|metre|metres', same),
  ft: unit('ft', "ft|feet|foot|'", (value) => value * FOOT_M),
  km: unit('km', 'km', (value) => value * 1000),
  cm: unit('cm', 'cm', (value) => value / 100),
  mm: unit('mm', 'mm', (value) => value / 1000),
}

/** The units of each quantity. The first is the one assumed where a file names none. */
export const UNITS = {
  length: LENGTHS,
  height: { ...LENGTHS, down: unit('m, counted downward', 'down', (value) => 0 - value) },
  angle: {
    deg: DEGREES,
    rad: RADIANS,
    cdeg: unit('hundredths of a degree', 'cdeg|centidegrees', (value) => value / 100),
  },
  coordinate: {
    deg: DEGREES,
    rad: RADIANS,
    e7: unit('degrees × 1e7', 'e7', (value) => value / 1e7),
    e6: unit('degrees × 1e6', 'e6|microdegrees|udeg', (value) => value / 1e6),
    nmea: unit('degrees and minutes (ddmm.mm)', 'nmea|ddmm|ddmm.mm|ddmm.mmmm|dddmm.mmmm', (value) =>
      unpacked(value, 1),
    ),
    ddmmss: unit('degrees, minutes and seconds (ddmmss)', 'ddmmss|dddmmss', (value) => unpacked(value, 2)),
    semicircles: unit('semicircles', 'semicircles', (value) => (value * 180) / 2 ** 31),
  },
  /** Of a cell that holds both coordinates. */
  order: {
    'lat-lon': unit('latitude first', 'lat-lon', same),
    'lon-lat': unit('longitude first', 'lon-lat', same),
  },
  power: {
    dbm: unit('dBm', 'dbm|db', same),
    negated: unit('dBm without its minus sign', '-dbm', (value) => -Math.abs(value)),
    // TS 38.133 and TS 36.133.
    index: unit('5G report index', 'index|idx', reportIndex(-157, 126)),
    'lte-index': unit('LTE report index', 'asu', reportIndex(-141, 97)),
    'dbm/10': unit('tenths of a dBm', '0.1dbm|dbm/10|dbm*10', (value) => value / 10),
    'dbm/100': unit('hundredths of a dBm', '0.01dbm|dbm/100|dbm*100|mbm', (value) => value / 100),
    dbw: unit('dBW', 'dbw', (value) => value + 30),
    w: unit('W', 'w|watt|watts', (value) => decibels(value) + 30),
    mw: unit('mW', 'mw|milliwatt|milliwatts', decibels),
    uw: unit('µW', 'uw|µw|μw', (value) => decibels(value) - 30),
    nw: unit('nW', 'nw', (value) => decibels(value) - 60),
    pw: unit('pW', 'pw', (value) => decibels(value) - 90),
  },
  ratio: {
    db: unit('dB', 'db|dbi|dbm', same),
    linear: unit('linear', 'linear|lin', decibels),
  },
  /** Only for times written as plain numbers. */
  time: {
    s: unit('seconds', 's|sec|secs|second|seconds', (value) => value * 1000),
    ms: unit('milliseconds', 'ms|msec|millis|millisecond|milliseconds', same),
    us: unit('microseconds', 'us|µs|μs|usec|micros|microsecond|microseconds', (value) => value / 1e3),
    ns: unit('nanoseconds', 'ns|nsec|nanos|nanoseconds', (value) => value / 1e6),
    days: unit('spreadsheet days', 'days', (value) => Math.round((value - 25_569) * 86_400_000)),
  },
} satisfies Record<string, Record<string, Unit>>

export type Quantity = keyof typeof UNITS

const role = (label: string, quantity: Quantity | null = null): { label: string; quantity: Quantity | null } => ({
  label,
  quantity,
})

/** What a column can mean. Each is named as the clean form's header. */
export const ROLES = {
  rx_lat: role('UE latitude', 'coordinate'),
  rx_lon: role('UE longitude', 'coordinate'),
  rx_lat_lon: role('UE latitude and longitude', 'order'),
  rx_ns: role('UE north or south'),
  rx_ew: role('UE east or west'),
  rx_x: role('UE x', 'length'),
  rx_y: role('UE y', 'length'),
  rx_z: role('UE height', 'height'),
  rx_ground: role('Ground elevation at the UE', 'length'),
  rx_zone: role('UE UTM zone'),
  rx_id: role('UE id'),
  tx_lat: role('Transmitter latitude', 'coordinate'),
  tx_lon: role('Transmitter longitude', 'coordinate'),
  tx_lat_lon: role('Transmitter latitude and longitude', 'order'),
  tx_ns: role('Transmitter north or south'),
  tx_ew: role('Transmitter east or west'),
  tx_x: role('Transmitter x', 'length'),
  tx_y: role('Transmitter y', 'length'),
  tx_z: role('Transmitter height', 'height'),
  tx_ground: role('Ground elevation at the transmitter', 'length'),
  tx_zone: role('Transmitter UTM zone'),
  tx_yaw_deg: role('Transmitter heading', 'angle'),
  tx_pitch_deg: role('Transmitter pitch', 'angle'),
  tx_roll_deg: role('Transmitter roll', 'angle'),
  tx_id: role('Transmitter or cell id'),
  rsrp_dbm: role('Received power', 'power'),
  /** Names one of a run of numbered columns, and stands for them all. */
  rsrp_beams: role('Power of each beam', 'power'),
  gain_db: role('Gain', 'ratio'),
  path_loss_db: role('Path loss', 'ratio'),
  beam: role('Beam index'),
  time: role('Time', 'time'),
  date: role('Date'),
  los: role('LOS truth'),
}

export type Role = keyof typeof ROLES
export const ROLE_NAMES = Object.keys(ROLES) as [Role, ...Role[]]
export const POWER_ROLES = ['rsrp_beams', 'rsrp_dbm', 'gain_db', 'path_loss_db'] as const satisfies Role[]
export type PowerRole = (typeof POWER_ROLES)[number]

export function unitsOf(name: Role): Record<string, Unit> {
  const { quantity } = ROLES[name]
  return quantity ? UNITS[quantity] : {}
}

/** The name of the unit that a header spells, among some units. */
export const unitSpelled = (units: Record<string, Unit>, spelling: string): string | undefined =>
  Object.keys(units).find((name) => units[name].spellings.includes(spelling))

const SPELLINGS = new Set(
  Object.values(UNITS).flatMap((units) => Object.values<Unit>(units).flatMap(({ spellings }) => spellings)),
)

export const isUnitSpelling = (spelling: string): boolean => SPELLINGS.has(spelling)
