import { InvalidArgumentError } from 'commander'
import { messageOf } from '../../core/common/errors'
import { rounded } from '../../core/present/export/csv'
import { ownCoordinates } from '../../core/present/export/points'
import { createFrameTransform, parsePosition, parseTriple } from '../../core/world/frame'
import type { Frame, Point3 } from '../../core/world/types'
import type { Site } from '../../core/plan/maps/types'
import { formatFixed } from './format'
import { each } from './values'

export function position(text: string): [number, number, number] {
  try {
    return parseTriple(text, 'X,Y,Z or LAT,LON,Z')
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error))
  }
}

/** Checks a flag's form as it is read. Its meaning waits for the project's coordinates. */
export function positionText(text: string): string {
  position(text)
  return text
}

export const positionTexts = each(positionText)

export const parseSites = (texts: readonly string[] | undefined, frame: Frame): Site[] =>
  (texts ?? []).map((text) => parsePosition(text, frame))

/** For `--json`: x and y in the survey's own coordinates, or for a geographic survey in metres from its centre. */
export function positionJson(point: Point3, frame: Frame): Point3 & { lat?: number; lon?: number } {
  const transform = createFrameTransform(frame)
  const [x, y] = frame.kind === 'geographic' ? [point.x, point.y] : transform.toOwn(point.x, point.y)
  const own = { x: rounded(x, 4), y: rounded(y, 4), z: rounded(point.z, 4) }
  if (frame.kind === 'local') return own
  const { latDeg, lonDeg } = transform.toLatLon(point.x, point.y)
  return { ...own, lat: rounded(latDeg, 9), lon: rounded(lonDeg, 9) }
}

export const positionHeader = (frame: Frame): string[] => [...ownCoordinates(frame).header('').slice(0, 2), 'z [m]']

export const positionCells = (point: Point3, frame: Frame): string[] =>
  ownCoordinates(frame)
    .of(point)
    .map((value, axis) => formatFixed(value, frame.kind === 'geographic' && axis < 2 ? 6 : 1))
