import { describeAntenna } from '../radio/describe'
import { frameName, latLonText } from '../world/frame'
import { boundsOf } from '../world/links'
import { countText } from '../common/text'
import type { DroppedRows, ImportAccount, Survey } from './types'

/** The range of every `step`th value from `start`, leaving out NaN. */
function rangeText(values: ArrayLike<number>, unit: string, start = 0, step = 1): string {
  let [low, high] = [Infinity, -Infinity]
  for (let i = start; i < values.length; i += step) {
    if (values[i] < low) low = values[i]
    if (values[i] > high) high = values[i]
  }
  if (low > high) return 'nothing heard'
  const [from, to] = [low, high].map((value) => String(Math.round(10 * value) / 10))
  return from === to ? `${from}${unit}` : `${from} to ${to}${unit}`
}

export const describeTilts = ({ pitchDeg, rollDeg }: Survey): { label: string; value: string }[] =>
  Object.entries({ pitch: pitchDeg, roll: rollDeg }).flatMap(([name, anglesDeg]) =>
    anglesDeg ? [{ label: `Transmitter ${name}`, value: rangeText(anglesDeg, '°') }] : [],
  )

const GROUND_TEXTS = { terrain: 'heights converted with the terrain', flat: 'taken as flat, with no terrain' }

/** What a survey holds, in a few lines that let a planner see a wrong unit or column at a glance. */
export function describeSurvey(
  survey: Survey,
  antennaMisfits = false,
  ground?: ImportAccount['ground'],
): { label: string; value: string }[] {
  const { minX, minY, maxX, maxY } = boundsOf(survey)
  const unplaced = survey.network?.sites.filter(({ position }) => position === 'unknown').length ?? 0
  const bestOnly = survey.radio.antenna !== null && survey.beamCount === 1
  const antenna = antennaMisfits ? `${survey.beamCount} beams, to be learned` : describeAntenna(survey.radio)
  return [
    { label: 'Coordinates', value: frameName(survey.frame) },
    ...(survey.frame.kind === 'local' ? [] : [{ label: 'Place', value: latLonText(survey.frame.origin) }]),
    { label: 'Area', value: `${countText(Math.round(maxX - minX))} × ${countText(Math.round(maxY - minY))} m` },
    ...(unplaced > 0 ? [{ label: 'Cells with no position', value: countText(unplaced) }] : []),
    { label: 'Transmitter height', value: rangeText(survey.tx, ' m', 2, 3) },
    ...describeTilts(survey),
    { label: 'UE height', value: rangeText(survey.rx, ' m', 2, 3) },
    ...(ground ? [{ label: 'Ground', value: GROUND_TEXTS[ground] }] : []),
    { label: 'Power', value: rangeText(survey.powerDbm, ' dBm') },
    { label: 'Antenna', value: `${antenna}${bestOnly ? '; best beam only' : ''}` },
  ]
}

/** The first rows that were dropped for a reason, such as "lines 4, 9, …". Files are named where there are several. */
export function droppedLinesText({ count, examples }: DroppedRows, fileCount: number): string {
  const places = examples.map(({ file, row }, i) =>
    fileCount > 1 && file !== examples[i - 1]?.file ? `${row} (${file})` : row,
  )
  return `${count === 1 ? 'line' : 'lines'} ${places.join(', ')}${count > examples.length ? ', …' : ''}`
}
