import type { PaperModel } from '../blockage/fit-paper'

export type Model = PaperModel
