import { z } from 'zod'
import { createSiteFinder, findSites, surveyedSitesSchema } from '../../validate/sites'
import type { Stage, TrainingSet } from '../stage'

const stored = z.object({
  /** Null where both ends moved. */
  surveyed: surveyedSitesSchema.nullable(),
})
type Stored = z.infer<typeof stored>

export interface SiteLabels extends Stored {
  /** Each training link's site, or −1. */
  sites: Int32Array
}

/** Which links are at a surveyed site. The later stages are tuned and weighed apart for those and for new positions. */
export const surveyedStage: Stage<object, SiteLabels, Stored> = {
  name: 'surveyed',
  progress: { text: 'Finding the sites', share: 0.1 },
  stored,
  async fit(folds, { split: { sites } }) {
    const learn = ({ links }: TrainingSet): SiteLabels => {
      const surveyed = sites && findSites(links, sites.end, sites.reachM)
      return { surveyed, sites: createSiteFinder(surveyed)(links) }
    }
    return { folds: folds.map(learn), refit: async (whole) => learn(whole) }
  },
}
