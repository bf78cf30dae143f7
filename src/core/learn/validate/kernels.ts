import { defineKernel } from '../../common/context'
import { predictBaselines } from './summary'

export const baselinesKernel = defineKernel('baselines', predictBaselines)
