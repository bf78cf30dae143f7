import { takeRows } from '../../../common/arrays'
import { countText } from '../../../common/text'
import { meanGainDb } from '../../../radio/law'
import type { PathLossLaw } from '../../../radio/types'
import { rangeM } from '../../../world/links'
import type { Links } from '../../../world/types'
import type { Classes } from '../evidence/classes'
import { type EndDevices, linkDevices } from '../evidence/devices'
import type { MapLabels } from '../obstacles/stage'
import type { Stage, TrainingSet } from '../stage'
import { allDirect, type Laws, lawsSchema, refitLaws } from './refit-laws'

/** A law's gain for each link, with its devices. */
export const lawGainsDb = (law: PathLossLaw, devices: EndDevices, links: Links): Float32Array =>
  linkDevices(devices, links).gainDb.map((deviceDb, link) => meanGainDb(law, rangeM(links, link)) + deviceDb)

const learn = ({ rows, links, observations, pLos, only, offsetDb }: TrainingSet & Classes & MapLabels): Laws =>
  refitLaws(links, observations, pLos, only, takeRows(offsetDb, rows), allDirect({ only, observations }))

/** A path-loss law for each class, and what each named device adds. */
export const lawsStage: Stage<Classes & MapLabels, Laws, Laws> = {
  name: 'laws',
  progress: { text: 'Fitting the path-loss laws', share: 0.2 },
  stored: lawsSchema,
  fit: async (folds) => ({ folds: folds.map(learn), refit: async (whole) => learn(whole) }),
  predictor: (laws) => (links, estimate) => {
    estimate.losDb = lawGainsDb(laws.los, laws, links)
    estimate.nlosDb = lawGainsDb(laws.nlos, laws, links)
  },
  describe({ txDevices, rxDevices }) {
    const devices = txDevices.names.length + rxDevices.names.length
    return devices > 0 ? [{ label: 'Device offsets', value: countText(devices) }] : []
  },
}
