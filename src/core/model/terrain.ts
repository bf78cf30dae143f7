import type { Terrain } from '../world/types'
import type { Model } from './model'

/** What a model's links stand on. Its predictor takes z above that ground, and its height map is above it too. */
export const terrainOf = (model: Model): Terrain | null => (model.method === 'auto' ? model.channel.terrain : null)
