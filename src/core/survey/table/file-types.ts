import { InputError } from '../../common/errors'

/** A type of file that isn't read: what shows it, what it is, and what to do. */
type FileType = [sign: RegExp, what: string, remedy: string]

const EXPORT_CSV = 'Export the measurements as CSV.'
const exportFrom = (tool: string): string => `Open it in ${tool}, and export the position, time and RSRP as CSV.`
const NEMO = ['a Nemo log', exportFrom('Nemo Outdoor or Nemo Analyze')] as const
const MAVLOGDUMP = 'Export its positions as CSV, as "mavlogdump.py --format csv --types POS" does.'
const ARCHIVE = 'Unpack it, and give the file inside. Only gzip is read as it is.'

/** By their first bytes, in hexadecimal. */
const BY_BYTES: FileType[] = [
  [/^a39580/, 'an ArduPilot binary log', MAVLOGDUMP],
  [/^554c6f67011235/, 'a PX4 ULog', 'Convert it with ulog2csv, and give the CSV of vehicle_gps_position.'],
  [/^000[4-7].{12}f[de]/, 'a MAVLink telemetry log', MAVLOGDUMP.replace('POS', 'GLOBAL_POSITION_INT')],
  [/^(23524f53424147|894d434150)/, 'a ROS bag', 'Export the topics of the position and the power as CSV.'],
  [/^53514c69746520/, 'an SQLite database or GeoPackage', 'Export its table as CSV or GeoJSON.'],
  [/^0000270a/, 'a Shapefile', 'Export its points as CSV or GeoJSON.'],
  [/^50415231/, 'a Parquet table', 'Save it as CSV.'],
  [/^(89484446|4d41544c414220|934e554d5059)/, 'an HDF5, MATLAB or NumPy file', 'Save its table as CSV.'],
  [/^(d4c3b2a1|a1b2c3d4|0a0d0d0a.{8}4d3c2b1a)/, 'a packet capture', EXPORT_CSV],
  [/^255044462d/, 'a PDF document', EXPORT_CSV],
  [/^(89504e47|ffd8ff|49492a00|4d4d002a)/, 'an image or raster', 'Give the measurements as a table.'],
  [/^(377abcaf|526172211a|fd377a585a|28b52ffd|425a68..314159)/, 'a compressed archive', ARCHIVE],
]

/** Tools whose own formats have no public sign, by the ending of a file that is not text. */
const BY_NAME: FileType[] = [
  [/\.(nmfs?|nbl)$/i, ...NEMO],
  [/\.(trp|cel)$/i, 'a TEMS log', exportFrom('TEMS Investigation or TEMS Discovery')],
  [/\.(sqz|sqc|mf|rscmd)$/i, 'a QualiPoc or ROMES log', exportFrom('SmartAnalytics or ROMES')],
  [/\.(drm|dml)$/i, 'an XCAL log', exportFrom('XCAP')],
  [/\.(qmdl2?|dlf|isf|hdf)$/i, 'a Qualcomm diagnostic log', exportFrom('QCAT')],
  [/(DJIFlightRecord|FLY\d+\.DAT$)/i, "DJI's own flight record", 'Convert it to CSV, as Airdata or DatCon does.'],
  [/\.(bin|tlog|ulg|px4log)$/i, "a binary log, such as an autopilot's", 'Convert it to CSV with its own tools.'],
]

const BY_TEXT: FileType[] = [
  [/^(#(PRODUCT|FF|START)|CELLMEAS,[\d:.]+),.*,/m, ...NEMO],
  [/^FMT, ?\d+, ?\d+, ?\w+,/m, 'an ArduPilot log as text', MAVLOGDUMP],
  [
    /^\s*(\{\s*["}]|\[\s*[{[\]])/,
    'JSON',
    'Of JSON, only GeoJSON points are read. Save it as CSV, with a row for each measurement.',
  ],
  [/^\s*<(!doctype html|html|table)/i, 'a web page', 'Save its table as CSV.'],
  [/^\s*<[a-z][\w:.-]*( [\w:]+=[^\n]*)?>\s*</i, 'XML', 'Of XML, only KML and GPX are read. Save it as CSV.'],
  [/^H Product:Blackbox/m, 'a Betaflight or INAV blackbox log', 'Convert it to GPX with "blackbox_decode".'],
  [/^QGC WPL \d+/, 'a planned mission', 'Give the log of the flight itself, which has times.'],
  [/^\$G[A-Z](GGA|RMC|GNS|GLL),/m, 'a log of NMEA sentences', 'Convert it to GPX or CSV, as GPSBabel does.'],
  [
    /^\[?[\d :./T_-]{0,40}\]? ?\+(QENG|QCSQ|QRSRP|CESQ|CSQ|CPSI|QGPSLOC): /m,
    "a log of a modem's AT commands",
    'Put the time and RSRP of each reply in a row of a CSV file, under a header.',
  ],
  [
    /^HORIZONTAL\s+\d+\s*$/im,
    'an MSI (Planet) antenna pattern',
    "It holds no measurements, and isn't a codebook. Give it to fit as --antenna, or to a site in the app.",
  ],
  [/^\d+\r?\n\d\d:\d\d:\d\d,\d{3} --> /, "a video's subtitles (SRT)", "Give the drone's flight log as CSV."],
  [/^ncols\s+\d+\s+nrows\s/i, 'an ESRI ASCII raster', 'Give the measurements as a table.'],
]

function refuse(types: FileType[], evidence: string, name: string): void {
  const [, what, remedy] = types.find(([sign]) => sign.test(evidence)) ?? []
  if (what) throw new InputError(`${name} is ${what}, and not a table that Beamscape reads. ${remedy}`)
}

/** Names a file by its ending, once it is known not to be text. */
export const refuseByName = (name: string): void => refuse(BY_NAME, name, name)

export const refuseOtherBytes = (head: Uint8Array, name: string): void =>
  refuse(BY_BYTES, Array.from(head.subarray(0, 16), (byte) => byte.toString(16).padStart(2, '0')).join(''), name)

export const refuseOtherText = (head: string, name: string): void => refuse(BY_TEXT, head, name)
