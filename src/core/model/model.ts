import type { AutoModel } from '../learn/auto/model'
import type { PaperModel } from '../learn/paper/model'
import type { FittedNetwork } from '../learn/sites/network'

/** A model from a format 1 project has no `network`. */
export type Model = (AutoModel | PaperModel) & { network?: FittedNetwork }
