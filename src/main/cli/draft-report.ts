import { lengthText } from '../../core/common/text'
import type { DraftModel } from '../../core/learn/draft/model'
import { describeAntenna, describePower } from '../../core/radio/describe'
import { frameName } from '../../core/world/frame'
import { centreOf } from '../../core/world/grid'
import { positionCells, positionHeader, positionJson } from './positions'

/** A draft without its arrays. It has the fields of a fitted model that mean something before a survey. */
export function draftJson({ frame, bounds, radio, heights, choices, scenery }: DraftModel): object {
  return {
    links: 0,
    method: 'draft',
    calibrated: false,
    cellM: heights.grid.cellM,
    choices: Object.fromEntries(choices.map(({ label, value }) => [label, value])),
    validation: null,
    ...{ frame, radio, buildings: scenery.walls?.buildings ?? 0, terrain: scenery.terrain !== null },
    centre: positionJson({ ...centreOf(bounds), z: 0 }, frame),
  }
}

export function draftText({ frame, bounds, radio, choices, scenery }: DraftModel): string {
  const size = `${lengthText(bounds.maxX - bounds.minX)} × ${lengthText(bounds.maxY - bounds.minY)}`
  const centre = positionCells({ ...centreOf(bounds), z: 0 }, frame).slice(0, 2)
  return [
    `Made an uncalibrated draft at ${scenery.frequencyGhz} GHz.`,
    ...choices.map(({ label, value }) => `  ${label}: ${value}`),
    `  Area: ${size}, around ${centre.join(',')}`,
    `  Positions: ${positionHeader(frame).slice(0, 2).join(',')},z in ${frameName(frame)}, with z above the ground`,
    `  Transmit power: ${describePower(radio)}`,
    `  Antenna: ${describeAntenna(radio)}`,
  ].join('\n')
}
