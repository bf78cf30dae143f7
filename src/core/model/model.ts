import type { AutoModel } from '../learn/auto/model'
import type { DraftModel } from '../learn/draft/model'
import type { PaperModel } from '../learn/paper/model'
import type { FittedNetwork } from '../learn/sites/network'

/** What a survey gives. A model from a format 1 project has no `network`. */
export type FittedModel = (AutoModel | PaperModel) & { network?: FittedNetwork }

export type Model = FittedModel | (DraftModel & { network?: undefined })
