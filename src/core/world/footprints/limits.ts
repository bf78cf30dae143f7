import { InputError } from '../../common/errors'
import { countText } from '../../common/text'

/** A file of footprints is read whole. */
export const MAX_FOOTPRINT_BYTES = 200e6
/** KML becomes a document tree, which takes some twenty times its size. */
export const MAX_KML_BYTES = 60e6
/** These two keep a project's manifest within its own limit. */
const MAX_FOOTPRINTS = 250_000
const MAX_CORNERS = 2_500_000

function check(count: number, most: number, noun: string, fileName: string): void {
  if (count <= most) return
  throw new InputError(
    `${fileName} has ${countText(count)} ${noun}, and the limit is ${countText(most)}. Clip it to the area that you need.`,
  )
}

export const checkFootprintCount = (count: number, fileName: string): void =>
  check(count, MAX_FOOTPRINTS, 'shapes', fileName)
export const checkCornerCount = (count: number, fileName: string): void =>
  check(count, MAX_CORNERS, 'corners', fileName)
