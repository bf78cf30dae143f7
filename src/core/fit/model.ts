import type { AutoModel } from '../auto/model'
import type { PaperModel } from '../blockage/paper-model'

export type Model = AutoModel | PaperModel
