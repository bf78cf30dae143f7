import type { Terrain } from '../world/types'
import type { Model } from './model'

/** What a model's links stand on. Its predictor takes z above that ground, and its height map is above it too. */
export const terrainOf = (model: Model): Terrain | null =>
  model.method === 'auto' ? model.channel.terrain : model.method === 'draft' ? model.scenery.terrain : null

/** Whether its height map is only that of the buildings that it was given. */
export const heightsAreGiven = (model: Model): boolean =>
  model.method === 'auto' ? Boolean(model.channel.only && model.channel.ground?.walls) : model.method === 'draft'

/** Whether each link is traced among walls, at many times the cost of a learned map. Searches then ask for fewer. */
export const isTraced = (model: Model): boolean =>
  model.method === 'auto'
    ? !!model.channel.groundLoss && !!model.channel.ground?.walls
    : model.method === 'draft' && !!model.scenery.walls
