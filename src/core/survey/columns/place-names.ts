import { type Header, isEndWord, isFillerWord, says, wordSet } from './header'
import { isNeighbour } from './radio-names'
import { isUnitSpelling, UNITS, unitSpelled } from './roles'

/** What a column of one end can hold; `tx_` or `rx_` makes it a role. */
export type EndField =
  'lat' | 'lon' | 'lat_lon' | 'x' | 'y' | 'z' | 'ground' | 'zone' | 'yaw_deg' | 'pitch_deg' | 'roll_deg' | 'id'

/** What a height is measured from. */
export type Datum = 'ground' | 'take-off' | 'sea' | 'ellipsoid'

const DATUM_PHRASES: [Datum, RegExp][] = [
  ['ellipsoid', /\b(hae|ellipsoid(al)?|ell)\b/],
  ['sea', /\b(m?asl|a?msl|sea|sealevel|abs|absolute|orthometric|n[hg]n|nn|aod|u m|ngf|nap)\b/],
  ['ground', /\b(m?agl|hag|(above|over|to|from|uber) (the )?(ground|terrain|grund)|ground relative)\b/],
  [
    'take-off',
    /\b(take ?off|rel|relative|relhome|ato|ahl|(above|from|alt|altitude|height) (home|launch|start|origin))\b/,
  ],
]

/** The datum that a height's header states. */
export const datumOf = ({ phrase }: Header): Datum | null =>
  DATUM_PHRASES.find(([, pattern]) => pattern.test(phrase.join(' ')))?.[0] ?? null

/** What a header calls its height. An altitude is often above sea level, and an elevation nearly always. */
export function heightWordOf({ words, subject }: Header): 'z' | 'height' | 'altitude' | 'elevation' | null {
  if (subject === 'z') return 'z'
  if (/^(h|up)$/.test(subject) || /\b(height|hgt|ht|hohe|hauteur|altura)\b/.test(words)) return 'height'
  if (/\b(alt|altitude|altitud)\b/.test(words)) return 'altitude'
  return /\b(ele|elev|elevation)\b/.test(words) ? 'elevation' : null
}

/** Words that make it another place, or something about a place and not the place itself. */
const ELSEWHERE_WORDS = wordSet(`home origin target dest destination ref reference setpoint sp des desired cmd commanded
  waypoint wp poi rc app pilot remote operator gimbal camera previous prev next start end min max maximum minimum limit
  error err accuracy acc uncertainty std stdev sd sigma dev var variance precision dop speed vel velocity rate accel
  delta diff change gain offset reset counter valid flag mode source type status dir direction hemisphere hem indicator
  building clutter roof tree obstacle image angle tilt beam satellite sat geoid undulation separation rth go sonar vps`)
/** Autopilots' message names, and other words that leave it the same place. */
const SAME_PLACE_WORDS =
  wordSet(`location loc geo fix global int raw vehicle sensor current point geometry properties data
  ahr ahrs ekf fused filtered rtk flight baro barometric barometer vfr hud ctun value wgs level over to from terrain launch
  abs absolute orthometric masl magl hag ato ahl relhome above uber grund nhn nn aod ell`)

const otherWords = ({ phrase }: Header, key: RegExp): string[] =>
  phrase.filter((word) => !key.test(word) && !isEndWord(word) && !isFillerWord(word) && !isUnitSpelling(word))

const LAT = /^(lat|latitude|latitud|latitudine|breite|breitengrad)$/
const LON = /^(lon|lng|long|longitude|longitud|longitudine|langengrad|laenge)$/
const HEIGHT = /^(z|h|up|height|hgt|ht|hohe|hauteur|altura|alt|altitude|altitud|ele|elev|elevation)$/
const GROUND =
  /\b(ground|terrain|dem|dtm|gnd)( level)? (ele|elev|elevation|alt|altitude|height|a?msl|asl)\b|^(ground|terrain)( level)?( m| ft)?$/
const PAIR =
  /^(lat(itude)?(lon|lng|long|longitude)|(lon|lng|long|longitude)lat(itude)?|(geo)?(location|point)?s?|loc|coords|coordinates|geometry|(the)?geom|wkt(geom)?)$/

/** In the order of preference: one that says it is above ground, then take-off, then one that says nothing. */
const HEIGHT_RANKS = { z: 0, ground: 0.5, 'take-off': 1, height: 2, altitude: 3, elevation: 4, sea: 5, ellipsoid: 6 }

/** `prefixes` are the words beside "lat" in the table's headers, which name the same thing beside "alt". */
function heightOf(header: Header, prefixes: Set<string>): { field: EndField; rank: number } | null {
  const [datum, word] = [datumOf(header), heightWordOf(header)]
  // ArduPilot's "RelHomeAlt" is a height above the home point, while "HOME.height" is that point's own.
  const measuredFrom = datum === 'take-off' ? /^(home|origin|start)$/ : /^$/
  const others = otherWords(header, HEIGHT).filter((each) => !measuredFrom.test(each))
  if (others.some((each) => ELSEWHERE_WORDS.has(each))) return null
  if (datum !== 'ground' && GROUND.test(header.phrase.join(' '))) return { field: 'ground', rank: 0 }
  const isKnown = others.every((each) => SAME_PLACE_WORDS.has(each) || prefixes.has(each) || /^\d$/.test(each))
  if (word ? !isKnown && !datum : !datum || !isKnown || !/agl|asl|msl|hae/.test(header.phrase.join())) return null
  if (/^take ?off /.test(header.phrase.join(' '))) return null
  const rank = HEIGHT_RANKS[datum ?? word ?? 'sea']
  return {
    field: 'z',
    rank:
      rank +
      (header.phrase.includes('origin')
        ? 0.4
        : datum
          ? 0
          : /\b(gps|gnss)\b/.test(header.phrase.join(' '))
            ? 0.3
            : others.length > 0
              ? 0.2
              : 0),
  }
}

/** As autopilots name an angle of the airframe: "ATT.Pitch", "attitude_roll". */
const ofAirframe = (angle: string): RegExp =>
  new RegExp(
    `^(att|attitude|imuatti\\d?|ahr2|ahrs|body|airframe|vehicle|vehicleattitude|globalint|vfrhud|vehiclelocal|vehicleglobal)(${angle})(angle)?$`,
  )

/** Whole names for each field, from the surest to the least sure. */
const NAMES: [EndField, RegExp[]][] = [
  ['lat', [LAT]],
  ['lon', [LON]],
  ['x', [/^(utm)?(x|east|easting)(utm)?$|^rechtswert$/, /^(utm)?e$/]],
  ['y', [/^(utm)?(y|north|northing)(utm)?$|^hochwert$/, /^(utm)?n$/]],
  ['zone', [/^(utm)?zone$/]],
  [
    'yaw_deg',
    [
      /^yaw(angle)?$/,
      /^(compass)?(heading|hdg)$/,
      /^(azimuth|azi|az|bearing|direction|orientation)$/,
      ofAirframe('yaw'),
      ofAirframe('heading|hdg'),
    ],
  ],
  ['pitch_deg', [/^pi?tch(angle)?$/, ofAirframe('pitch')]],
  ['roll_deg', [/^roll(angle)?$/, ofAirframe('roll')]],
]

export const isTilt = (field?: EndField): boolean => field === 'pitch_deg' || field === 'roll_deg'

/** Whether a header could be that of a cell with both coordinates. Only its values can show that it is. */
export const mayHoldBoth = (header: Header): boolean =>
  PAIR.test(header.subject) && header.phrase.length > 0 && !says(header, ELSEWHERE_WORDS)

/** The words that stand beside "latitude" in some headers. */
export const prefixesOf = (headers: Header[]): Set<string> =>
  new Set(headers.flatMap((header) => (endFieldOf(header)?.field === 'lat' ? otherWords(header, LAT) : [])))

/** The field that a header names. Of two columns, the one with the lower rank wins. */
export function endFieldOf(header: Header, prefixes = new Set<string>()): { field: EndField; rank: number } | null {
  if (isNeighbour(header)) return null
  for (const [field, patterns] of NAMES) {
    const rank = patterns.findIndex((pattern) => pattern.test(header.subject))
    if (rank < 0) continue
    // "Pitch (%)" is a stick, and "Roll (deg/s)" a rate.
    if (isTilt(field) && header.unit !== null && !unitSpelled(UNITS.angle, header.unit)) return null
    // DJI writes its yaw twice, the second time from 0 to 360.
    return { field, rank: header.phrase.includes('360') ? rank + 0.1 : rank }
  }
  const height = heightOf(header, prefixes)
  if (height) return height
  const [isLat, isLon] = [LAT, LON].map((key) => header.phrase.some((word) => key.test(word)))
  if (isLat !== isLon && !says(header, ELSEWHERE_WORDS)) {
    const isKnown = otherWords(header, isLat ? LAT : LON).every((word) => SAME_PLACE_WORDS.has(word))
    // "Long" is an everyday word too, and then comes first.
    if (!isKnown && header.phrase[0] === 'long') return null
    return { field: isLat ? 'lat' : 'lon', rank: isKnown ? 1 : 2 }
  }
  const rank = [/^id$/, /^(name|no|number|)$/].findIndex((pattern) => pattern.test(header.subject))
  return rank < 0 ? null : { field: 'id', rank }
}
