import type { AutoModel } from '../learn/auto/model'
import type { PaperModel } from '../learn/paper/model'

export type Model = AutoModel | PaperModel
