import { creditsOf, type Credit } from '../../core/world/credit'
import { useLayersStore, useProjectStore } from '../stores'

/** Those of the terrain, the buildings and the model that are on show. */
export function shownCredits(): Credit[] {
  const layers = useLayersStore()
  return creditsOf([layers.knownBuildings, layers.terrainItem, useProjectStore().model])
}
