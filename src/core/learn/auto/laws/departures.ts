import { sharedColumn } from '../../../common/arrays'
import { departureDb } from '../evidence/censored-law'
import { type Classes, lessOffsets } from '../evidence/classes'
import { linkDevices } from '../evidence/devices'
import type { MapLabels } from '../obstacles/stage'
import type { Term, TrainingSet } from '../stage'
import type { Laws } from './refit-laws'

/** `terms` are what the stages after the laws have made of the training links themselves. */
export type Unexplained = Pick<Classes, 'only'> & MapLabels & Laws & { terms?: Term[] }

const CLASSES = ['nlos', 'los'] as const

/** Fits something to what each class's law and the terms so far leave. With one class, one fit serves both. */
export async function forClasses<Fit>(
  set: TrainingSet & Unexplained,
  fit: (targetDb: Float32Array, weights: Float32Array, index: number) => Promise<Fit[]>,
): Promise<{ los: Fit; nlos: Fit }> {
  const { links, pLos, only, terms = [] } = set
  const levelled = lessOffsets(set.observations, linkDevices(set, links).gainDb)
  const fits = (only ? [only] : CLASSES).map((kind) =>
    fit(
      sharedColumn(links.count, (link) =>
        terms.reduce((db, term) => db - (term[`${kind}Db`]?.[link] ?? 0), departureDb(set[kind], levelled, link)),
      ),
      sharedColumn(links.count, (link) => (kind === 'los' ? pLos[link] : 1 - pLos[link])),
      CLASSES.indexOf(kind),
    ),
  )
  const [nlos, los = nlos] = (await Promise.all(fits)).flat()
  return { los, nlos }
}
