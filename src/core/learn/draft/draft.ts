import { InputError } from '../../common/errors'
import { firstIssue } from '../../common/schema'
import { countText, lengthText, plural } from '../../common/text'
import { cellCount, gridOver, smallestCellM } from '../../world/grid'
import { heightRangeOf } from '../../world/terrain'
import type { KnownGround } from '../../world/types'
import { usualHeightM } from '../../world/walls'
import type { HeightMap } from '../types'
import { addBuildings } from './heights'
import { type DraftModel, type DraftRadio, draftRadioSchema } from './model'
import { sceneryOf } from './scenery'

/** The height map serves drawing and clearance; rays meet the walls themselves. With no buildings it is all 0. */
const MOST_CELLS = { built: 1_000_000, bare: 40_000 }

function heightsOf({ bounds, buildings, terrain }: KnownGround): HeightMap {
  const grid = gridOver(bounds, Math.max(1, smallestCellM(bounds, MOST_CELLS[buildings ? 'built' : 'bare'])))
  const filled = (value: number): Float32Array => new Float32Array(cellCount(grid)).fill(value)
  const heights = { grid, heightM: filled(0), heightSdM: filled(0), lowestRayM: filled(NaN) }
  addBuildings(heights, buildings ?? [], terrain)
  return heights
}

function choicesOf({ buildings, terrain }: KnownGround): DraftModel['choices'] {
  const range = terrain && heightRangeOf(terrain)
  const relief =
    range &&
    `${Math.round(range.lowestM)} to ${Math.round(range.highestM)} m, in ${lengthText(terrain.grid.cellM)} cells`
  return [
    { label: 'Buildings', value: buildings ? countText(buildings.length) : 'none' },
    { label: 'Terrain', value: relief ?? 'none' },
  ]
}

function warningsOf({ buildings, terrain }: KnownGround, txPowerDbm: number | null): string[] {
  const unstated = buildings?.filter(({ heightM }) => heightM === null).length ?? 0
  return [
    !buildings &&
      'Without buildings, only the terrain blocks a path. Clutter and trees are not counted, so a town or a forest will be worse than predicted.',
    !terrain && 'Without terrain, the ground is taken as flat. Trees are not counted.',
    unstated > 0 &&
      `${plural(unstated, 'building')} with no height ${unstated > 1 ? 'are' : 'is'} taken as ${Math.round(usualHeightM(buildings ?? []))} m tall.`,
    txPowerDbm === null &&
      'No transmit power was given, so 0 dBm was used: predicted gain doesn’t depend on it, but RSRP and coverage do.',
  ].filter((warning) => warning !== false)
}

/** A model of some ground before anything is measured there, by published diffraction and reflection formulas. */
export function draft(given: KnownGround, settings: DraftRadio): DraftModel {
  const ground = { ...given, buildings: given.buildings?.length ? given.buildings : null }
  const { frame, bounds, buildings, terrain } = ground
  if (!buildings && !terrain) throw new InputError('A draft needs terrain, buildings or both.')
  const { data: radio, error } = draftRadioSchema.safeParse(settings)
  if (!radio) throw new InputError(`The draft’s radio is not valid (${firstIssue(error)}).`)
  return {
    method: 'draft',
    ...{ frame, bounds, radio: { ...radio, sensitivityDbm: null } },
    heights: heightsOf(ground),
    choices: choicesOf(ground),
    warnings: warningsOf(ground, radio.txPowerDbm),
    scenery: sceneryOf(buildings ?? [], terrain, radio.frequencyGhz),
  }
}
