import type { PaperModel } from '../blockage/paper-model'

export type Model = PaperModel
