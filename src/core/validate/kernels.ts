import { defineKernel } from '../common/context'
import { scoreBaselines } from './summary'

export const baselinesKernel = defineKernel('baselines', scoreBaselines)
