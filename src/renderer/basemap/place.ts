import { parsePair } from '../../core/survey/columns/position-pair'
import type { LatLon } from '../../core/world/types'

const NUMBER = String.raw`(-?\d{1,3}(?:\.\d+)?)`
/** Where the links of web maps hold a place: a pin's first, and otherwise the view's. They are only read, never followed. */
const IN_LINKS = [
  `!3d${NUMBER}!4d${NUMBER}`,
  `mlat=${NUMBER}&mlon=${NUMBER}`,
  String.raw`map=[\d.]+/${NUMBER}/${NUMBER}`,
  `(?:@|[?&](?:q|ll|query|cp)=)${NUMBER}(?:,|%2C|~)${NUMBER}`,
].map((pattern) => new RegExp(pattern, 'i'))

function pairOf(text: string): [latDeg: number, lonDeg: number] | null {
  if (/^https?:/i.test(text)) {
    const found = IN_LINKS.map((pattern) => pattern.exec(text)).find(Boolean)
    return found ? [Number(found[1]), Number(found[2])] : null
  }
  const pair = parsePair(text.replace(/\s+/g, ' '))
  return pair && (pair.order === 'lon-lat' ? [pair.second, pair.first] : [pair.first, pair.second])
}

/** A place as people type or paste it, or what is wrong with the text. */
export function parsePlace(text: string): LatLon | string {
  const pair = pairOf(text.trim())
  if (!pair) return 'Give the latitude and then the longitude, such as 47.05, 9.44. Names of places are not looked up.'
  const [latDeg, lonDeg] = pair
  if (Math.abs(latDeg) <= 90 && Math.abs(lonDeg) <= 180) return { latDeg, lonDeg }
  return 'The latitude (−90 to 90) comes first, and then the longitude (−180 to 180).'
}
