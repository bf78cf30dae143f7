import { defineKernel } from '../common/context'
import { classify } from '../evidence/classes'
import { lowestRays } from '../obstacles/height-map'
import { runChain } from '../obstacles/schedule'
import { laySite } from '../obstacles/site'

export { beamShapesKernel } from '../evidence/beam-shape'
export { pilotKernel } from './choose-settings'
export { boostKernel, fieldKernel, traceKernel } from './learn-channel'
export { trialKernel } from './validate-folds'

export const classifyKernel = defineKernel('classify-auto', classify)
export const siteKernel = defineKernel('lay-site', laySite)
export const chainKernel = defineKernel('chain', runChain)
export const lowestRaysKernel = defineKernel('lowest-rays', lowestRays)
