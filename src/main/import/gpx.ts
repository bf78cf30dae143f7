// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- the package has no types of its own
/// <reference path="./saxen.d.ts" />
import { Parser } from 'saxen'
import { InputError } from '../../core/common/errors'
import { csvChunks } from '../../core/present/export/csv'
import { decodeText, localName } from './point-rows'

/** The header for each element of a track point. GPX has no attitude, but tools add it among its extensions. */
const HEADERS = {
  time: 'time',
  ele: 'elevation (m AMSL)',
  yaw: 'yaw',
  heading: 'heading',
  pitch: 'pitch',
  roll: 'roll',
}

/** A logger's extensions that make a track a survey. */
const READING = /rsrp|rssi|dbm|signal|pci|cell/i

/** The track points of a GPX file as CSV text, in pieces. */
export function gpxAsCsv(bytes: Buffer, name: string): Iterable<string> {
  const points: Map<string, string>[] = []
  let point: Map<string, string> | null = null
  let element = ''
  const parser = new Parser()
  parser.on('openTag', (tag, attributes) => {
    element = localName(tag)
    if (element === 'trkpt') points.push((point = new Map(Object.entries(attributes()))))
  })
  parser.on('text', (text) => text.trim() !== '' && point?.set(element, text.trim()))
  parser.on('closeTag', (tag) => {
    if (localName(tag) === 'trkpt') point = null
    element = ''
  })
  try {
    parser.parse(decodeText(bytes))
  } catch (error) {
    throw new InputError(`${name} is damaged or incomplete XML. Export the track again.`, { cause: error })
  }
  if (points.length === 0)
    throw new InputError(`${name} is XML, but holds no GPX track point. Save it as CSV, as KML or as a GPX track.`)
  const found = new Set(points.flatMap((each) => [...each.keys()]))
  const readings = [...found].filter((key) => READING.test(key)).map((key) => [key, key])
  const present = [...Object.entries(HEADERS).filter(([key]) => found.has(key)), ...readings]
  const keys = ['lat', 'lon', ...present.map(([key]) => key)]
  return csvChunks(
    ['lat', 'lon', ...present.map(([, header]) => header)],
    points.map((each) => keys.map((key) => each.get(key) ?? '')),
  )
}
