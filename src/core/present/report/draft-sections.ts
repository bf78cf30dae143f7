import type { DraftModel } from '../../learn/draft/model'
import { describeAntenna, describePower } from '../../radio/describe'
import { frameName } from '../../world/frame'
import { facts, figure, section, type Markup } from './html'
import { warningsSection } from './sections'

/** A draft's report up to its maps. Nothing was measured, so it states no error. */
export function draftSections(model: DraftModel, warnings: readonly string[]): Markup[] {
  const { frame, bounds, radio, choices, scenery } = model
  return [
    warningsSection(warnings),
    section(
      'Ground and radio',
      facts([
        ...choices.map(({ label, value }) => [label, value] as const),
        ['Extent', `${figure(bounds.maxX - bounds.minX)} × ${figure(bounds.maxY - bounds.minY)} m`],
        ['Coordinates', frameName(frame)],
        ['Frequency', `${scenery.frequencyGhz} GHz`],
        ['Transmit power', describePower(radio)],
        ['Antenna', describeAntenna(radio)],
      ]),
    ),
  ]
}
