import { appRoutes } from './app'
import { baseMapRoutes } from './base-maps'
import { experimentRoutes } from './experiments'
import { exportRoutes } from './exports'
import { groundRoutes } from './ground'
import { importRoutes } from './import'
import { itemRoutes } from './items'
import { backgroundRoutes, buildingRoutes } from './layers'
import { mappingRoutes } from './mappings'
import { mapRoutes } from './maps'
import { modelRoutes } from './models'
import { networkRoutes } from './network'
import { planRoutes } from './plan'
import { projectRoutes } from './project'
import { scenarioRoutes } from './scenarios'
import { siteRoutes } from './sites'
import { surveyRoutes } from './surveys'

/** The whole API, in the order of the work. The page's client takes its types from this table. */
export const routes = {
  app: appRoutes,
  network: networkRoutes,
  baseMaps: baseMapRoutes,
  project: projectRoutes,
  items: itemRoutes,
  import: importRoutes,
  mappings: mappingRoutes,
  scenarios: scenarioRoutes,
  surveys: surveyRoutes,
  sites: siteRoutes,
  ground: groundRoutes,
  buildings: buildingRoutes,
  backgrounds: backgroundRoutes,
  models: modelRoutes,
  experiments: experimentRoutes,
  maps: mapRoutes,
  plan: planRoutes,
  exports: exportRoutes,
}
